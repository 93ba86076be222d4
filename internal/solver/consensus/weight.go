// Package consensus finds the consensus point ∫ x e^(−γF) f / ∫ e^(−γF) f of a density.
package consensus

import (
	"math"
	"slices"

	"fpsolve/internal/solver/survey"
)

// Weight is e^(−γF), with what a survey of F has found.
type Weight struct {
	Objective survey.Function // NaN and +Inf have no weight
	Gamma     float64

	// Instant says that noise brings mass to the least point of F in no time, long before a float64 can hold the tail
	// that does it. A little mass is then assumed everywhere.
	Instant bool

	Wells []float64 // the local least points of F, deepest first
	cuts  []float64 // those, and where F is not smooth

	left, right float64
}

// NewWeight surveys the objective between the walls.
func NewWeight(objective survey.Function, gamma, left, right float64) *Weight {
	const most = 64
	samples := survey.Of(objective, left, right)
	w := &Weight{Objective: objective, Gamma: gamma, Wells: samples.Wells(most), left: left, right: right}
	w.cuts = slices.Concat(w.Wells, samples.Breaks(most))
	return w
}

// At is F at one point.
func (w *Weight) At(x float64) float64 {
	v := []float64{0, x}
	w.Objective(v[:1], v[1:])
	return v[0]
}

// Reach is the distance from the least point beyond which no ratio of densities that a float64 holds makes up for the
// weight.
func (w *Weight) Reach(best float64) float64 {
	const hopeless = 800
	least := w.At(best)
	counts := func(x float64) bool {
		return w.left <= x && x <= w.right && w.Gamma*(w.At(x)-least) <= hopeless
	}
	reach := w.right - w.left
	for reach > 1e-13*(w.right-w.left) && !counts(best-reach/2) && !counts(best+reach/2) {
		reach /= 2
	}
	for _, well := range w.Wells {
		if counts(well) {
			reach = max(reach, math.Abs(well-best))
		}
	}
	return reach
}
