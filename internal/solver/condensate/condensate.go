// Package condensate tells from a density whether it has blown up, and how much of its mass is a point mass.
//
// Both come from the excess: the mass in a small ball about the centre, less that of the steepest profile that has no
// point mass. The ball shrinks with the tolerance, and depends on nothing later than the density itself.
package condensate

import (
	"math"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"
)

// Gauge measures the condensate of one equation.
type Gauge struct {
	*equation.Equation
	Tol      float64 // the relative error that the size of the ball may cause
	Earliest float64 // the shortest time that matters
	Fixed    bool    // the mesh does not follow the solution, so that it may be too coarse for the ball

	terms equation.Terms
}

// Reading is the excess.
type Reading struct {
	Excess float64
	Ball   float64 // the mass that it is part of
	// Left is the time in which the drift alone takes the ball's density to infinity; 0 where noise decides.
	Left float64
}

// State is a density at a time, with the centre and its speed.
type State struct {
	*profile.Profile
	T, Center, Speed float64
}

// Radius is that of a ball which the noise crosses in a negligible part of the time t; 0 if none reaches the centre.
func (g *Gauge) Radius(t float64) float64 {
	return g.Blur(0.1 * g.Tol * min(max(t, g.Earliest), 1/g.Lambda))
}

// Read measures a density. Its Excess is −Inf where there can be no condensate.
func (g *Gauge) Read(s State) (Reading, error) {
	switch {
	case len(s.Core) == 0 || g.Core.Regime == equation.Bounded:
		return Reading{Excess: math.Inf(-1)}, nil
	case g.Core.Regime != equation.Diffusive:
		return g.overTrail(s), nil
	}
	radius := g.Radius(s.T)
	if reach := coreReach(s); reach > radius {
		return g.overBoth(s, reach)
	}
	return g.overCriticalProfile(s, radius)
}

// coreReach is the radius of the least ball that the mesh can measure.
func coreReach(s State) (reach float64) {
	for _, side := range sides {
		if y, exists := edge(s, side, 2); exists {
			reach = max(reach, math.Abs(y))
		}
	}
	return reach
}

// Hides reports whether the cells at the centre hold a peak that may be a condensate, and are too wide to tell.
func (g *Gauge) Hides(s State) bool {
	return g.Core.Regime == equation.Diffusive && s.Point() > 0 && coreReach(s) > g.Radius(s.T)
}

// overBoth is the rough excess in a ball that the noise does not cross, and that a flat density can fill.
func (g *Gauge) overBoth(s State, radius float64) (Reading, error) {
	r, err := g.overCriticalProfile(s, radius)
	if r.Excess > 0 {
		trail := g.overTrail(s)
		r.Excess, r.Left = min(r.Excess, trail.Excess), trail.Left
	}
	return r, err
}

// BlownUp reports whether a reading at the time t shows a condensate.
func (g *Gauge) BlownUp(r Reading, t float64) bool {
	switch {
	case g.Trails(): // the mesh stops short of the lump
		return r.Excess > g.Tol*g.Mass && r.Left <= min(t, g.Final-t)
	case g.Fixed: // the mesh may hold no greater density
		return r.Excess > 0 && r.Left <= 0.1*max(t, g.Earliest)
	}
	return r.Excess > 0 && r.Left <= math.Sqrt(g.Tol)*max(t, g.Earliest)
}

// edge returns the distance of the edge that lies so many cells from the centre on one side, and whether there is one.
func edge(s State, side float64, cells int) (y float64, exists bool) {
	j := min(max(s.Mid+int(side)*cells, 0), s.Cells.Cells())
	y = s.Y(s.Edges[j])
	return y, y*side > 0
}

var sides = [2]float64{-1, 1}

func (g *Gauge) overCriticalProfile(s State, radius float64) (r Reading, err error) {
	for _, side := range sides {
		wall, exists := edge(s, side, s.Cells.Cells())
		if !exists {
			continue
		}
		y := side * min(radius, math.Abs(wall))
		h2, k, err := g.Near(&g.terms, s.Center, y)
		if err != nil {
			return r, err
		}
		mass := g.Copies() * s.Within(y)
		r.Ball, r.Excess = r.Ball+mass, r.Excess+mass-g.Copies()*g.CriticalMass(math.Abs(y), h2, k)
	}
	return r, nil
}

// overTrail subtracts the profile that carries a constant flux in through the ball's surface. About a fixed centre each
// side stands by itself, as no noise joins them.
func (g *Gauge) overTrail(s State) Reading {
	const cells = 8
	r := Reading{Left: math.Inf(1)}
	for _, side := range sides {
		y, exists := edge(s, side, min(cells, max(s.Cells.Cells()/16, 2)))
		if !exists {
			continue
		}
		radius, mass, shape := math.Abs(y), g.Copies()*s.Within(y), s.Shape.At(y)
		r.Ball += mass
		if _, k, _ := g.Near(&g.terms, s.Center, y); k == 0 && g.Core.Regime != equation.Absorbing {
			continue
		}
		excess := mass - g.Copies()*shape*g.TrailMass(radius, s.Density(y)/shape, side*s.Speed)
		if _, left := g.Collapse(g.Crowding(radius, s.Within(y)/s.Shape.Between(min(y, 0), max(y, 0)))); excess > 0 {
			r.Left = min(r.Left, left)
		}
		if excess > 0 || s.Speed != 0 {
			r.Excess += excess
		}
	}
	if g.Core.Regime == equation.Absorbing {
		r.Left = 0
	}
	return r
}
