package semidiscrete

import (
	"math"
	"slices"
	"sort"

	"fpsolve/internal/root"
	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// Project moves an equation to a grid, and returns the unknowns of the initial data there.
func Project(q *Equation, g Grid) []float64 {
	q.SetGrid(g)
	m, region := q.Epoch.Model, &q.Epoch.Region
	unknowns := make([]float64, q.Unknowns())
	masses, _ := q.Split(unknowns)
	edges := g.Cells.Edges
	if region.Reduced { // the other half, so that its point masses stay there
		edges = slices.Concat([]float64{m.Domain.Left - g.Origin}, edges)
	}
	all := m.Initial.Measure.CellMasses(g.Origin, edges)
	copy(masses, all[len(all)-len(masses):])
	for _, atom := range m.Initial.Measure.PointMasses() {
		sharePointMass(masses, g.Cells, atom.X-g.Origin, atom.Mass)
	}
	floats.Scale(m.Mass/region.Copies()/floats.SumCompensated(masses), masses)
	if q.Tails != nil {
		q.Tails.start(q.Point(unknowns, 0))
	}
	return unknowns
}

// sharePointMass moves part of one at y to the next nearest cell, so that its mean position is kept.
func sharePointMass(masses []float64, c *profile.Cells, y, mass float64) {
	i := sort.SearchFloat64s(c.Edges, y) - 1
	if i < 0 || slices.Contains(c.Core, i) || min(y-c.Edges[i], c.Edges[i+1]-y) <= 2e-13*math.Abs(y) {
		return
	}
	other := i + 1
	if y < c.Middle(i) {
		other = i - 1
	}
	if other >= 0 && other < len(masses) {
		moved := mass * (y - c.Middle(i)) / (c.Middle(other) - c.Middle(i))
		masses[i] -= moved
		masses[other] += moved
	}
}

// Recenter moves an equation's grid at the time t to the consensus point of a density that stays where it is, and returns
// the unknowns there. onto moves the equation to a grid, and gives that density's unknowns on it.
func Recenter(q *Equation, t float64, onto func(Grid) []float64) (unknowns []float64, err error) {
	first, region := q.Grid, &q.Epoch.Region
	offsetAt := func(origin float64) float64 {
		var center float64
		if err == nil {
			unknowns = onto(q.NewGrid(first.movedTo(origin, region), origin, t, first.Fitted))
			center, err = q.Center.Locate(unknowns, t)
		}
		if err != nil {
			return 0
		}
		return region.Inside(center) - origin
	}
	center, offset, tol := first.Origin, offsetAt(first.Origin), 1e-13*region.Domain.ScaleAt(first.Origin)
	for stride := 1.0; math.Abs(offset) > tol && stride < 1e15; stride *= 1.5 {
		next := region.Inside(center + stride*offset)
		nextOffset := offsetAt(next)
		if nextOffset*offset < 0 {
			if found, failed := root.Find(offsetAt, center, next, tol); failed == nil {
				offsetAt(found)
			}
			break
		}
		center, offset = next, nextOffset
	}
	return unknowns, err
}
