// Package quadrature integrates a function of one variable by globally adaptive Gauss–Kronrod rules.
package quadrature

import "math"

// maxSplits bounds the work on an integrand that the tolerance cannot be met for.
const maxSplits = 2000

// Integrate returns the integral of f from a to b, both finite, and an estimate of its absolute error. It refines until
// the estimate is below relTol times the integral of |f|, or it can do no better, which the estimate then shows.
// f is not evaluated at a or b, and may have an integrable singularity there. A NaN in f gives NaN.
func Integrate(f func(float64) float64, a, b, relTol float64) (value, errorEstimate float64) {
	return Piecewise(f, []float64{a, b}, relTol)
}

// Piecewise is [Integrate] from the first to the last of breaks, starting from the panels between them. Breaks belong
// at kinks and jumps, and around features so narrow that a wide panel would step over them.
func Piecewise(f func(float64) float64, breaks []float64, relTol float64) (value, errorEstimate float64) {
	var storage [32]panel
	panels := storage[:0]
	for i := 1; i < len(breaks); i++ {
		if breaks[i-1] != breaks[i] {
			panels = append(panels, kronrod(f, breaks[i-1], breaks[i]))
		}
	}
	for splits := 0; ; splits++ {
		total, worst := summarize(panels)
		if !(total.err > max(relTol, roundoff)*total.magnitude) || splits == maxSplits || worst < 0 {
			return total.value, total.err
		}
		a, b := panels[worst].a, panels[worst].b
		middle := a/2 + b/2
		panels[worst] = kronrod(f, a, middle)
		panels = append(panels, kronrod(f, middle, b))
	}
}

// summarize adds up the panels, and finds the one with the largest error among those that can be split; -1 if none can.
func summarize(panels []panel) (total panel, worst int) {
	worst = -1
	largest := 0.0
	for i, p := range panels {
		total.value += p.value
		total.err += p.err
		total.magnitude += p.magnitude
		if p.err > largest && p.divisible() {
			worst, largest = i, p.err
		}
	}
	return total, worst
}

// divisible reports whether the outermost nodes of both halves would still differ from their ends.
func (p panel) divisible() bool {
	return math.Abs(p.b-p.a) > 0x1p-41*max(math.Abs(p.a), math.Abs(p.b), 0x1p-970)
}
