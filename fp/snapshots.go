package fp

import (
	"math"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/solver/solution"
	"fpsolve/internal/sorted"

	"gonum.org/v1/gonum/floats"
)

func profileOf(s solution.Snapshot, t float64, points []float64) Profile {
	p := Profile{T: t, X: slices.Clone(points)}
	for _, f := range s.At {
		p.F, p.FError = append(p.F, f.Value), append(p.FError, f.Error)
	}
	return p
}

// snapshot turns cells about the centre into averages over x. Cells too narrow for a float64 there are joined.
func (e *prepared) snapshot(cells solution.Snapshot, row *Row, parts []solution.Part) Snapshot {
	left, right := e.problem.Domain[0], e.problem.Domain[1]
	s := Snapshot{T: row.T, Center: row.Center, Condensate: row.Condensate, Edges: append(make([]float64, 0, len(cells.Edges)), left), F: cells.Masses[:0]}
	if e.model.Drift == nil {
		removeCondensate(cells, 0, row.Condensate)
	}
	for _, part := range parts {
		if part.Mass.Value > 0 {
			removeCondensate(cells, part.X-cells.Origin, part.Mass.Value)
			k := slices.IndexFunc(s.Condensates, func(c grid.PointMass) bool { return c.X == e.place(part.X) })
			if k < 0 { // only periodic walls have two parts
				k, s.Condensates = len(s.Condensates), append(s.Condensates, grid.PointMass{X: e.place(part.X)})
			}
			s.Condensates[k].Mass += part.Mass.Value
		}
	}
	sorted.By(s.Condensates, func(a grid.PointMass) float64 { return a.X })
	mass := 0.0
	for i, y := range cells.Edges[1:] {
		mass += cells.Masses[i]
		x := cells.Origin + y
		from, apart := s.Edges[len(s.Edges)-1], 1e-12*math.Abs(x)
		if i == len(cells.Masses)-1 {
			x = right
		} else if x-from <= apart || right-x <= apart {
			continue
		}
		s.Edges, s.F, mass = append(s.Edges, x), append(s.F, mass/grid.ShellMass(e.problem.Radial, from, x, 1)), 0
	}
	return s
}

// removeCondensate takes a condensate's mass out of the cells, outward from its distance from their origin.
func removeCondensate(cells solution.Snapshot, at, condensate float64) {
	first, onEdge := slices.BinarySearch(cells.Edges, at)
	end := first
	first--
	if onEdge {
		end++
	}
	for condensate > 0 {
		ring := cells.Masses[max(first, 0):min(end, len(cells.Masses))]
		held := floats.Sum(ring)
		if held >= condensate || len(ring) == len(cells.Masses) {
			floats.Scale(max(held-condensate, 0)/held, ring)
			return
		}
		clear(ring)
		condensate, first, end = condensate-held, first-1, end+1
	}
}
