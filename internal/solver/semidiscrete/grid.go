package semidiscrete

import (
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
)

// Grid is a mesh as it lies in the domain and moves in time. It does not change.
type Grid struct {
	Cells  *profile.Cells // at distances from Origin
	Origin float64        // the centre at the time Built
	Built  float64
	// Fitted says that the singular points are faces, so that the cells there may hold point masses. Such a grid goes
	// wherever the centre does.
	Fitted bool
	Motion mesh.Motion
}

// NewGrid places a mesh about an origin at the time t.
func (q *Equation) NewGrid(m mesh.Mesh, origin, t float64, fitted bool) Grid {
	e, shape := q.Epoch, q.Epoch.Shape(origin)
	var singular []float64
	if fitted {
		for _, p := range e.Points {
			singular = append(singular, p.At)
		}
	}
	var segments []int
	if q.options.HighOrder {
		segments = slices.Concat(m.Breaks, aroundPoles(m, shape, singular), steepShells(m, origin, e.Model.Domain.Radial))
		slices.Sort(segments)
		segments = slices.Compact(segments)
	}
	g := Grid{Cells: profile.NewCells(m, shape, segments, singular), Origin: origin, Built: t, Fitted: fitted, Motion: m.AtRest()}
	if e.Contraction > 0 {
		g.Motion = m.Contracting(e.Contraction)
	} else if fitted && e.CenterMoves() {
		g.Motion = m.Following()
	}
	return g
}

// aroundPoles returns the faces that set apart the cells at a pole or at a point mass, which are like none of their neighbours.
func aroundPoles(m mesh.Mesh, shape analysis.Shape, singular []float64) (faces []int) {
	for _, j := range m.Breaks {
		at := m.Edges[j]
		if slices.Contains(singular, at) || slices.ContainsFunc(shape, func(p analysis.Pole) bool { return p.At == at && p.Cusp != 0 }) {
			faces = append(faces, max(j-1, 0), min(j+1, m.Cells()))
		}
	}
	return faces
}

// Map places the mesh at the time t, when the centre has moved by shift.
func (g *Grid) Map(shift, t float64) mesh.Map { return g.Motion.Map(shift, t-g.Built) }

// movedTo returns the mesh about another origin, as it lies when the centre has gone there.
func (g *Grid) movedTo(origin float64, region *analysis.Region) mesh.Mesh {
	m, placed := g.Cells.Mesh, g.Map(origin-g.Origin, g.Built)
	edges := make([]float64, len(m.Edges))
	for j, at := range m.Edges {
		edges[j] = placed.Y(at)
	}
	edges[0], edges[m.Cells()] = region.Span(origin)
	return mesh.Mesh{Edges: edges, Breaks: m.Breaks}
}

// SameGrid returns the equation's cells as they lie when the centre has gone to origin, for its present epoch and the time t.
func (q *Equation) SameGrid(origin, t float64) Grid {
	return q.NewGrid(q.Grid.movedTo(origin, &q.Epoch.Region), origin, t, q.Grid.Fitted)
}
