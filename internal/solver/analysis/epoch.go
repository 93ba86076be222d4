package analysis

import (
	"math"
	"slices"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/model"
)

// Epoch is a span of time in which the singular points and their power laws stay the same. It does not change.
type Epoch struct {
	Model  *model.Model
	From   float64   // the time at which it starts
	Probes []float64 // times at which the coefficients show all that they do
	Region Region
	Kernel *interaction.Kernel // nil without an interaction
	Weight *consensus.Weight   // nil unless the centre is the consensus point

	// Center is what the solver measures distances from: a fixed point, or where a moving one is at first.
	Center      float64
	StartCenter float64 // the consensus point of the initial data; NaN if there is none, or it depends on other equations
	Tails       *Tails  // nil unless tails are carried in logarithms
	Held        bool    // it is a consensus point whose motion is too small to follow
	FollowsSink bool    // the centre goes with a sink of the drift
	Contraction float64 // the rate at which the mesh shrinks toward the centre, or 0
	Rate        float64 // one over the time in which the drift changes the density

	Central  *SingularPoint   // the laws at the centre, whether or not that is among Points
	Points   []*SingularPoint // from left to right
	Walls    [2]Wall
	Breaks   []Break
	Cusps    []Cusp
	Features feature.Map // of the drift, H and K, over the whole run

	MovingSinks bool // there may be further sinks, which move
}

// CenterMoves reports whether the centre is an unknown.
func (e *Epoch) CenterMoves() bool { return e.Weight != nil || e.FollowsSink }

// GradientFlow reports whether the flux is that of the paper's free energy, but for the motion of the centre.
func (e *Epoch) GradientFlow() bool {
	m := e.Model
	return m.Drift == nil && m.Powers != nil && !e.Central.Degenerate && m.Convention*e.Central.Eta == 0
}

// Singular reports whether a coefficient is singular at one of the points.
func (e *Epoch) Singular() bool { return slices.ContainsFunc(e.Points, (*SingularPoint).Singular) }

// Condenses reports whether a point can hold a condensate.
func (e *Epoch) Condenses() bool {
	return slices.ContainsFunc(e.Points, func(p *SingularPoint) bool { return p.Regime != Bounded })
}

// OnlyLumps reports whether motion of the centre keeps a condensate from forming. Without noise at the centre, a point
// mass that moves at the speed w leaves the wake K f^α = w/(λβ|y|), which for α ≤ 1 + Kappa holds any mass within any
// distance. That distance can be far below what any mesh resolves.
func (e *Epoch) OnlyLumps() bool {
	c := e.Central
	return (e.CenterMoves() || e.Held) && c.Degenerate && c.Regime == Advective && e.Model.Alpha <= c.Power+c.Kappa
}

// KeepsPointMass reports whether a point mass at p neither grows nor shrinks.
func (e *Epoch) KeepsPointMass(p *SingularPoint) bool {
	return p.Regime == Bounded && p.Degenerate && (p.Attraction == 0 || p.Power >= 1) && !e.CenterMoves() && !e.MovingSinks
}

// Extent returns the ends of the mesh at the time t, as distances from the given centre. One that contracts starts on the
// support of the initial data.
func (e *Epoch) Extent(center, t float64) (left, right float64) {
	left, right = e.Region.Span(center)
	if e.Contraction == 0 {
		return left, right
	}
	initial, d := e.Model.Initial.Measure, e.Model.Domain
	for _, x := range initial.Jumps() {
		if y := x - center; y > 0 && initial.Between(x, d.Right) == 0 {
			right = min(right, y)
		} else if y < 0 && initial.Between(d.Left, x) == 0 {
			left = max(left, y)
		}
	}
	scale := math.Exp(-e.Contraction * t)
	return left * scale, right * scale
}

// Following returns the epoch with its centre on a sink that moves. At the time t that is at x, and has the drift's power
// law of the given point.
func (e *Epoch) Following(x, t float64, sink *SingularPoint) *Epoch {
	f := *e
	f.Center, f.FollowsSink, f.Breaks = x, true, nil
	f.Cusps = slices.DeleteFunc(slices.Clone(e.Cusps), func(c Cusp) bool { return c.Central })
	f.Region.Plane = e.Model.Domain.Middle()
	f.Central = measurePoint(&f, 0, t, &powerLaw{sink.Power, sink.Attraction})
	if f.Kernel == nil && sink.Power > 0 {
		f.Central.DriftLawWithin = HalfDigits * e.Model.Domain.ScaleAt(x)
	}
	f.Points = []*SingularPoint{f.Central}
	return &f
}

// TransientPoint describes a sink that is at the distance at from the centre for the moment. H and K are regular there, and
// the drift toward it is l.Advection·r^power at the distance r.
func (e *Epoch) TransientPoint(at float64, l model.Local, power float64) *SingularPoint {
	return newSingularPoint(e, at, powerLaw{0, l.H2}, powerLaw{0, l.K}, powerLaw{power, l.Advection})
}
