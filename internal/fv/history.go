package fv

import (
	"math"

	"fpsolve/internal/fv/kernel"
)

const maxOrder = kernel.Orders

// formula is the backward differentiation formula of one step, on the actual past step sizes. It acts on the modified
// divided differences φ_j = ψ_1⋯ψ_j·y[t_n, …, t_(n−j)], where ψ_i = t_n − t_(n−i). Arrays start at j = 1.
type formula struct {
	order    int
	spans    [maxOrder + 1]float64 // ψ at the end of the step
	rescale  [maxOrder]float64     // takes a φ from the start of the step to its end
	predict  [maxOrder]float64     // the predicted increment is Σ predict·φ
	remember [maxOrder]float64     // the increment is Σ remember·φ + dt·y′
	dt       float64
}

func newFormula(order int, step float64, past *[maxOrder + 1]float64) formula {
	f := formula{order: order}
	f.spans[0] = step
	for j := range maxOrder {
		if past[j] > 0 {
			f.spans[j+1] = step + past[j]
		}
	}
	var rates [maxOrder]float64
	scale, rate := 1.0, 0.0
	for j := range maxOrder {
		if past[j] > 0 {
			scale *= f.spans[j] / past[j]
		}
		rate += 1 / f.spans[j]
		f.rescale[j], rates[j] = scale, rate
	}
	f.dt = 1 / rates[order-1]
	for j := range order {
		f.predict[j] = f.rescale[j]
		f.remember[j] = f.rescale[j] * (1 - rates[j]/rates[order-1])
	}
	return f
}

// errorFactor times the size of φ_(order+1) is what a step of that order adds to the global error.
func (f *formula) errorFactor(order int) float64 { return f.spans[0] / f.spans[order] }

// differences are φ_1 to φ_5 of one unknown.
type differences [maxOrder]float64

func (d *differences) dot(c *[maxOrder]float64) float64 {
	return d[0]*c[0] + d[1]*c[1] + d[2]*c[2] + d[3]*c[3] + d[4]*c[4]
}

// sizes are weighted norms of φ_2 to φ_6, which measure the errors of the orders 1 to 5.
type sizes [maxOrder]float64

// push records an increment, and adds the weighted new differences to s.
func (d *differences) push(increment float64, rescale *[maxOrder]float64, weight float64, s *sizes) {
	for j := range d {
		d[j], increment = increment, increment-rescale[j]*d[j]
		s[j] += weight * math.Abs(increment)
	}
}

// change is the interpolated value at back before the end of the last step, less the value at its end.
func (d *differences) change(f *formula, back float64) float64 {
	sum, product, start := 0.0, 1.0, 0.0
	for j := range f.order {
		product *= (start - back) / f.spans[j]
		sum, start = sum+product*d[j], f.spans[j]
	}
	return sum
}
