package semidiscrete

import (
	"math"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/flux"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/model"
)

// steepShells returns the faces of the cells over which the spheres' area grows too much for a polynomial.
func steepShells(m mesh.Mesh, origin float64, dimension int) (faces []int) {
	// The logarithm of the greatest ratio of areas in a cell. Much above 1 the stencils are unstable where the drift rules.
	const steepest = 0.9
	for i := 0; dimension > 0 && i < m.Cells(); i++ {
		width, radius := m.Edges[i+1]-m.Edges[i], origin+(m.Edges[i]+m.Edges[i+1])/2
		if float64(dimension-1)*math.Log1p(width/radius) > steepest {
			faces = append(faces, i, i+1)
		}
	}
	return faces
}

// regularAtOrigin reports whether the density of a radial problem is a + b·r² near the origin, where no stencil serves.
func regularAtOrigin(e *analysis.Epoch) bool { return e.Model.Domain.HasOrigin() && e.Central.Eta == 0 }

// meanSquare is that of the radius in a shell of d dimensions.
func meanSquare(inner, outer, d float64) float64 {
	ratio := math.Log1p((inner - outer) / outer)
	return outer * outer * d / (d + 2) * math.Expm1((d+2)*ratio) / math.Expm1(d*ratio)
}

// setMetricError tells the flux how to count the errors that the growth of the spheres causes. The two slices are scratch,
// with a value for each face.
func setMetricError(o *flux.Operator, e *analysis.Epoch, g *Grid, radii, squares []float64) {
	cells, d := g.Cells, float64(e.Model.Domain.Radial)
	if g.Origin == 0 {
		d -= e.Central.Cusp
	}
	for j, y := range cells.Edges {
		radii[j] = g.Origin + y
	}
	for i := range cells.Cells() {
		squares[i] = meanSquare(radii[i], radii[i+1], d)
	}
	exempt := slices.Clone(cells.Breaks)
	for _, i := range cells.Core { // a point mass is no slope
		exempt = append(exempt, i, i+1)
	}
	lowOrder := 0.1
	if regularAtOrigin(e) {
		lowOrder = min(0.003*d, lowOrder) // what is left adds up over about d cells
	}
	o.SetMetricError(cells.Capacity, radii, squares[:cells.Cells()], lowOrder, exempt)
}

// Underflow is the least radius of a ball about the origin whose volume, and whose mass at the initial peak, a float64 holds
// safely. It is 0 on a line.
type Underflow float64

// UnderflowOf returns that of a model.
func UnderflowOf(m *model.Model) Underflow {
	d := m.Domain.Radial
	if d == 0 {
		return 0
	}
	density := min(m.Initial.Measure.Peak()*min(m.Mass, 1), 1)
	return Underflow(math.Exp((-620 - math.Log(density) - math.Log(grid.Sphere(d, 1))) / float64(d)))
}

// LeastWidth is that of a cell at the radius r which keeps the innermost cell from being smaller than that ball.
func (u Underflow) LeastWidth(r float64) float64 {
	if u == 0 {
		return 0
	}
	return float64(u) / (1 + math.Abs(r)/float64(u))
}
