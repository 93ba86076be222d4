// Package consensus finds the consensus point ∫ x e^(−γF) f / ∫ e^(−γF) f of a density.
package consensus

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/survey"
)

// Weight is e^(−γF), with what a survey of F has found.
type Weight struct {
	Objective survey.Function // NaN and +Inf have no weight
	Gamma     Gamma

	Features feature.Set // of F
	Wells    []float64   // the local least points of F, deepest first
	depths   []float64   // F there
	cuts     []float64   // those, and where F is not smooth

	left, right float64
}

// NewWeight looks for the wells of an objective with the given features. The first window is the domain, and the others lie
// about the mass.
func NewWeight(objective survey.Function, gamma Gamma, features feature.Set, windows []feature.Window) *Weight {
	const most, mostNarrow = 64, 16
	domain := windows[0]
	w := &Weight{Objective: objective, Gamma: gamma, Features: features, left: domain.Left, right: domain.Right}
	narrow := features.Windows(windows[len(windows)-1], mostNarrow)
	for k, window := range slices.Backward(slices.Concat(windows, narrow)) {
		for _, x := range survey.Of(objective, window.Left, window.Right).Wells(most) {
			step := window.Length() / 2048
			atEnd := k > 0 && min(x-window.Left, window.Right-x) < step
			if !atEnd && !slices.ContainsFunc(w.Wells, func(known float64) bool { return math.Abs(known-x) < step }) {
				w.Wells = append(w.Wells, x)
			}
		}
	}
	slices.SortStableFunc(w.Wells, func(a, b float64) int { return cmp.Compare(w.At(a), w.At(b)) })
	w.Wells = w.Wells[:min(len(w.Wells), most)]
	w.depths = make([]float64, len(w.Wells))
	objective(w.depths, w.Wells)
	w.cuts = slices.Concat(w.Wells, features.Breaks[:min(len(features.Breaks), most)])
	return w
}

// At is F at one point.
func (w *Weight) At(x float64) float64 {
	v := []float64{0, x}
	w.Objective(v[:1], v[1:])
	return v[0]
}

// Reach is the distance from the least point within a range, beyond which no ratio of densities that a float64 holds makes up for the
// weight.
func (w *Weight) Reach(best float64, within [2]float64) float64 {
	const hopeless = 800
	least := w.At(best)
	counts := func(x float64) bool {
		return within[0] <= x && x <= within[1] && w.Gamma.Least*(w.At(x)-least) <= hopeless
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
