// Command profile generates the kernel of internal/solver/profile, where the portable version documents it.
package main

import "fpsolve/internal/asmgen/simd"

//go:generate go run .

func main() {
	simd.EmitNamed("correlate", "func(dst, v []float64, weights *[9]float64)", func(k simd.Named) {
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
	})
	simd.Write("../../solver/profile")
}
