package stable

import (
	"math"
	"slices"

	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/state"
)

// binsInCore is the number of bins to a core's width.
const binsInCore = 1.5

// binner chooses the bins for the next histogram.
type binner struct {
	state  *state.State
	points []float64 // scratch space
}

// over returns bins from low to high, graded about each focus that equal bins would not resolve.
func (b *binner) over(low, high float64) bins.Layout {
	d, h := b.state.Domain, b.state.Histogram
	around := d.Periodic && (low <= h.Walls[0] || high >= h.Walls[1])
	if around {
		low, high = h.Walls[0], h.Walls[1]
	}
	low, high = b.widen(d.Within(low, 0), d.Within(high, 0))
	foci, finest := b.foci(low, high)
	if last := len(foci) - 1; around && last >= 0 { // a focus near the periodic boundary has its bins on both sides
		foci = slices.Insert(append(foci, foci[0]+d.Length()), 0, foci[last]-d.Length())
	}
	switch n := h.Len(); {
	case len(foci) == 1:
		layout := bins.Graded(low, high, foci[0], finest, n)
		layout.Focused = true
		return layout
	case len(foci) > 1 && len(foci) <= bins.MaxAnchors && (high-low)/float64(n) > binsInCore*finest:
		return bins.GradedAbout(low, high, foci, finest, n)
	default: // all but equal
		return bins.Graded(low, high, low, high-low, n)
	}
}

// widen keeps the bins wider than the spacing of floating-point numbers, both in x and in y.
func (b *binner) widen(low, high float64) (from, to float64) {
	h := b.state.Histogram
	margin := max(1e-13*h.Fineness()*max(math.Abs(low), math.Abs(high)), 1e-100*b.state.Domain.Length())
	if inY := 1e-13 * h.Fineness() * math.Abs(h.Center); high-low+margin < inY/100 {
		margin = inY
	}
	return max(h.Walls[0], low-margin), min(h.Walls[1], high+margin)
}

// foci returns the points from low to high about which the bins should be graded, and the bins' width there. They are
// sinks, or failing those the centre, where H may have a cusp.
func (b *binner) foci(low, high float64) (points []float64, finest float64) {
	s, center := b.state, b.state.Histogram.Center
	points, width := s.Sinks.Foci(b.points[:0], low, high)
	if len(points) == 0 && !s.Coefficients.Full.Constant && center >= low && center <= high {
		points, width = append(points, center), s.Sinks.Width()
	}
	b.points = points
	if len(s.Density.Mollifier) > 1 { // it smooths over about two bins
		return points, width / binsInCore / 2
	}
	return points, width / binsInCore
}
