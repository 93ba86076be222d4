package main

import (
	"fmt"

	"fpsolve/internal/asmgen/simd"
)

// combination is start, which may be nil, plus the values times the factors.
func combination(k kernel, start value, values []value, factors ...float64) value {
	for i, factor := range factors {
		switch {
		case factor == 0:
		case start == nil:
			start = k.Mul(values[i], simd.F(factor))
		default:
			start = k.FMA(values[i], simd.F(factor), start)
		}
	}
	return start
}

// mirrored joins the cells at equal distances from the face, nearest first.
func mirrored(k kernel, name string, join func(a, b value) value) (v []value) {
	for i := range 4 {
		v = append(v, join(k.Ahead(name, 4+i), k.Ahead(name, 3-i)))
	}
	return v
}

func oddDifferences(k kernel, name string) (d1, d3, d5, d7 value) {
	v := mirrored(k, name, k.Sub)
	return v[0], combination(k, v[1], v, -3), combination(k, v[2], v, 10, -5), combination(k, v[3], v, -35, 21, -7)
}

func reaches(k kernel) []value { return []value{k.Get("reach2"), k.Get("reach3"), k.Get("reach4")} }

func stencil(k kernel) {
	k.Each(k.Len("first"), func() {
		r, v := reaches(k), mirrored(k, "v", k.Add)
		terms := []value{v[0], k.Mul(r[0], k.Sub(v[1], v[0])), k.Mul(r[1], combination(k, v[2], v, 2, -3)), k.Mul(r[2], combination(k, v[3], v, -5, 9, -5))}
		k.Keep("first", combination(k, nil, terms, 0.5, -1.0/12, 1.0/60, -1.0/280))
		d1, d3, d5, d7 := oddDifferences(k, "v")
		k.Keep("second", combination(k, d1, []value{k.Mul(r[0], d3), k.Mul(r[1], d5), k.Mul(r[2], d7)}, -1.0/12, 1.0/90, -1.0/560))
	})
}

func faceValue(k kernel) {
	k.Each(k.Len("value"), func() { k.Keep("value", k.Mul(k.Get("first"), k.Get("perFirst"))) })
}

func smoothness(k kernel) {
	k.Each(k.Len("dst"), func() {
		a, b := k.Get("g"), k.Ahead("g", 1)
		left, right, rise := k.Div(one, k.Add(a, tiny)), k.Div(one, k.Add(b, tiny)), k.Sub(b, a)
		// The floor keeps the product normal; a subnormal one is slow.
		faint := k.Mul(k.Max(k.Add(left, right), simd.F(1e100)), simd.F(1e-290))
		k.Keep("dst", k.Min(simd.F(1e30), k.FMA(k.Mul(rise, left), k.Mul(rise, right), faint)))
	})
}

func roughness(k kernel) {
	k.Each(k.Len("bias"), func() {
		r := reaches(k)
		_, d3, d5, d7 := oddDifferences(k, "g")
		bias := combination(k, nil, []value{k.Mul(k.Sub(r[1], r[0]), d3), k.Mul(k.Sub(r[1], r[2]), d5), k.Mul(r[2], d7)}, 1.0/12, 1.0/60, -1.0/280)
		k.Keep("bias", bias)
		q := k.Ahead("smoothness", 3)
		for i, reach := range r {
			q = k.FMA(reach, k.Add(k.Ahead("smoothness", 2-i), k.Ahead("smoothness", 4+i)), q)
		}
		square := k.Mul(k.Mul(q, q), simd.F(1.0/(24*24)))
		steep := k.Mul(square, square)
		k.Keep("blending", k.Div(r[0], k.FMA(steep, steep, one)))
	})
}

func blend(k kernel) {
	k.Each(k.Len("flux"), func() {
		nonlinearDrift, linear, g := k.Mul(k.Get("nonlinear"), k.Get("u")), k.Get("linear"), k.Get("value")
		wave := k.FMA(k.Add(k.Scalar("alpha"), one), nonlinearDrift, linear)
		speed := k.Abs(wave)
		damping := k.Mul(speed, k.Div(speed, k.FMA(k.Get("conductance"), simd.F(4), speed)))
		k.Keep("wave", wave)
		k.Keep("damping", damping)
		high := k.FMA(k.Get("diffusion"), k.FNMA(g, k.Get("capacitySecond"), k.Get("second")), k.Mul(k.Add(linear, nonlinearDrift), g))
		high = k.FMA(damping, k.Get("bias"), high)
		low, blending := k.Get("flux"), k.Get("blending")
		k.Keep("flux", k.Select(k.Less(simd.F(1e-100), blending), k.FMA(blending, k.Sub(high, low), low), low))
	})
}

func jacobian(k kernel) {
	// For the cells 1 to 4 places from the face: a constant and the factors of the three reaches.
	inFirst := [4][4]float64{{0.5, 1.0 / 12, 1.0 / 30, 1.0 / 56}, {0, -1.0 / 12, -1.0 / 20, -9.0 / 280}, {0, 0, 1.0 / 60, 1.0 / 56}, {3: -1.0 / 280}}
	inSecond := [4][4]float64{{1, 0.25, 1.0 / 9, 1.0 / 16}, {0, -1.0 / 12, -1.0 / 18, -3.0 / 80}, {0, 0, 1.0 / 90, 1.0 / 80}, {3: -1.0 / 560}}
	inBias := [4][4]float64{{0, 0.25, -1.0 / 12, -1.0 / 24}, {0, -1.0 / 12, 0, 1.0 / 120}, {0, 0, 1.0 / 60, 1.0 / 120}, {3: -1.0 / 280}}
	k.Each(k.Len("a0"), func() {
		r, blending := reaches(k), k.Get("blending")
		weight := func(w [4]float64) value {
			if w[0] == 0 {
				return combination(k, nil, r, w[1:]...)
			}
			return combination(k, simd.F(w[0]), r, w[1:]...)
		}
		first := k.Mul(k.Mul(blending, k.FNMA(k.Get("diffusion"), k.Get("capacitySecond"), k.Get("wave"))), k.Get("perFirst"))
		second, bias := k.Mul(blending, k.Get("diffusion")), k.Mul(blending, k.Get("damping"))
		for i := range 4 {
			even, odd, bias := k.Mul(first, weight(inFirst[i])), k.Mul(second, weight(inSecond[i])), k.Mul(bias, weight(inBias[i]))
			leftward, rightward := k.Sub(zero, bias), bias
			if i == 0 {
				low := k.Sub(one, blending)
				leftward, rightward = k.FMA(low, k.Get("byLeft"), leftward), k.FMA(low, k.Get("byRight"), rightward)
			}
			k.Keep(fmt.Sprint("a", 3-i), k.FMA(leftward, k.Ahead("perCapacity", 3-i), k.Sub(even, odd)))
			k.Keep(fmt.Sprint("a", 4+i), k.FMA(rightward, k.Ahead("perCapacity", 4+i), k.Add(even, odd)))
		}
	})
}
