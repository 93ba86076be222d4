package main

import "fpsolve/internal/asmgen/simd"

func density(k kernel) {
	// Two passes keep the chains of dependent instructions short enough to overlap.
	k.Each(k.Len("f"), func() {
		f := k.Min(k.Scalar("limit"), k.Mul(k.get("mass"), k.get("perVolume")))
		k.put("f", f)
		k.put("u", k.FMA(k.Log(f), k.Scalar("alpha"), k.Scalar("logBeta")))
	})
	k.Each(k.Len("f"), func() { k.put("u", k.Exp(k.get("u"))) })
}

func rise(k kernel) {
	k.Each(k.Len("rise"), func() {
		k.put("rise", k.FMA(k.Log1p(k.Mul(k.get("saturation"), k.get("uIn"))), k.Scalar("perAlpha"), k.get("peclet")))
	})
	k.Each(k.Len("rise"), func() { k.put("rise", k.Expm1(k.get("rise"))) })
}

func flux(k kernel) {
	k.Each(k.Len("moved"), func() {
		p, alpha := k.get("peclet"), k.Scalar("alpha")
		saturated := k.Mul(k.get("saturation"), k.get("uIn"))
		free, perRise := k.Div(one, k.Add(saturated, one)), k.Div(one, k.get("rise"))
		balanced := k.Mul(k.Mul(k.Sub(k.get("innerGain"), k.get("saturation")), k.get("uIn")), free)
		linearShare := k.Mul(p, perRise)
		share := k.FMA(linearShare, balanced, linearShare)
		shareSlope := k.Mul(free, k.FMS(k.Mul(linearShare, alpha), balanced, k.Mul(k.FMA(share, perRise, share), saturated)))

		wave := k.Min(simd.F(1e100), k.Mul(p, k.FMA(k.Mul(k.Add(alpha, one), k.get("innerGain")), k.get("uIn"), one)))
		shift := k.Div(k.Mul(wave, k.Add(k.FMS(wave, half, one), share)), k.FMA(wave, wave, simd.F(1e-8)))
		k.put("upwinding", k.Mul(k.Scalar("sign"), shift))
		pull := k.Mul(k.get("gain"), k.get("uOut"))
		drift := k.Add(pull, one)
		outer := k.Div(k.FMA(k.get("outerGain"), k.get("uOut"), k.get("outerLinear")), drift)
		upwind := k.Clamp(k.Add(shift, shift), zero, one)
		scale := k.Mul(k.Mul(k.Scalar("dt"), k.get("conductance")), k.FMA(upwind, outer, k.Sub(one, upwind)))

		gap := k.FNMA(k.get("noiseRatio"), k.get("fIn"), k.get("fOut"))
		k.put("moved", k.Mul(k.Mul(k.Scalar("sign"), scale), k.FMA(k.Mul(p, drift), k.get("fOut"), k.Mul(share, gap))))
		k.put("byOut", k.Mul(k.Mul(scale, k.FMA(p, k.FMA(alpha, pull, drift), share)), k.get("perVolumeOut")))
		back := k.FMS(share, k.get("noiseRatio"), k.Div(k.Mul(shareSlope, gap), k.Add(k.get("fIn"), simd.F(1e-300))))
		k.put("byIn", k.Mul(k.Mul(scale, k.Max(back, zero)), k.get("perVolumeIn")))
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
