package analysis

import (
	"math"
	"slices"

	"fpsolve/internal/solver/model"
)

// Break is a point at which the drift, H or K jumps or kinks.
type Break struct {
	X      float64
	Length float64 // over which they change beside it
}

// breakResolution is the share of the local scale to which sampling can place a kink.
const breakResolution = 1e-6

// indistinct reports whether two points are too close to be two breakpoints of a mesh.
func indistinct(d model.Domain, a, b float64) bool {
	return math.Abs(a-b) < breakResolution*d.ScaleAt(a)
}

// at reports whether a break cannot be told from x.
func (b Break) at(x float64) bool { return math.Abs(b.X-x) < breakResolution*b.Length }

func breaksOf(e *Epoch) (breaks []Break) {
	for _, x := range e.Features.X.Breaks {
		breaks = append(breaks, Break{x, lengthAt(e, x)})
	}
	return breaks
}

// snappedBreaks puts each on a singular point that it cannot be told from, so that all later code can ask for the same point.
// One on a singular centre goes with that.
func snappedBreaks(e *Epoch) (breaks []Break) {
	for _, b := range e.Breaks {
		if e.Central.Singular() && b.at(e.Center) {
			continue
		}
		if k := slices.IndexFunc(e.Points, func(p *SingularPoint) bool { return b.at(p.x) }); k >= 0 {
			b.X = e.Points[k].x
		}
		breaks = append(breaks, b)
	}
	return breaks
}
