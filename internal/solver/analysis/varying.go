package analysis

import (
	"math"
	"slices"
)

// An exponent may change smoothly within an epoch, while the shape keeps one. g is then singular itself, and the cell at the
// singularity errs by a fair part of its mass. If f grows at most like r^(−cusp) in dim dimensions, that mass is the cell's
// width to the power dim − cusp, which is the varying order.

// varyingOrder returns that for the cusps at the times of a span, or 0 if those are all the same.
func varyingOrder(s span, dim float64, cuspAt func(t float64) float64) float64 {
	const same = 1e-6 // fitted exponents differ by less
	least, greatest := math.Inf(1), math.Inf(-1)
	for _, t := range s.probesAndEnds() {
		cusp := min(cuspAt(t), dim-1+pointLike)
		least, greatest = min(least, cusp), max(greatest, cusp)
	}
	if greatest-least < same {
		return 0
	}
	return dim - greatest
}

func varyingOrderAtCenter(e *Epoch, s span) float64 {
	c := e.Central
	if !e.Model.Varies || !slices.Contains(e.Points, c) || c.Eta == 0 && c.Power >= 0 {
		return 0
	}
	return varyingOrder(s, c.dim, func(t float64) float64 {
		if p := measurePoint(e, 0, t, nil); !p.Degenerate {
			return p.Cusp
		}
		return c.dim
	})
}
