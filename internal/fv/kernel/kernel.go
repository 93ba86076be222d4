// Package kernel holds the loops over cells of the finite-volume stepper: in portable Go, which defines them, and
// generated for AVX2 and AVX-512. Each runs over the length of its first slice; the others must be as long.
package kernel

import "fpsolve/internal/vec"

// Orders is the number of past differences that are kept of each cell.
const Orders = 5

// Set is the kernels of one path.
type Set struct {
	Density func(f, u, mass, perVolume, factor []float64, limit, alpha, logBeta float64)
	Rise    func(rise, level, blend, peclet, loss, gain, innerGain, uIn, uOut []float64, alpha, perAlpha float64)
	Flux    func(moved, upwinding, byOut, byIn, fIn, fOut, uIn, uOut, perVolumeIn, perVolumeOut, rise, level, blend,
		conductance, noiseRatio, peclet, loss, gain, innerGain, outerLinear, outerGain []float64, alpha, dt, sign, perCrossing float64)
	Shift func(dst, before, here, after, by []float64)

	Predict func(trial, remembered, mass, lost []float64, past *[Orders][]float64, guess, remember *[Orders]float64) (least float64)
	Source  func(dst, mass, trial, remembered []float64)
	Measure func(change, mass, weights, perVolume, fromRight, fromLeft []float64, linear float64) (size, steering, surge, least float64)
	Add     func(sum, change []float64)
	Miss    func(trial, mass, weights []float64, past *[Orders][]float64, guess *[Orders]float64) (size float64)
	Push    func(trial, mass, rounding, lost, weights []float64, past *[Orders][]float64, rescale *[Orders]float64) (
		second, third, fourth, fifth, sixth float64)
}

var portable = Set{density, rise, flux, shift, predict, source, measure, add, miss, push}

// Active returns the kernels of the path that package vec takes.
func Active() *Set { return &sets[vec.Active()] }
