package fp

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/solver/refine"

	"gonum.org/v1/gonum/floats"
)

func profileOf(s refine.Snapshot, t float64, points []float64) Profile {
	p := Profile{T: t, X: slices.Clone(points)}
	for _, f := range s.At {
		p.F, p.FError = append(p.F, f.Value), append(p.FError, f.Error)
	}
	return p
}

// snapshot turns cells about the centre into averages over x. Cells too narrow for a float64 there are joined.
func (e *prepared) snapshot(cells refine.Snapshot, row *Row, parts []refine.Part) Snapshot {
	left, right := e.Domain[0], e.Domain[1]
	s := Snapshot{T: row.T, Center: row.Center, Condensate: row.Condensate, Edges: append(make([]float64, 0, len(cells.Edges)), left), F: cells.Masses[:0]}
	if e.equation.Drift == nil {
		removeCondensate(cells, 0, row.Condensate)
	}
	for _, part := range parts {
		if removeCondensate(cells, part.X-cells.Origin, part.Value); part.Value > 0 {
			k := slices.IndexFunc(s.Condensates, func(c grid.PointMass) bool { return c.X == e.place(part.X) })
			if k < 0 { // only the seam of a ring has two parts
				k, s.Condensates = len(s.Condensates), append(s.Condensates, grid.PointMass{X: e.place(part.X)})
			}
			s.Condensates[k].Mass += part.Value
		}
	}
	slices.SortFunc(s.Condensates, func(a, b grid.PointMass) int { return cmp.Compare(a.X, b.X) })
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
		s.Edges, s.F, mass = append(s.Edges, x), append(s.F, mass/grid.ShellMass(e.Radial, from, x, 1)), 0
	}
	return s
}

// removeCondensate takes a condensate's mass out of the cells, outward from its distance from their origin.
func removeCondensate(cells refine.Snapshot, at, condensate float64) {
	first, onEdge := slices.BinarySearch(cells.Edges, at)
	end := first
	if first--; onEdge {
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
