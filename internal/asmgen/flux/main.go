// Command flux generates the kernels of internal/solver/flux, where the portable versions document them.
package main

import "fpsolve/internal/asmgen/simd"

//go:generate go run .

type (
	kernel = simd.Named
	value  = simd.Value
)

var zero, one, tiny = simd.F(0), simd.F(1), simd.F(1e-300)

func main() {
	emit := simd.EmitNamed
	emit("density", "func(g, mass, perCapacity []float64, limit float64)", density)
	emit("byMass", "func(dst, g, perCapacity []float64, limit float64)", byMass)
	emit("power", "func(u, g []float64, alpha, limit float64)", power)
	emit("balancedPeclet", "func(w, byOut, byIn, u, side, linear, nonlinear, decay, gain []float64, alpha, perAlpha float64)", balancedPeclet)
	emit("flatPeclet", "func(w, byOut, byIn, u, side, linear, nonlinear []float64, alpha float64)", flatPeclet)
	emit("twoPoint", "func(flux, byLeft, byRight, g, conductance, side, w, wByOut, wByIn []float64)", twoPoint)
	emit("smoothness", "func(dst, g []float64)", smoothness)
	emit("roughness", "func(bias, blending, g, smoothness, reach2, reach3, reach4 []float64)", roughness)
	emit("stencil", "func(first, second, v, reach2, reach3, reach4 []float64)", stencil)
	emit("faceValue", "func(value, first, perFirst []float64)", faceValue)
	emit("blend", `func(flux, wave, damping, blending, bias, value, u, second, capacitySecond, diffusion, linear, nonlinear, conductance []float64,
		alpha float64)`, blend)
	emit("jacobian", `func(a0, a1, a2, a3, a4, a5, a6, a7, byLeft, byRight, blending, wave, damping, perFirst, capacitySecond, diffusion, perCapacity,
		reach2, reach3, reach4 []float64)`, jacobian)
	emit("recenter", "func(dst, flux, u, conductance, side, linear, nonlinear, perCapacity []float64, alpha, dt float64)", recenter)
	simd.Write("../../solver/flux")
}

func density(k kernel) {
	k.Each(k.Len("g"), func() { k.Keep("g", k.Min(k.Scalar("limit"), k.Mul(k.Get("mass"), k.Get("perCapacity")))) })
}

func byMass(k kernel) {
	k.Each(k.Len("dst"), func() { k.Keep("dst", k.Select(k.Less(k.Get("g"), k.Scalar("limit")), k.Get("perCapacity"), zero)) })
}

func power(k kernel) {
	k.Interleave = 2 // with the two passes, this lets the long chains of dependent instructions overlap
	k.Each(k.Len("u"), func() { k.Keep("u", k.Mul(k.Log(k.Clamp(k.Get("g"), zero, k.Scalar("limit"))), k.Scalar("alpha"))) })
	k.Each(k.Len("u"), func() { k.Keep("u", k.Exp(k.Get("u"))) })
}

// pair returns a cell slice's values on the inner and the outer side of the faces.
func pair(k kernel, name string) (in, out value) {
	flipped, left, right := k.Less(k.Get("side"), zero), k.Get(name), k.Ahead(name, 1)
	return k.Select(flipped, right, left), k.Select(flipped, left, right)
}

func upwindShare(k kernel, peclet value) (share, slope value) {
	p := k.Min(simd.F(1e100), peclet)
	per := k.Div(one, k.FMA(p, k.Add(p, simd.F(6)), simd.F(24)))
	slope = k.Mul(k.Mul(k.FMA(p, k.Add(p, simd.F(24)), simd.F(48)), per), per)
	return k.FNMA(k.Add(p, simd.F(12)), per, one), k.Select(k.Less(p, peclet), zero, slope)
}

func balancedPeclet(k kernel) {
	k.Each(k.Len("w"), func() {
		uIn := k.Select(k.Less(k.Get("side"), zero), k.Ahead("u", 1), k.Get("u"))
		k.Keep("w", k.Log1p(k.Mul(uIn, k.Get("gain"))))
	})
	k.Each(k.Len("w"), func() {
		uIn, uOut := pair(k, "u")
		z, alpha := k.Mul(uIn, k.Get("gain")), k.Scalar("alpha")
		free := k.Div(one, k.Add(z, one))
		balanced, outer := k.Mul(k.Mul(k.Get("nonlinear"), k.Mul(uIn, free)), k.Get("decay")), k.Mul(k.Get("nonlinear"), uOut)
		share, slope := upwindShare(k, k.Mul(alpha, k.Add(k.Abs(k.Get("linear")), k.Add(outer, balanced))))
		surplus := k.Sub(outer, balanced)
		steeper := k.Mul(k.Mul(alpha, slope), surplus)
		k.Keep("w", k.FMA(share, surplus, k.FMA(k.Scalar("perAlpha"), k.Get("w"), k.Get("linear"))))
		k.Keep("byOut", k.Mul(k.Mul(alpha, outer), k.Add(share, steeper)))
		k.Keep("byIn", k.Mul(k.FNMA(k.Mul(alpha, k.Sub(share, steeper)), balanced, z), free))
	})
}

func flatPeclet(k kernel) {
	k.Each(k.Len("w"), func() {
		uIn, uOut := pair(k, "u")
		outer, inShare, alpha := k.Mul(k.Get("nonlinear"), uOut), k.Div(uIn, k.Add(k.Add(uIn, uOut), tiny)), k.Scalar("alpha")
		share, _ := upwindShare(k, k.FMA(k.Add(alpha, one), outer, k.Abs(k.Get("linear"))))
		mean := k.Mul(k.Sub(one, share), k.Add(outer, outer))
		drift := k.FMA(mean, k.FMS(inShare, simd.F(2), one), outer)
		byIn := k.Mul(k.Mul(k.Add(alpha, alpha), mean), k.Mul(inShare, k.Sub(one, inShare)))
		k.Keep("w", k.Add(k.Get("linear"), drift))
		k.Keep("byOut", k.FMS(alpha, drift, byIn))
		k.Keep("byIn", byIn)
	})
}

// twoPoint passes B on in flux.
func twoPoint(k kernel) {
	k.Each(k.Len("flux"), func() {
		w := k.Max(tiny, k.Abs(k.Get("w")))
		k.Keep("flux", k.Div(w, k.Expm1(w)))
	})
	k.Each(k.Len("flux"), func() {
		w, b := k.Get("w"), k.Get("flux")
		size := k.Abs(w)
		slope := k.Select(k.Less(size, simd.F(1e-5)), simd.F(-0.5), k.Div(k.Mul(b, k.Sub(k.Sub(one, b), size)), size))
		gIn, gOut := pair(k, "g")
		gap := k.Sub(gOut, gIn)
		byW := k.Select(k.Less(w, zero), k.FNMA(slope, gap, gIn), k.FMA(slope, gap, gOut))
		fromOut, fromIn, conductance := k.Add(b, k.Max(zero, w)), k.Sub(b, k.Min(zero, w)), k.Get("conductance")
		k.Keep("flux", k.Mul(k.Mul(k.Get("side"), conductance), k.FMS(fromOut, gOut, k.Mul(fromIn, gIn))))
		floor := k.FMA(byW, simd.F(1e-9), tiny)
		byOut := k.Mul(conductance, k.FMA(k.Div(byW, k.Add(gOut, floor)), k.Get("wByOut"), fromOut))
		byIn := k.Mul(conductance, k.Max(zero, k.FNMA(k.Div(byW, k.Add(gIn, floor)), k.Get("wByIn"), fromIn)))
		flipped := k.Less(k.Get("side"), zero)
		k.Keep("byLeft", k.Sub(zero, k.Select(flipped, byOut, byIn)))
		k.Keep("byRight", k.Select(flipped, byIn, byOut))
	})
}

func recenter(k kernel) {
	k.Each(k.Len("dst"), func() {
		uOut := k.Select(k.Less(k.Ahead("side", 1), zero), k.Get("u"), k.Ahead("u", 1))
		u := k.Min(k.Mul(k.Add(k.Get("u"), k.Ahead("u", 1)), simd.F(0.5)), k.Add(uOut, uOut))
		drift := func(at int) value {
			return k.FMA(k.Ahead("conductance", at), k.FMA(k.Ahead("nonlinear", at), u, k.Abs(k.Ahead("linear", at))), tiny)
		}
		own, here := drift(1), k.Ahead("flux", 1)
		neighbour := func(at int) value { return k.Mul(k.Ahead("flux", at), k.Min(simd.F(4), k.Div(own, drift(at)))) }
		size := k.Abs(here)
		per := k.Div(one, k.Add(size, tiny))
		relative := func(v value) value { return k.Clamp(k.Mul(v, per), simd.F(-1e50), simd.F(1e50)) }
		a, b := relative(k.Sub(here, neighbour(0))), relative(k.Sub(neighbour(2), here))
		slope := k.Mul(k.Add(a, b), k.Div(k.FMA(a, b, simd.F(4e-4)), k.FMA(a, a, k.FMA(b, b, simd.F(8e-4)))))

		wave := k.FMA(k.Mul(k.Add(k.Scalar("alpha"), one), k.Ahead("nonlinear", 1)), u, k.Ahead("linear", 1))
		p := k.Min(simd.F(1e100), k.Abs(wave))
		share, _ := upwindShare(k, p)
		shift := k.Xor(k.Mul(k.Sub(share, simd.F(0.5)), k.Ahead("side", 1)), k.And(wave, simd.Bits(simd.SignBit)))
		crossed := k.Min(simd.F(1e30), k.Mul(k.Mul(k.Mul(p, k.Ahead("conductance", 1)), k.Get("perCapacity")), k.Scalar("dt")))
		crossed = k.Mul(crossed, crossed)
		change := k.Clamp(k.Div(k.Mul(shift, slope), k.FMA(crossed, crossed, one)), simd.F(-1), one)
		k.Keep("dst", k.FNMA(change, size, here))
	})
}
