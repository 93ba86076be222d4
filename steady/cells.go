package steady

import (
	"math"
	"slices"
)

// Cells returns the density as averages f between edges that are graded toward the centre, the condensate left out.
// They reach from wall to wall, or on the whole line as far as there is any mass to speak of.
func (s *State) Cells() (edges, f []float64) {
	if !s.solved() {
		return nil, nil
	}
	p := s.profile.Problem
	const perDecade, decades, evenCells = 40, 9, 200
	walls, reach := p.Domain, min(max(8*math.Sqrt(s.V/min(p.Mass, s.CriticalMass)), 1e-160), 1e307)
	// A sharp peak makes the variance a poor guide to the tails.
	for s.MassBetween(math.Inf(-1), p.Center-reach)+s.MassBetween(p.Center+reach, math.Inf(1)) > 1e-12*s.V/reach/reach {
		reach *= 1.2
	}
	if walls == [2]float64{} {
		walls = [2]float64{p.Center - reach, p.Center + reach}
	}
	edges = []float64{walls[0], p.Center, walls[1]}
	for _, wall := range walls {
		far := math.Copysign(min(math.Abs(wall-p.Center), reach), wall-p.Center)
		for y, step := 1.0, 0.0; y > math.Pow10(-decades); y -= step {
			edges, step = append(edges, p.Center+y*far), min(1.0/evenCells, y*math.Ln10/perDecade)
		}
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for i, right := range edges[1:] {
		f = append(f, s.MassBetween(edges[i], right)/(right-edges[i]))
	}
	return edges, f
}
