package run

import (
	"math"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
)

// The walls of a ring are one point. A sink there is two sites, between which noise shares the condensate as the widths of
// their cells happen to be. It is reported as half at each wall, so that V does not depend on the mesh.

// sharesSeam reports whether the first and the last site are such a pair.
func (t *track) sharesSeam() bool {
	if !t.Ring || t.Folded || !t.Focused || len(t.Sites) < 2 {
		return false
	}
	first, last := t.Sites[0], t.Sites[len(t.Sites)-1]
	return t.onWall(t.Center+first.At, t.Left) && t.onWall(t.Center+last.At, t.Right) &&
		first.Regime == equation.Diffusive && last.Regime == equation.Diffusive
}

func (t *track) onWall(x, wall float64) bool { return math.Abs(x-wall) < 1e-9*(t.Right-t.Left) }

// evenSeam moves mass between the cells at the walls until the two sites have the same excess.
func (t *track) evenSeam(unknowns []float64, time float64) {
	s := t.state(unknowns, time)
	var excess [2]float64
	for side, g := range [2]*condensate.Gauge{&t.gauges[0], &t.gauges[len(t.gauges)-1]} {
		reading, _ := g.Read(s) // sampling reports what is invalid
		excess[side] = reading.Excess
	}
	if masses, last := s.Mass, len(s.Mass)-1; max(excess[0], excess[1]) > 0 {
		moved := min(max((excess[0]-excess[1])/2, -masses[last]), masses[0])
		masses[0], masses[last] = masses[0]-moved, masses[last]+moved
	}
}
