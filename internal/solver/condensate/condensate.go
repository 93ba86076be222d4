// Package condensate tells from a density whether it has blown up, and how much of its mass is a point mass.
//
// Both come from the excess: the mass in a small ball about a sink, less that of the steepest profile that has no point
// mass. The ball shrinks with the tolerance, and depends on nothing later than the density itself.
package condensate

import (
	"math"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"
)

// Gauge measures the condensate at one site of an equation.
type Gauge struct {
	*equation.Site
	Equation *equation.Equation
	Number   int     // of the site, and of its focus in a mesh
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
	equation.Place
	Speed float64
	Field interface{ Push(y float64) float64 } // the interaction's velocity
}

// Radius is that of a ball which the noise crosses in a negligible part of the time t; 0 if none reaches the site.
func (g *Gauge) Radius(t float64) float64 { return g.Blur(0.1 * g.Tol * g.age(t)) }

// age is the time t, kept between the shortest that matters and that in which the density settles.
func (g *Gauge) age(t float64) float64 { return min(max(t, g.Earliest), 1/g.Rate()) }

// Depth is the width that the cells at the site may have under a condensate. They push the critical profile outward by about
// that much, which matters most where the drift does not vanish at the site.
func (g *Gauge) Depth(t float64) float64 {
	radius, share := g.Radius(t), 1.0/8
	if g.Regime == equation.Diffusive && g.Power < 1 {
		inBall := g.CriticalShare(radius / g.Blur(g.age(t))) // of the mass that the noise has been able to reach
		share = min(share, math.Pow(g.Tol/inBall, 1/g.Influence())/8)
	}
	return share * radius
}

// Read measures a density. Its Excess is −Inf where there can be no condensate.
func (g *Gauge) Read(s State) (Reading, error) {
	switch {
	case len(s.Singularities) == 0 || g.Regime == equation.Bounded:
		return Reading{Excess: math.Inf(-1)}, nil
	case g.Regime != equation.Diffusive:
		return g.overTrail(s), nil
	}
	radius := g.Radius(s.T)
	if reach := g.Reach(s); reach > radius {
		return g.overBoth(s, reach)
	}
	return g.overCriticalProfile(s, radius)
}

// Reach is the radius of the least ball that the mesh can measure.
func (g *Gauge) Reach(s State) (reach float64) {
	for _, side := range sides {
		reach = max(reach, g.edge(s, side, 2))
	}
	return reach
}

// Hides reports whether the cells at the site hold a peak that may be a condensate, or has been taken for one, and are
// too wide to tell.
func (g *Gauge) Hides(s State, taken bool) bool {
	return g.Regime == equation.Diffusive && (taken || s.PointMass(&s.Singularities[g.Number]) > 0) && g.Reach(s) > 8*g.Depth(s.T)
}

// Expels reports whether the drift leads away from the site on a side, and the nonlinear term acts there.
func (g *Gauge) Expels(s State) bool {
	for _, side := range sides {
		if r := g.edge(s, side, 8); r > 0 {
			if l, err := g.near(s, side, r); err == nil && l.Pull < 0 && l.K > 0 {
				return true
			}
		}
	}
	return false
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

// collapsed reports whether the drift is about to take the innermost cell of a radial problem to infinity. In many dimensions
// its density grows by many orders before its mass shows in the ball.
func (g *Gauge) collapsed(s State) bool {
	if e := g.Equation; e.Radial == 0 || e.Center+g.At != 0 || g.Regime != equation.Advective || g.Fixed {
		return false
	}
	_, left := g.Collapse(s.Edges[1], s.Mean(0))
	return left <= 0.1*g.Tol*s.T
}

// BlownUp reports whether a state and its reading show a condensate.
func (g *Gauge) BlownUp(r Reading, s State) bool {
	switch e, t := g.Equation, s.T; {
	case e.Trails(): // the mesh stops short of the lump
		return r.Excess > g.Tol*e.Mass && r.Left <= min(t, e.Final-t)
	case !math.IsNaN(g.Arrival):
		return t >= g.Arrival
	case g.Regime == equation.Arriving: // the mesh has thin tails where the solution has none
		return r.Excess > g.Tol*e.Mass
	case g.Fixed: // the mesh may hold no greater density
		return r.Excess > 0 && r.Left <= 0.1*max(t, g.Earliest)
	default:
		return r.Excess > 0 && r.Left <= math.Sqrt(g.Tol)*max(t, g.Earliest) || g.collapsed(s)
	}
}

// edge returns the distance from the site of the edge that lies so many cells to one side; it is not above 0 if there is none.
func (g *Gauge) edge(s State, side float64, cells int) float64 {
	j := min(max(s.Singularities[g.Number].Mid+int(side)*cells, 0), s.Cells.Cells())
	return side * (s.Y(s.Edges[j]) - g.At)
}

var sides = [2]float64{-1, 1}

// mirrored is the number of copies of one side: 2 for the middle of a symmetric problem.
func (g *Gauge) mirrored(s State) float64 {
	if g.Equation.Folded && s.Singularities[g.Number].Mid == 0 {
		return 2
	}
	return 1
}

// near returns the equation at the distance r to one side, with its pull toward the site.
func (g *Gauge) near(s State, side, r float64) (equation.Local, error) {
	l, err := g.Equation.Near(&g.terms, g.At+side*r, s.Place)
	l.Pull = side * (l.Pull - s.Field.Push(g.At+side*r))
	return l, err
}

func (g *Gauge) overCriticalProfile(s State, radius float64) (r Reading, err error) {
	share := 1.0
	if e := g.Equation; !e.PowerLaws || e.Drift != nil {
		share = g.Probe()
	}
	for _, side := range sides {
		radius := min(radius, g.edge(s, side, s.Cells.Cells()))
		if radius <= 0 {
			continue
		}
		local, err := g.near(s, side, share*radius)
		if err != nil {
			return r, err
		}
		if share != 1 {
			local = g.Extend(local, 1/share)
		}
		mass := g.mirrored(s) * s.Within(&s.Singularities[g.Number], g.At+side*radius)
		r.Ball, r.Excess = r.Ball+mass, r.Excess+mass-g.mirrored(s)*g.CriticalMass(radius, local)
	}
	return r, nil
}

// overTrail subtracts the profile that carries a constant flux in through the ball's surface. About a fixed site each
// side stands by itself, as no noise joins them.
func (g *Gauge) overTrail(s State) Reading {
	const cells = 8
	r := Reading{Left: math.Inf(1)}
	for _, side := range sides {
		radius := g.edge(s, side, min(cells, max(s.Cells.Cells()/16, 2)))
		if radius <= 0 {
			continue
		}
		y, copies := g.At+side*radius, g.mirrored(s)
		mass, shape := s.Within(&s.Singularities[g.Number], y), s.Shape.At(y)
		r.Ball += copies * mass
		if local, _ := g.near(s, side, radius); local.K == 0 && (g.Regime == equation.Advective || g.Regime == equation.Diffusive) {
			continue
		}
		excess := copies * (mass - shape*g.TrailMass(radius, s.Density(y)/shape, side*s.Speed))
		if _, left := g.Collapse(radius, mass/s.Shape.Between(min(y, g.At), max(y, g.At))); excess > 0 {
			r.Left = min(r.Left, left)
		}
		if excess > 0 || s.Speed != 0 {
			r.Excess += excess
		}
	}
	if g.Regime == equation.Absorbing {
		r.Left = 0
	}
	return r
}
