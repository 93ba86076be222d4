// Command profile generates the kernels of internal/solver/profile, where the portable versions document them.
package main

import (
	"github.com/mmcloughlin/avo/operand"

	"fpsolve/internal/asmgen/simd"
)

//go:generate go run .

func main() {
	simd.EmitNamed("correlate", "func(dst, v []float64, weights *[9]float64)", correlate)
	simd.EmitNamed("fade", "func(dst, masses, capacity, blending []float64, weight float64)", fade)
	simd.EmitNamed("tally", "func(integral, moment, size, err, y, mass, values []float64)", tally)
	simd.Write("../../solver/profile")
}

func correlate(k simd.Named) {
	var weights [9]simd.Value
	for j := range weights {
		weights[j] = k.Broadcast(k.Field("weights", 8*j))
	}
	k.Each(k.Len("dst"), func() {
		sum := k.Mul(k.Get("v"), weights[0])
		for j := 1; j < len(weights); j++ {
			sum = k.FMA(k.Ahead("v", j), weights[j], sum)
		}
		k.Keep("dst", sum)
	})
}

func fade(k simd.Named) {
	k.Each(k.Len("dst"), func() {
		low := k.Mul(k.Get("masses"), k.Get("capacity"))
		k.Keep("dst", k.Mul(k.Scalar("weight"), k.FMA(k.Get("blending"), k.Sub(k.Get("dst"), low), low)))
	})
}

func tally(k simd.Named) {
	n := k.Len("integral")
	k.Each(n, func() {
		y, mass, values := k.Base("y"), k.Base("mass"), k.Base("values")
		var integral, moment, size, err simd.Value = simd.F(0), simd.F(0), simd.F(0), simd.F(0)
		for _, share := range []float64{-24.0 / 11, 1, -24.0 / 25, 1, -24.0 / 25, 1, -24.0 / 11} {
			part := k.Mul(k.Read(mass), k.Read(values))
			integral, size = k.Add(part, integral), k.Add(k.Abs(part), size)
			moment, err = k.FMA(part, k.Read(y), moment), k.FMA(part, simd.F(share), err)
			k.LEAQ(operand.Mem{Base: y, Index: n, Scale: 8}, y)
			k.LEAQ(operand.Mem{Base: mass, Index: n, Scale: 8}, mass)
			k.LEAQ(operand.Mem{Base: values, Index: n, Scale: 8}, values)
		}
		k.Keep("integral", integral)
		k.Keep("moment", moment)
		k.Keep("size", size)
		k.Keep("err", k.Abs(err))
	})
}
