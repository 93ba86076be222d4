package analysis

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/feature"
)

// LeastWidth is that of a cell at a breakpoint, as a share of its distance from the centre.
const LeastWidth = 1e-12

// Narrowest is the least share of a length to which the cell at a singular point or wall is narrowed in advance.
const Narrowest = 1e-100

// Rounding is the relative error that the digits of x and t leave in all runs, however fine their cells and steps. innermost
// is the greatest share of the mass that a run has had in a cell where an exponent varies.
func (a *Analysis) Rounding(innermost float64) float64 {
	share := roundingOfFeatures(a.Epochs[0])
	for _, e := range a.Epochs {
		share = max(share, roundingAtSingularities(e, innermost))
	}
	if a.poleInTime > 0 { // that part of its integral lies between the steps
		share = max(share, math.Pow(margin, 1-a.poleInTime))
	}
	return share
}

// roundingOfFeatures is that of the narrowest, beside its distance from 0 or the centre.
func roundingOfFeatures(e *Epoch) (share float64) {
	for _, b := range e.Breaks {
		share = max(share, LeastWidth*math.Abs(b.X-e.Center)/b.Length)
	}
	for _, s := range slices.Concat(e.Features.X.Scales, e.Features.T.Scales) {
		share = max(share, 0x1p-53*min(math.Abs(s.From), math.Abs(s.To))/s.Length)
	}
	for _, gap := range feature.Gaps(e.Features.T.Breaks) {
		share = max(share, 2*margin*gap.To/(gap.To-gap.From))
	}
	return share
}

// roundingAtSingularities is the error of the narrowest cell that a wall or the centre can have.
func roundingAtSingularities(e *Epoch, innermost float64) (share float64) {
	m := e.Model
	lengthFrom := func(x float64) float64 { return cmp.Or(m.Initial.Spread(x), m.Domain.Scale()) }
	for side, wall := range m.Domain.Walls() {
		w, width := e.Walls[side], LeastWidth*math.Abs(wall-e.Center)/lengthFrom(wall)
		if w.Order > 0 { // the flux through the last cell errs in second order
			share = max(share, math.Pow(width, 2*w.Order))
		}
		share = max(share, massWithin(width, w.VaryingOrder, innermost))
	}
	return max(share, massWithin(e.Central.LawWithin/lengthFrom(e.Center), e.Central.VaryingOrder, innermost))
}

// massWithin bounds the share of the mass within a relative width of a cusp with a varying order. The innermost cell shows about
// that in one e-fold of the distance, of which 1/order count.
func massWithin(width, order, innermost float64) float64 {
	if order == 0 {
		return 0
	}
	width = max(width, Narrowest)
	return min(math.Pow(width, order), innermost*min(1/order, -math.Log(width)))
}
