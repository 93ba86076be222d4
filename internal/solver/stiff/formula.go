package stiff

const maxOrder = 5

// formula is the backward differentiation formula of one step, on the actual past step sizes. It acts on the modified
// divided differences φ_j = ψ_1⋯ψ_j·u[t_n, …, t_(n−j)], where ψ_i = t_n − t_(n−i). Arrays start at j = 1.
type formula struct {
	order   int
	spans   [maxOrder + 1]float64 // ψ at the end of the step
	rescale [maxOrder]float64     // takes a φ from the start of the step to its end
	predict [maxOrder]float64     // the predicted increment is Σ predict·φ
	history [maxOrder]float64     // the increment is Σ history·φ + dt·u′
	dt      float64
}

func (f *formula) set(order int, step float64, past *[maxOrder + 1]float64) {
	*f = formula{order: order}
	f.spans[0] = step
	var rates [maxOrder]float64
	scale, rate := 1.0, 0.0
	for j := range maxOrder {
		if past[j] > 0 {
			f.spans[j+1] = step + past[j]
			scale *= f.spans[j] / past[j]
		}
		rate += 1 / f.spans[j]
		f.rescale[j], rates[j] = scale, rate
	}
	f.dt = 1 / rates[order-1]
	for j := range order {
		f.predict[j] = f.rescale[j]
		f.history[j] = f.rescale[j] * (1 - rates[j]*f.dt)
	}
	f.history[order-1] = 0
}

// errorFactor times the size of φ_(order+1) is what a step of that order adds to the global error.
func (f *formula) errorFactor(order int) float64 { return f.spans[0] / f.spans[order] }

// interpolation returns the factors of the φ in the change from the end of the step to the time back before it.
func (f *formula) interpolation(back float64) (factors [maxOrder]float64) {
	product, start := 1.0, 0.0
	for j := range f.order {
		product *= (start - back) / f.spans[j]
		factors[j], start = product, f.spans[j]
	}
	return factors
}
