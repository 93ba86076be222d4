package observe

import (
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/semidiscrete"
)

// errorInCusps is the share of the mass by which the innermost cells at the cusps are off. They take g for constant. If it goes
// like r^(−δ) a few cells further out, they should hold a/(a − δ) times as much, where their capacity goes like r^a.
func errorInCusps(e *analysis.Epoch, s *semidiscrete.State) (share float64) {
	const near, far, mostFactor = 2, 6, 30
	p := s.Profile
	for _, c := range e.Cusps {
		at := p.Position(c.Distance(s.Place.Center))
		for _, i := range p.SingularityAt(at).Core {
			step := 1
			if p.Middle(i) < at {
				step = -1
			}
			mass := p.Mass[i]
			for ; 0 <= i+step && i+step < len(p.Mass) && math.Abs(p.Middle(i+step)-at) < c.Least; i += step { // g is flat there by construction
				mass += p.Mass[i+step]
			}
			inner, outer := i+near*step, i+far*step
			if outer < 0 || outer >= len(p.Mass) || slices.Contains(p.Core, outer) {
				continue
			}
			δ := math.Log(p.Mean(inner)/p.Mean(outer)) / math.Log((p.Middle(outer)-at)/(p.Middle(inner)-at))
			if factor := min(math.Abs(δ)/max(c.Shaped-δ, 0), mostFactor); factor > 0 {
				share += factor * mass
			}
		}
	}
	return share * e.Region.Copies() / e.Model.Mass
}
