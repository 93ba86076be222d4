package main

import "fpsolve/internal/asmgen/simd"

func density(k kernel) {
	k.Interleave = 2 // with the two passes, this lets the long chains of dependent instructions overlap
	k.Each(k.Len("f"), func() {
		g := k.Min(k.Scalar("limit"), k.Mul(k.Mul(k.get("mass"), k.get("perVolume")), k.get("factor")))
		k.put("f", k.Div(g, k.get("factor")))
		k.put("u", k.FMA(k.Log(g), k.Scalar("alpha"), k.Scalar("logBeta")))
	})
	k.Each(k.Len("f"), func() { k.put("u", k.Exp(k.get("u"))) })
}

func rise(k kernel) {
	k.Interleave = 2
	k.Each(k.Len("rise"), func() {
		inner, outer, loss := k.Mul(k.get("innerGain"), k.get("uIn")), k.Mul(k.get("gain"), k.get("uOut")), k.get("loss")
		larger := k.Max(inner, outer)
		wave := k.Mul(k.Mul(k.Add(k.Scalar("alpha"), one), k.get("peclet")), larger)
		s := k.Min(k.Max(k.FMA(loss, larger, loss), wave), one)
		square := k.Mul(s, s)
		fourth := k.Mul(square, square)
		fade := k.FNMA(fourth, fourth, one)
		blend := k.Mul(k.Mul(fade, fade), half)
		k.put("blend", blend)
		through := k.Div(outer, k.Max(k.Sub(one, k.FMA(loss, outer, loss)), simd.F(1e-16)))
		k.put("level", k.FMA(blend, k.Sub(through, inner), inner))
	})
	k.Each(k.Len("rise"), func() {
		k.put("rise", k.FMA(k.Log1p(k.Mul(k.get("loss"), k.get("level"))), k.Scalar("perAlpha"), k.get("peclet")))
	})
	k.Each(k.Len("rise"), func() { k.put("rise", k.Expm1(k.get("rise"))) })
}

func flux(k kernel) {
	tiny := simd.F(1e-300)
	k.Each(k.Len("moved"), func() {
		p, alpha := k.get("peclet"), k.Scalar("alpha")
		saturated := k.Mul(k.get("loss"), k.get("level"))
		free, perRise := k.Div(one, k.Add(saturated, one)), k.Div(one, k.get("rise"))
		balanced := k.Mul(k.Mul(k.Sub(one, k.get("loss")), k.get("level")), free)
		linearShare := k.Mul(p, perRise)
		share := k.FMA(linearShare, balanced, linearShare)
		gap := k.FNMA(k.get("noiseRatio"), k.get("fIn"), k.get("fOut"))
		sway := k.Mul(k.Mul(gap, free), k.FMS(k.Mul(linearShare, alpha), balanced, k.Mul(k.FMA(share, perRise, share), saturated)))
		secant := k.FMA(k.Mul(k.get("level"), free), k.Mul(k.Add(k.get("loss"), saturated), linearShare), k.FMA(p, k.get("level"), p))
		inner, outer := k.Mul(k.get("innerGain"), k.get("uIn")), k.Mul(k.get("gain"), k.get("uOut"))

		wave := k.Min(simd.F(1e100), k.Mul(p, k.FMA(k.Add(alpha, one), k.FMA(k.get("blend"), k.Sub(outer, inner), inner), one)))
		shift := k.Div(k.Mul(wave, k.Add(k.FMA(k.get("blend"), k.Sub(secant, wave), k.FMS(wave, half, one)), share)), k.FMA(wave, wave, simd.F(1e-8)))
		crossed := k.Mul(k.Mul(wave, k.Mul(k.Scalar("dt"), k.get("conductance"))), k.Mul(k.get("perVolumeOut"), k.Scalar("perCrossing")))
		crossed = k.Min(crossed, simd.F(1e30))
		crossed = k.Mul(crossed, crossed)
		k.put("upwinding", k.Div(k.Mul(k.Scalar("sign"), shift), k.FMA(crossed, crossed, one)))
		swayIn := k.Mul(sway, k.Min(k.Div(k.Add(k.FNMA(k.get("blend"), inner, inner), tiny), k.Add(k.get("level"), tiny)), one))

		drift := k.Add(outer, one)
		upwind := k.Clamp(k.Add(shift, shift), zero, one)
		atOuter := k.Div(k.FMA(k.get("outerGain"), k.get("uOut"), k.get("outerLinear")), drift)
		scale := k.Mul(k.Mul(k.Scalar("dt"), k.get("conductance")), k.FMA(upwind, atOuter, k.Sub(one, upwind)))
		driftOut := k.Mul(k.Mul(p, drift), k.get("fOut"))
		mirror := k.FMA(k.FMA(p, inner, p), k.Mul(k.get("noiseRatio"), k.get("fIn")), k.FMS(secant, gap, driftOut))
		k.put("moved", k.Mul(k.Mul(k.Scalar("sign"), scale), k.FMA(k.get("blend"), mirror, k.FMA(share, gap, driftOut))))

		byOut := k.Div(k.Sub(sway, swayIn), k.FMA(k.get("fIn"), simd.F(1e-9), k.Add(k.get("fOut"), tiny)))
		byOut = k.Add(byOut, k.FMA(p, k.FMA(alpha, outer, drift), share))
		k.put("byOut", k.Mul(k.Mul(scale, k.Max(byOut, zero)), k.get("perVolumeOut")))
		byIn := k.FMS(share, k.get("noiseRatio"), k.Div(swayIn, k.Add(k.get("fIn"), tiny)))
		k.put("byIn", k.Mul(k.Mul(scale, k.Max(byIn, zero)), k.get("perVolumeIn")))
	})
}

func shift(k kernel) {
	k.Each(k.Len("dst"), func() {
		here := k.get("here")
		a, b := k.Sub(here, k.get("before")), k.Sub(k.get("after"), here)
		smooth := k.FMA(k.Mul(here, simd.F(4e-4)), here, simd.F(1e-300))
		slope := k.Mul(k.Add(a, b), k.Div(k.FMA(a, b, smooth), k.FMA(a, a, k.FMA(b, b, k.Add(smooth, smooth)))))
		bound := k.Abs(here)
		k.put("dst", k.Sub(here, k.Clamp(k.Mul(k.get("by"), slope), k.Sub(zero, bound), bound)))
	})
}
