package stiff

import (
	"math"

	"fpsolve/internal/vec"
)

// kernels are the loops over the unknowns. The portable ones below define those generated for AVX2 and AVX-512.
type kernels struct {
	combine func(dst, start []float64, past *[maxOrder][]float64, factors *[maxOrder]float64)
	source  func(dst, state, iterate, history []float64)
	norm    func(v, weights []float64) float64
	add     func(sum, change []float64)
	miss    func(iterate, state, weights []float64, past *[maxOrder][]float64, factors *[maxOrder]float64) float64
	push    func(iterate, state, rounding, compensation, weights []float64, past *[maxOrder][]float64, rescale *[maxOrder]float64) (
		second, third, fourth, fifth, sixth float64)
}

var portable = kernels{combine, source, norm, add, miss, push}

func active() *kernels { return &byPath[vec.Active()] }

func dot(past *[maxOrder][]float64, i int, f *[maxOrder]float64) float64 {
	return past[0][i]*f[0] + past[1][i]*f[1] + past[2][i]*f[2] + past[3][i]*f[3] + past[4][i]*f[4]
}

// combine sets dst to start plus the past differences times the factors.
func combine(dst, start []float64, past *[maxOrder][]float64, factors *[maxOrder]float64) {
	for i := range dst {
		dst[i] = start[i] + dot(past, i, factors)
	}
}

// source sets dst to what each equation lacks at iterate, the rate aside.
func source(dst, state, iterate, history []float64) {
	for i := range dst {
		dst[i] = (state[i] - iterate[i]) + history[i]
	}
}

func norm(v, weights []float64) (size float64) {
	for i := range v {
		size += math.Abs(v[i]) * weights[i]
	}
	return size
}

// add adds change to sum, and leaves the rounding error in change.
func add(sum, change []float64) {
	for i, before := range sum {
		sum[i] += change[i]
		change[i] -= sum[i] - before
	}
}

// miss is the weighted distance of a solved step from its prediction.
func miss(iterate, state, weights []float64, past *[maxOrder][]float64, factors *[maxOrder]float64) (size float64) {
	for i := range iterate {
		size += weights[i] * math.Abs(state[i]-iterate[i]+dot(past, i, factors))
	}
	return size
}

// push records the step from state + compensation to iterate + rounding in the past differences, and returns the weighted sizes
// of the new ones.
func push(iterate, state, rounding, compensation, weights []float64, past *[maxOrder][]float64, rescale *[maxOrder]float64) (
	second, third, fourth, fifth, sixth float64) {
	var sizes [maxOrder]float64
	for i := range iterate {
		difference := (iterate[i] - state[i]) + (rounding[i] - compensation[i])
		for j := range sizes {
			past[j][i], difference = difference, difference-rescale[j]*past[j][i]
			sizes[j] += weights[i] * math.Abs(difference)
		}
	}
	return sizes[0], sizes[1], sizes[2], sizes[3], sizes[4]
}
