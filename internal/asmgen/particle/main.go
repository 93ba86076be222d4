// Command particle generates the kernels of particle/internal/kernel, whose portable code says what each one computes.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"fpsolve/internal/asmgen/simd"
)

//go:generate go run .

func main() {
	const arguments = "func(x []float64, slots, lookup []int32, noise []float64, moves *float64, counts []uint32, m *[14]float64) (low, high float64)"
	simd.Emit("advanceEven", arguments, func(k *simd.Kernel) { advance(k, false) })
	simd.Emit("advanceGraded", arguments, func(k *simd.Kernel) { advance(k, true) })
	simd.Emit("weigh", "func(x, values []float64, gamma, about float64) (least, sum, moment, squares float64)", weigh)
	simd.Emit("moments", "func(x []float64, about float64) (first, second, fourth float64)", moments)
	simd.Write("../../../particle/internal/kernel")
}

// The elements of the argument m, in the order of the fields of kernel.Motion.
const (
	center = iota
	base
	slope
	period
	frequency
	phase
	twiceLeft
	twiceRight
	anchor
	softening
	rootSoftening
	scale
	offset
	lastBin
	parameters
)

type stepper struct {
	*simd.Kernel
	m    operand.Mem
	held []simd.Value // the parameters, where there are registers enough
}

func (s stepper) get(i int) simd.Value {
	if i < len(s.held) {
		return s.held[i]
	}
	return s.Broadcast(s.m.Offset(8 * i))
}

// advance takes whole vectors only. A slot is a bin's byte offset in counts, and half that in moves.
func advance(k *simd.Kernel, graded bool) {
	s := stepper{Kernel: k, m: operand.Mem{Base: k.Load(k.Param("m"), k.GP64())}}
	for i := 0; k.Wide && i < parameters; i++ {
		s.held = append(s.held, s.get(i))
	}
	x, slots, lookup := k.Base("x"), k.Base("slots"), k.Base("lookup")
	noise, moves, counts := k.Base("noise"), k.Load(k.Param("moves"), k.GP64()), k.Base("counts")
	low, high := k.Copy(simd.F(math.Inf(1))), k.Copy(simd.F(math.Inf(-1)))
	n := k.Len("x")
	k.Interleave = 2
	k.Whole(n, func() {
		keep, kick, shift := s.lookUp(moves, k.At(lookup, 4), graded)
		y, origin := k.Sub(k.Read(x), s.get(center)), s.get(center)
		if graded {
			origin = k.Add(origin, shift)
		}
		size := k.Mul(k.FMA(k.Abs(y), s.get(slope), s.get(base)), kick)
		moved := s.reflect(k.FMA(size, k.Read(noise), k.FMA(keep, y, origin)))
		k.Put(x, moved)
		k.Into(low, "VMINPD", low, moved)
		k.Into(high, "VMAXPD", high, moved)
		slot := s.Half()
		k.Into(slot, "VPSLLD", k.Truncate(s.bin(moved, graded)), simd.Imm(4))
		k.VMOVUPS(slot, k.At(slots, 4))
	})
	k.Interleave = 1
	k.Whole(n, func() {
		for lane := range k.Lanes {
			k.INCL(s.slot(counts, k.At(slots, 4), lane).Offset(4 * (lane % 4)))
		}
	})
	k.Result(0, k.Reduce("VMINPD", low))
	k.Result(1, k.Reduce("VMAXPD", high))
}

func (s stepper) slot(table reg.Register, slots operand.Mem, lane int) operand.Mem {
	slot := s.GP64()
	s.MOVL(slots.Offset(4*lane), slot.As32())
	return operand.Mem{Base: table, Index: slot, Scale: 1}
}

// lookUp loads each lane's move, which plain loads do faster than gather instructions.
// Even and odd lanes are collected apart, in pairs of numbers, and then interleaved.
func (s stepper) lookUp(moves reg.Register, slots operand.Mem, withShift bool) (keep, kick, shift simd.Value) {
	fronts, backs := [2]reg.VecVirtual{s.Vector(), s.Vector()}, [2]reg.VecVirtual{s.Vector(), s.Vector()}
	for lane := range s.Lanes {
		move := s.slot(moves, slots, lane)
		move.Scale = 2
		s.insertPair(fronts[lane%2], lane/2, move)
		if withShift {
			s.insertPair(backs[lane%2], lane/2, move.Offset(16))
		}
	}
	if withShift {
		shift = s.Op("VUNPCKLPD", backs[0], backs[1])
	}
	return s.Op("VUNPCKLPD", fronts[0], fronts[1]), s.Op("VUNPCKHPD", fronts[0], fronts[1]), shift
}

// insertPair loads two numbers into a 128-bit place of dst. Place 0 comes first, and overwrites all of dst.
func (s stepper) insertPair(dst reg.VecVirtual, place int, pair operand.Mem) {
	switch {
	case place == 0 && s.Wide:
		s.VBROADCASTF64X2(pair, dst)
	case place == 0:
		s.VBROADCASTF128(pair, dst)
	case s.Wide:
		s.VINSERTF64X2(operand.U8(place), pair, dst, dst)
	default:
		s.VINSERTF128(operand.U8(place), pair, dst, dst)
	}
}

func (s stepper) reflect(x simd.Value) simd.Value {
	x = s.FNMA(s.Round(s.FMA(x, s.get(frequency), s.get(phase))), s.get(period), x)
	x = s.Max(x, s.Sub(s.get(twiceLeft), x))
	return s.Min(x, s.Sub(s.get(twiceRight), x))
}

func (s stepper) bin(x simd.Value, graded bool) simd.Value {
	u := s.Sub(x, s.get(anchor))
	if graded {
		size := s.Sub(s.Sqrt(s.Add(s.Abs(u), s.get(softening))), s.get(rootSoftening))
		u = s.Xor(size, s.And(u, simd.Bits(simd.SignBit)))
	}
	return s.Min(s.Max(s.FMA(u, s.get(scale), s.get(offset)), simd.F(0)), s.get(lastBin)) // NaN goes to bin 0
}

// weigh gives no weight at all when least is −Inf, which the caller must handle.
func weigh(k *simd.Kernel) {
	x, values, n := k.Base("x"), k.Base("values"), k.Len("x")
	k.Interleave = 2
	infinity := simd.F(math.Inf(1))
	least := k.Copy(infinity)
	k.Each(n, func() { k.Into(least, "VMINPD", k.Existing(k.Read(values), infinity), least) })
	k.VBROADCASTSD(k.Reduce("VMINPD", least), least)
	gamma, about := k.Scalar("gamma"), k.Scalar("about")
	sum, moment, squares := k.Copy(simd.F(0)), k.Copy(simd.F(0)), k.Copy(simd.F(0))
	k.Each(n, func() {
		exponent := k.Mul(k.Sub(least, k.Existing(k.Read(values), infinity)), gamma)
		const negligible = -300
		w := k.Select(k.Less(simd.F(negligible), exponent), k.ExpInRange(k.Max(exponent, simd.F(negligible))), simd.F(0))
		k.Into(sum, "VADDPD", sum, w)
		k.Update(moment, "VFMADD231PD", w, k.Sub(k.Read(x), about))
		k.Update(squares, "VFMADD231PD", w, w)
	})
	k.Result(0, least.AsX())
	sums(k, 1, sum, moment, squares)
}

func moments(k *simd.Kernel) {
	x, about := k.Base("x"), k.Scalar("about")
	first, second, fourth := k.Copy(simd.F(0)), k.Copy(simd.F(0)), k.Copy(simd.F(0))
	k.Each(k.Len("x"), func() {
		d := k.Existing(k.Sub(k.Read(x), about), simd.F(0))
		square := k.Mul(d, d)
		k.Into(first, "VADDPD", first, d)
		k.Into(second, "VADDPD", second, square)
		k.Update(fourth, "VFMADD231PD", square, square)
	})
	sums(k, 0, first, second, fourth)
}

// sums returns the sum over the lanes of each vector, in the results from the given one on.
func sums(k *simd.Kernel, result int, vectors ...simd.Value) {
	for i, v := range vectors {
		k.Result(result+i, k.Reduce("VADDPD", v))
	}
}
