package analysis

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/feature"
)

// LeastWidth is that of a cell at a breakpoint, as a share of its distance from the centre.
const LeastWidth = 1e-12

// HalfDigits is the distance from a point, as a share of its own from 0, at which a formula in x still has half its digits.
const HalfDigits = 0x1p-28

// Narrowest is the least share of a length to which the cell at a singular point or wall is narrowed in advance.
const Narrowest = 1e-100

// Rounding is the relative error that the digits of x and t leave in all runs, however fine their cells and steps.
func (a *Analysis) Rounding() float64 {
	share := roundingOfFeatures(a.Epochs[0])
	for _, e := range a.Epochs {
		share = max(share, roundingAtSingularities(e))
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

// roundingAtSingularities is the error of the narrowest cell that a wall or a cusp can have.
func roundingAtSingularities(e *Epoch) (share float64) {
	m := e.Model
	lengthFrom := func(x float64) float64 { return cmp.Or(m.Initial.Spread(x), m.Domain.Scale()) }
	for side, wall := range m.Domain.Walls() {
		w, width := e.Walls[side], LeastWidth*math.Abs(wall-e.Center)/lengthFrom(wall)
		if w.Order > 0 { // the flux through the last cell errs in second order
			share = max(share, math.Pow(width, 2*w.Order))
		}
	}
	for _, c := range e.Cusps { // the error in their mass depends on the density, and is measured in each run
		if c.Resists > 0 {
			share = max(share, math.Pow(max(c.Least/lengthFrom(c.X), Narrowest), c.Resists))
		}
	}
	return share
}
