package steady

import (
	"math"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/logs"
)

// Cells returns the density as averages f between edges that are graded toward its peaks, the condensate left out; in a
// radial problem, over shells. They reach from wall to wall, or without walls as far as there is any mass to speak of.
func (s *State) Cells() (edges, f []float64) {
	if !s.solved() {
		return nil, nil
	}
	edges = s.profile.Edges()
	for i, right := range edges[1:] {
		f = append(f, math.Exp(s.profile.LogBetween(edges[i], right)-s.problem.logVolume(edges[i], right)))
	}
	return edges, f
}

func (p Problem) logVolume(a, b float64) float64 {
	if p.Radial == 0 {
		return logs.Of(b - a)
	}
	d := p.dimension()
	return math.Log(grid.Sphere(p.Radial, 1)/d*-math.Expm1(d*math.Log1p((a-b)/b))) + d*logs.Of(b)
}

// Edges returns those of cells that are graded toward the centre.
func (f *profile) Edges() []float64 {
	const perDecade, decades = 40, 9
	evenCells := 200 * math.Sqrt(f.dimension()) // the mass lies √d out, where the density is that much steeper
	inf := math.Inf(1)
	logV := f.logMomentWithin(secondMoment, inf)
	spread := math.Exp((logV - f.logMomentWithin(massMoment, inf)) / 2)
	reach := min(max((1+7/math.Sqrt(f.dimension()))*spread, 1e-160), 1e307)
	left, right := f.walls()
	// A sharp peak makes the variance a poor guide to the tails.
	for far := max(f.Center-left, right-f.Center); f.logSphere+math.Ln2+f.logMoment(massMoment, reach, far)+2*logs.Of(reach) > logV+math.Log(1e-12); {
		reach *= 1.2
	}
	if f.Domain == [2]float64{} {
		left, right = max(left, f.Center-reach), f.Center+reach
	}
	edges := []float64{left, f.Center, right}
	for _, wall := range [2]float64{left, right} {
		far := math.Copysign(min(math.Abs(wall-f.Center), reach), wall-f.Center)
		for y, step := 1.0, 0.0; y > math.Pow10(-decades); y -= step {
			edges, step = append(edges, f.Center+y*far), min(1/evenCells, y*math.Ln10/perDecade)
		}
	}
	slices.Sort(edges)
	return slices.Compact(edges)
}
