// Command fv generates the kernels of internal/fv/kernel, where the portable versions document them.
package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"fpsolve/internal/asmgen/simd"
)

//go:generate go run .

func main() {
	emit("density", "func(f, u, mass, perVolume, factor []float64, limit, alpha, logBeta float64)", density)
	emit("rise", "func(rise, level, blend, peclet, loss, gain, innerGain, uIn, uOut []float64, alpha, perAlpha float64)", rise)
	emit("flux", `func(moved, upwinding, byOut, byIn, fIn, fOut, uIn, uOut, perVolumeIn, perVolumeOut, rise, level, blend,
		conductance, noiseRatio, peclet, loss, gain, innerGain, outerLinear, outerGain []float64, alpha, dt, sign, perCrossing float64)`, flux)
	emit("shift", "func(dst, before, here, after, by []float64)", shift)
	emit("predict", "func(trial, remembered, mass, lost []float64, past *[5][]float64, guess, remember *[5]float64) (least float64)", predict)
	emit("source", "func(dst, mass, trial, remembered []float64)", source)
	emit("measure", "func(change, mass, weights, perVolume, fromRight, fromLeft []float64, linear float64) (size, steering, surge, least float64)", measure)
	emit("add", "func(sum, change []float64)", add)
	emit("miss", "func(trial, mass, weights []float64, past *[5][]float64, guess *[5]float64) (size float64)", miss)
	emit("push", `func(trial, mass, rounding, lost, weights []float64, past *[5][]float64, rescale *[5]float64) (
		second, third, fourth, fifth, sixth float64)`, push)
	simd.Write("../../fv/kernel")
}

// kernel reaches its arguments by name at each use, since there are more of them than registers.
type kernel struct{ *simd.Kernel }

func emit(name, signature string, body func(kernel)) {
	simd.Emit(name, signature, func(k *simd.Kernel) { body(kernel{k}) })
}

func (k kernel) get(name string) simd.Value    { return k.Read(k.Base(name)) }
func (k kernel) put(name string, v simd.Value) { k.Put(k.Base(name), v) }

func (k kernel) element(array string, offset int) operand.Mem {
	return operand.Mem{Base: k.Load(k.Param(array), k.GP64()), Disp: offset}
}

func (k kernel) factor(array string, j int) simd.Value { return k.Broadcast(k.element(array, 8*j)) }

func (k kernel) past(j int) reg.Register {
	const sliceSize = 24
	base := k.GP64()
	k.MOVQ(k.element("past", sliceSize*j), base)
	return base
}

var zero, half, one = simd.F(0), simd.F(0.5), simd.F(1)
