package main

import "fpsolve/internal/asmgen/simd"

const orders = 5

// combine is start plus the past differences times the named factors.
func (k kernel) combine(start simd.Value, factors string) simd.Value {
	for j := range orders {
		start = k.FMA(k.Read(k.past(j)), k.factor(factors, j), start)
	}
	return start
}

func predict(k kernel) {
	least := k.Copy(zero)
	k.Each(k.Len("trial"), func() {
		mass, remembered := k.get("mass"), k.combine(k.get("lost"), "remember")
		k.put("remembered", remembered)
		k.Into(least, "VMINPD", k.Add(mass, remembered), least)
		k.put("trial", k.Max(k.Mul(mass, half), k.Add(mass, k.combine(zero, "guess"))))
	})
	k.Result(0, k.Reduce("VMINPD", least))
}

func source(k kernel) {
	k.Each(k.Len("dst"), func() { k.put("dst", k.Add(k.Sub(k.get("mass"), k.get("trial")), k.get("remembered"))) })
}

func measure(k kernel) {
	size, steering, surge, least := k.Copy(zero), k.Copy(zero), k.Copy(zero), k.Copy(zero)
	k.Each(k.Len("change"), func() {
		change, mass, weight := k.get("change"), k.get("mass"), k.get("weights")
		weighted := k.Mul(k.Abs(change), weight)
		k.Into(size, "VADDPD", size, weighted)
		steered := k.Mul(weighted, k.Add(k.get("fromRight"), k.get("fromLeft")))
		k.Into(steering, "VMAXPD", k.Select(k.Less(k.Mul(mass, k.Scalar("linear")), k.Abs(change)), steered, zero), steering)
		next := k.Add(mass, change)
		k.Into(surge, "VMAXPD", k.Select(k.Less(mass, change), k.Mul(next, k.get("perVolume")), zero), surge)
		k.Into(least, "VMINPD", next, least)
	})
	k.Result(0, k.Reduce("VADDPD", size))
	k.Result(1, k.Reduce("VMAXPD", steering))
	k.Result(2, k.Reduce("VMAXPD", surge))
	k.Result(3, k.Reduce("VMINPD", least))
}

func add(k kernel) {
	k.Each(k.Len("sum"), func() {
		before, change := k.get("sum"), k.get("change")
		after := k.Add(before, change)
		k.put("sum", after)
		k.put("change", k.Sub(change, k.Sub(after, before)))
	})
}

func miss(k kernel) {
	size := k.Copy(zero)
	k.Each(k.Len("trial"), func() {
		k.Update(size, "VFMADD231PD", k.Abs(k.combine(k.Sub(k.get("mass"), k.get("trial")), "guess")), k.get("weights"))
	})
	k.Result(0, k.Reduce("VADDPD", size))
}

func push(k kernel) {
	var sizes [orders]simd.Value
	accumulate := make([]func(simd.Value, simd.Value), orders)
	for j := range sizes {
		size := k.Copy(zero)
		sizes[j], accumulate[j] = size, func(a, b simd.Value) { k.Update(size, "VFMADD231PD", a, b) }
	}
	k.Each(k.Len("trial"), func() {
		difference := k.Add(k.Sub(k.get("trial"), k.get("mass")), k.Sub(k.get("rounding"), k.get("lost")))
		weight := k.get("weights")
		for j := range orders {
			base := k.past(j)
			next := k.FNMA(k.Read(base), k.factor("rescale", j), difference)
			k.Put(base, difference)
			accumulate[j](k.Abs(next), weight)
			difference = next
		}
	})
	for j, size := range sizes {
		k.Result(j, k.Reduce("VADDPD", size))
	}
}
