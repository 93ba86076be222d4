// Command stiff generates the kernels of internal/solver/stiff, where the portable versions document them.
package main

import (
	"github.com/mmcloughlin/avo/reg"

	"fpsolve/internal/asmgen/simd"
)

//go:generate go run .

type kernel = simd.Named

const orders = 5

var zero = simd.F(0)

func main() {
	simd.EmitNamed("combine", "func(dst, start []float64, past *[5][]float64, factors *[5]float64)", combine)
	simd.EmitNamed("source", "func(dst, state, iterate, history []float64)", source)
	simd.EmitNamed("norm", "func(v, weights []float64) (size float64)", norm)
	simd.EmitNamed("add", "func(sum, change []float64)", add)
	simd.EmitNamed("miss", "func(iterate, state, weights []float64, past *[5][]float64, factors *[5]float64) (size float64)", miss)
	simd.EmitNamed("push", `func(iterate, state, rounding, compensation, weights []float64, past *[5][]float64, rescale *[5]float64) (
		second, third, fourth, fifth, sixth float64)`, push)
	simd.Write("../../solver/stiff")
}

func past(k kernel, j int) reg.Register {
	const sliceSize = 24
	base := k.GP64()
	k.MOVQ(k.Field("past", sliceSize*j), base)
	return base
}

// dot is the past differences times the factors.
func dot(k kernel) simd.Value {
	sum := k.Mul(k.Read(past(k, orders-1)), k.Broadcast(k.Field("factors", 8*(orders-1))))
	for j := orders - 2; j >= 0; j-- {
		sum = k.FMA(k.Read(past(k, j)), k.Broadcast(k.Field("factors", 8*j)), sum)
	}
	return sum
}

func combine(k kernel) {
	k.Each(k.Len("dst"), func() { k.Keep("dst", k.Add(k.Get("start"), dot(k))) })
}

func source(k kernel) {
	k.Each(k.Len("dst"), func() { k.Keep("dst", k.Add(k.Sub(k.Get("state"), k.Get("iterate")), k.Get("history"))) })
}

func weighted(k kernel, over string, value func() simd.Value) {
	size := k.Copy(zero)
	k.Each(k.Len(over), func() { k.Update(size, "VFMADD231PD", k.Abs(value()), k.Get("weights")) })
	k.Result(0, k.Reduce("VADDPD", size))
}

func norm(k kernel) { weighted(k, "v", func() simd.Value { return k.Get("v") }) }

func miss(k kernel) {
	weighted(k, "iterate", func() simd.Value { return k.Add(k.Sub(k.Get("state"), k.Get("iterate")), dot(k)) })
}

func add(k kernel) {
	k.Each(k.Len("sum"), func() {
		before, change := k.Get("sum"), k.Get("change")
		after := k.Add(before, change)
		k.Keep("sum", after)
		k.Keep("change", k.Sub(change, k.Sub(after, before)))
	})
}

func push(k kernel) {
	var sizes [orders]reg.VecVirtual
	for j := range sizes {
		sizes[j] = k.Copy(zero)
	}
	k.Each(k.Len("iterate"), func() {
		difference := k.Add(k.Sub(k.Get("iterate"), k.Get("state")), k.Sub(k.Get("rounding"), k.Get("compensation")))
		weight := k.Get("weights")
		for j := range orders {
			base := past(k, j)
			next := k.FNMA(k.Read(base), k.Broadcast(k.Field("rescale", 8*j)), difference)
			k.Put(base, difference)
			k.Update(sizes[j], "VFMADD231PD", k.Abs(next), weight)
			difference = next
		}
	})
	for j, size := range sizes {
		k.Result(j, k.Reduce("VADDPD", size))
	}
}
