// Command arith generates the kernels of internal/arith.
package main

import (
	"math"

	"fpsolve/internal/asmgen/simd"
)

//go:generate go run .

type (
	kernel = *simd.Kernel
	value  = simd.Value
)

func main() {
	binary("add", kernel.Add)
	binary("sub", kernel.Sub)
	binary("mul", kernel.Mul)
	binary("div", kernel.Div)
	binary("min", least)
	binary("max", func(k kernel, a, b value) value { return negate(k, least(k, negate(k, a), negate(k, b))) })
	binary("less", func(k kernel, a, b value) value { return k.Select(k.Less(a, b), simd.F(1), simd.F(0)) })
	binary("atMost", func(k kernel, a, b value) value { return k.Select(k.LessEqual(a, b), simd.F(1), simd.F(0)) })
	simd.Emit("abs", "func(dst, a []float64)", func(k kernel) {
		each(k, func(v []value) value { return k.Abs(v[0]) }, "a")
	})
	simd.Emit("choose", "func(dst, condition, a, b []float64)", choose)
	simd.Emit("affine", "func(dst, a []float64, scale, offset float64)", affine)
	simd.Emit("addSquares", "func(dst, a []float64, weight float64)", addSquares)
	simd.Emit("stretch", "func(dst, factor []float64, center, mirrorLow, mirrorHigh, low, high float64)", stretch)
	simd.Emit("moments", "func(a []float64, about, scale float64) (sum, squares float64)", moments)
	simd.Emit("dot", "func(a, b []float64) float64", dot)
	simd.Emit("bins", "func(dst []int32, a []float64, start, perUnit float64) (least, greatest float64)", bins)
	simd.Write("../../arith")
}

// each sets dst to f of the named slices.
func each(k kernel, f func([]value) value, names ...string) {
	dst := k.Base("dst")
	var readers []func() value
	for _, name := range names {
		base := k.Base(name)
		readers = append(readers, func() value { return k.Read(base) })
	}
	k.Each(k.Len("dst"), func() {
		var values []value
		for _, read := range readers {
			values = append(values, read())
		}
		k.Put(dst, f(values))
	})
}

func binary(name string, f func(k kernel, a, b value) value) {
	simd.Emit(name, "func(dst, a, b []float64)", func(k kernel) {
		each(k, func(v []value) value { return f(k, v[0], v[1]) }, "a", "b")
	})
}

func negate(k kernel, a value) value { return k.Xor(a, simd.Bits(simd.SignBit)) }

// least joins both orders of the instruction, so that a NaN on either side wins, as does −0 over 0.
func least(k kernel, a, b value) value { return k.Or(k.Min(a, b), k.Min(b, a)) }

func choose(k kernel) {
	each(k, func(v []value) value {
		chosen := k.Select(k.Equal(v[0], simd.F(0)), v[2], v[1])
		return k.Select(k.Equal(v[0], v[0]), chosen, simd.F(math.NaN()))
	}, "condition", "a", "b")
}

func affine(k kernel) {
	scale, offset := k.Scalar("scale"), k.Scalar("offset")
	each(k, func(v []value) value { return k.FMA(v[0], scale, offset) }, "a")
}

func addSquares(k kernel) {
	weight := k.Scalar("weight")
	each(k, func(v []value) value { return k.FMA(k.Mul(v[1], weight), v[1], v[0]) }, "dst", "a")
}

func stretch(k kernel) {
	center, low, high := k.Scalar("center"), k.Scalar("low"), k.Scalar("high")
	mirrorLow, mirrorHigh := k.Scalar("mirrorLow"), k.Scalar("mirrorHigh")
	each(k, func(v []value) value {
		x := k.FMA(k.Sub(v[0], center), v[1], center)
		x = k.Max(x, k.Sub(mirrorLow, x))
		x = k.Min(x, k.Sub(mirrorHigh, x))
		return k.Clamp(x, low, high)
	}, "dst", "factor")
}

func moments(k kernel) {
	a, about, scale := k.Base("a"), k.Scalar("about"), k.Scalar("scale")
	sum, squares := k.Copy(simd.F(0)), k.Copy(simd.F(0))
	k.Each(k.Len("a"), func() {
		y := k.Existing(k.Mul(k.Sub(k.Read(a), about), scale), simd.F(0))
		k.Into(sum, "VADDPD", sum, y)
		k.Into(squares, "VADDPD", squares, k.Mul(y, y))
	})
	k.Result(0, k.Reduce("VADDPD", sum))
	k.Result(1, k.Reduce("VADDPD", squares))
}

func dot(k kernel) {
	a, b, sum := k.Base("a"), k.Base("b"), k.Copy(simd.F(0))
	k.Each(k.Len("a"), func() { k.Into(sum, "VADDPD", sum, k.Mul(k.Read(a), k.Read(b))) })
	k.Result(0, k.Reduce("VADDPD", sum))
}

func bins(k kernel) {
	dst, a, start, perUnit := k.Base("dst"), k.Base("a"), k.Scalar("start"), k.Scalar("perUnit")
	low, high := k.Copy(simd.F(math.Inf(1))), k.Copy(simd.F(math.Inf(-1)))
	k.Whole(k.Len("dst"), func() {
		place := k.Mul(k.Sub(k.Read(a), start), perUnit)
		k.Into(low, "VMINPD", low, place)
		k.Into(high, "VMAXPD", high, place)
		k.VMOVUPS(k.Truncate(place), k.At(dst, 4))
	})
	k.Result(0, k.Reduce("VMINPD", low))
	k.Result(1, k.Reduce("VMAXPD", high))
}
