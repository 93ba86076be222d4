// Package condensate tells from a density whether it has blown up, and how much of its mass is a point mass.
//
// Both come from the excess: the mass in a small ball about a singular point, less that of the steepest profile that has no
// point mass. The ball shrinks with the tolerance, and depends on nothing later than the density itself.
package condensate

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/terms"
)

// Estimator measures the condensate at one singular point.
type Estimator struct {
	Point *analysis.SingularPoint
	Kept  float64 // a point mass that nothing acts on, from the data or from an earlier epoch. No reading shows it.

	epoch     *analysis.Epoch
	number    int     // of the point, in the epoch and in a fitted grid
	tol       float64 // the relative error that the size of the ball may cause
	earliest  float64 // the shortest time that matters
	fixedMesh bool    // it does not follow the solution, so that it may be too coarse for the ball
	terms     terms.Terms
}

// Reading is the excess.
type Reading struct {
	Excess float64
	Ball   float64 // the mass that it is part of
	// Remaining is the time in which the drift alone takes the ball's density to infinity; 0 where noise decides.
	Remaining float64
}

var sides = [2]float64{-1, 1}

// Radius is that of a ball which the noise crosses in a negligible part of the time t; 0 if none reaches the point.
func (e *Estimator) Radius(t float64) float64 { return e.Point.DiffusionLength(0.1 * e.tol * e.age(t)) }

// age is the time t, kept between the shortest that matters and that in which the density settles.
func (e *Estimator) age(t float64) float64 {
	return min(max(t, e.earliest), 1/e.Point.RelaxationRate())
}

// CellWidth is that which the cells at the point may have under a condensate. They push the critical profile outward by about
// that much, which matters most where the drift does not vanish at the point.
func (e *Estimator) CellWidth(t float64) float64 {
	p, radius, share := e.Point, e.Radius(t), 1.0/8
	if p.Regime == analysis.Diffusive && p.Power < 1 {
		inBall := p.CriticalShare(radius / p.DiffusionLength(e.age(t))) // of the mass that the noise has been able to reach
		share = min(share, math.Pow(e.tol/inBall, 1/p.InfluenceExponent())/8)
	}
	return share * radius
}

// Read measures a density. Its Excess is −Inf where there can be no condensate.
func (e *Estimator) Read(s *semidiscrete.State) (Reading, error) {
	switch {
	case len(s.Profile.Singularities) == 0 || e.Point.Regime == analysis.Bounded:
		return Reading{Excess: math.Inf(-1)}, nil
	case e.Point.Regime != analysis.Diffusive:
		return e.overInflow(s), nil
	}
	radius, least := e.Radius(s.Place.T), e.LeastRadius(s)
	if least <= radius {
		return e.overCriticalProfile(s, radius)
	}
	// The noise does not cross so large a ball, and a flat density can fill it.
	r, err := e.overCriticalProfile(s, least)
	if r.Excess > 0 {
		inflow := e.overInflow(s)
		r.Excess, r.Remaining = min(r.Excess, inflow.Excess), inflow.Remaining
	}
	return r, err
}

// LeastRadius is that of the smallest ball that the mesh can measure.
func (e *Estimator) LeastRadius(s *semidiscrete.State) float64 {
	return max(0, e.face(s, -1, 2), e.face(s, 1, 2))
}

// Repels reports whether the drift leads away from the point on a side, and the nonlinear term acts there.
func (e *Estimator) Repels(s *semidiscrete.State) bool {
	for _, side := range sides {
		if r := e.face(s, side, 8); r > 0 {
			if l, err := e.local(s, side, r); err == nil && l.Advection < 0 && l.K > 0 {
				return true
			}
		}
	}
	return false
}

// showsCondensate reports whether a state and its reading do.
func (e *Estimator) showsCondensate(r Reading, s *semidiscrete.State) bool {
	switch m, t := e.epoch.Model, s.Place.T; {
	case !math.IsNaN(e.Point.Arrival):
		return t >= e.Point.Arrival
	case e.Point.Regime == analysis.Arriving: // the mesh has thin tails where the solution has none
		return r.Excess > e.tol*m.Mass
	case e.fixedMesh: // it may hold no greater density
		return r.Excess > 0 && r.Remaining <= 0.1*max(t, e.earliest)
	default:
		return r.Excess > 0 && r.Remaining <= math.Sqrt(e.tol)*max(t, e.earliest) || e.originCollapses(s)
	}
}

// originCollapses reports whether the drift is about to take the innermost cell of a radial problem to infinity. In many
// dimensions its density grows by many orders before its mass shows in the ball.
func (e *Estimator) originCollapses(s *semidiscrete.State) bool {
	if !e.epoch.Model.Domain.IsOrigin(e.epoch.Center+e.Point.At) || e.Point.Regime != analysis.Advective {
		return false
	}
	_, remaining := e.Point.Collapse(s.Profile.Edges[1], s.Profile.Mean(0))
	return remaining <= 0.1*e.tol*s.Place.T
}

func (e *Estimator) singularity(s *semidiscrete.State) *profile.Singularity {
	return &s.Profile.Singularities[e.number]
}

// face returns the distance from the point of the face that lies so many cells to one side; it is not above 0 if there is none.
func (e *Estimator) face(s *semidiscrete.State, side float64, cells int) float64 {
	p := s.Profile
	j := min(max(e.singularity(s).Mid+int(side)*cells, 0), len(p.Mass))
	return side * (p.Y(p.Edges[j]) - e.Point.At)
}

// copies is the number of those of one side: 2 for the middle of a symmetry-reduced problem.
func (e *Estimator) copies(s *semidiscrete.State) float64 {
	if e.epoch.Region.Reduced && e.singularity(s).Mid == 0 {
		return 2
	}
	return 1
}

// local returns the coefficients at the distance r to one side, with the whole drift toward the point as Advection.
func (e *Estimator) local(s *semidiscrete.State, side, r float64) (model.Local, error) {
	y := e.Point.At + side*r
	l, err := e.terms.Local(e.epoch, y, s.Place)
	l.Advection = side * (l.Advection - s.InteractionAt(y))
	return l, err
}

// overCriticalProfile subtracts the steady state of zero flux that is infinite at the point.
func (e *Estimator) overCriticalProfile(s *semidiscrete.State, radius float64) (r Reading, err error) {
	node := 1.0
	if m := e.epoch.Model; m.Powers == nil || m.Drift != nil {
		node = e.Point.QuadratureNode()
	}
	for _, side := range sides {
		radius := min(radius, e.face(s, side, len(s.Profile.Mass)))
		if radius <= 0 {
			continue
		}
		local, err := e.local(s, side, node*radius)
		if err != nil {
			return r, err
		}
		if node != 1 {
			local = e.Point.Extend(local, 1/node)
		}
		mass := e.copies(s) * s.Profile.Within(e.singularity(s), e.Point.At+side*radius)
		r.Ball += mass
		r.Excess = r.Excess + mass - e.copies(s)*e.Point.CriticalMass(radius, local)
	}
	return r, nil
}

// overInflow subtracts the profile that carries a constant flux in through the ball's surface. About a fixed point each
// side stands by itself, as no noise joins them.
func (e *Estimator) overInflow(s *semidiscrete.State) Reading {
	const cells = 8
	p, point := s.Profile, e.Point
	needsK := point.Regime == analysis.Advective || point.Regime == analysis.Diffusive
	r := Reading{Remaining: math.Inf(1)}
	for _, side := range sides {
		radius := e.face(s, side, min(cells, max(len(p.Mass)/16, 2)))
		if radius <= 0 {
			continue
		}
		y := point.At + side*radius
		mass, shape := p.Within(e.singularity(s), y), p.Shape.At(y)
		r.Ball += e.copies(s) * mass
		if local, _ := e.local(s, side, radius); needsK && local.K == 0 {
			continue
		}
		excess := e.copies(s) * (mass - shape*point.InflowMass(radius, p.Density(y)/shape, side*s.Speed))
		if excess > 0 {
			_, remaining := point.Collapse(radius, mass/p.Shape.Between(min(y, point.At), max(y, point.At)))
			r.Remaining = min(r.Remaining, remaining)
		}
		if excess > 0 || s.Speed != 0 {
			r.Excess += excess
		}
	}
	if point.Regime == analysis.Absorbing {
		r.Remaining = 0
	}
	return r
}
