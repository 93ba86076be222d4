// Package equation describes a problem in the terms that the solver works with, and is the one place where the models
// differ. It knows no mesh.
//
// The density is written f = shape·g, where the shape holds the powers with which f is known to be infinite at the
// centre or at a wall. Then g is bounded there, and its flux is J = a·g + b·g^(1+α) + d·g′. In a radial problem the
// shape and the flux also hold the area of the sphere.
package equation

import (
	"math"

	"fpsolve/grid"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/interaction"
)

// Equation is ∂f/∂t = ∂/∂x [−b f (1 + β K f^α) + D ∂/∂x (H² f)] with its initial data, already validated.
type Equation struct {
	Lambda, Diffusion, Alpha, Beta float64

	Drift        func(b, x, y []float64, t float64) error // nil is −λy, with λ > 0 and a centre that is a sink
	Kernel       *interaction.Kernel                      // adds to the drift; it may be nil
	Coefficients func(h2, k, x, y []float64, t float64) error
	Varies       bool    // the drift or the coefficients depend on t
	Stops        []Stop  // from FindStops
	Anticipation float64 // the share of D (H²)′ f that the flux lacks: 0 for Itô, ½ for Stratonovich and 1 for Fick

	PowerLaws     bool // H² and K are those of Core everywhere
	HasFreeEnergy bool

	Mass        float64
	Left, Right float64
	Absorbs     [2]bool
	Ring        bool          // the walls are joined
	Radial      int           // the dimension, or 0 on a line
	Initial     *grid.Measure // from SetInitial
	quantiles   [32]float64   // points that each stand for an equal part of its mass
	Final       float64

	// Center is what the solver measures distances from: a fixed point, or about the consensus point at time 0.
	Center    float64
	Axis      float64           // the fixed centre that the problem's functions take y from
	Weight    *consensus.Weight // nil for a fixed centre
	Minimizer float64
	Folded    bool // all is symmetric about the centre, and only the right half is solved for
	Contracts bool // the mesh shrinks with the linear drift

	// Classifying sets these.
	Rate    float64 // one over the time in which the drift changes the density
	Core    Site    // the centre
	Sites   []*Site // the points, from left to right, that are singular or may hold a peak too sharp for any mesh
	Wanders bool    // there may be other sinks, which move
	Follows bool    // the centre is one of those
	Roams   bool    // a jump or a kink moves in time
	Walls   [2]Wall
	Breaks  []float64 // the x at which the drift, H or K jumps or kinks
}

// Nonlinear reports whether the flux has a term in g^(1+α) with α > 0.
func (e *Equation) Nonlinear() bool { return e.Beta != 0 && e.Alpha > 0 }

// Crowds reports whether that term speeds the drift up, as it does for bosons.
func (e *Equation) Crowds() bool { return e.Beta > 0 && e.Alpha > 0 }

// Gradient reports whether the flux is that of the paper's free energy, but for the motion of the centre.
func (e *Equation) Gradient() bool {
	return e.Drift == nil && e.PowerLaws && !e.Core.Sticky && e.Anticipation*e.Core.Eta == 0
}

// Moves reports whether the centre does.
func (e *Equation) Moves() bool { return e.Weight != nil || e.Follows }

// Leaks reports whether a wall absorbs.
func (e *Equation) Leaks() bool { return e.Absorbs[0] || e.Absorbs[1] }

// Open reports whether mass passes the left or the right end of the part that is solved for. The halves of a symmetric ring
// exchange none.
func (e *Equation) Open(side int) bool {
	if e.Folded {
		return side == 1 && e.Absorbs[1]
	}
	return e.Ring || e.Absorbs[side]
}

// Copies is how many times the part that is solved for stands in the whole.
func (e *Equation) Copies() float64 {
	if e.Folded {
		return 2
	}
	return 1
}

// Span returns the ends of the part that is solved for, as distances from the given centre.
func (e *Equation) Span(center float64) (left, right float64) {
	if e.Folded {
		return e.Mirror(center), e.Right - center
	}
	return e.Left - center, e.Right - center
}

// Mirror is the distance from the given centre of the point that a folded equation is symmetric about.
func (e *Equation) Mirror(center float64) float64 {
	if e.Folded && e.Follows {
		return (e.Left+e.Right)/2 - center
	}
	return 0
}

// Volume is that of the domain.
func (e *Equation) Volume() float64 {
	if e.Radial == 0 {
		return e.Right - e.Left
	}
	return (e.Right*grid.Sphere(e.Radial, e.Right) - e.Left*grid.Sphere(e.Radial, e.Left)) / float64(e.Radial)
}

// Lead is what turns a distance from the given centre into the y of the problem's functions.
func (e *Equation) Lead(center float64) float64 {
	if e.Weight != nil {
		return 0
	}
	return center - e.Axis
}

// OffWalls keeps a moving centre strictly inside, so that both its sides have a length.
func (e *Equation) OffWalls(c float64) float64 {
	gap := 1e-9*(e.Right-e.Left) + 1e-13*math.Abs(c)
	if e.Folded {
		return min(max(c, (e.Left+e.Right)/2+gap), e.Right-gap)
	}
	return min(max(c, e.Left+gap), e.Right-gap)
}

// AtWall reports whether a point leaves no room for a mesh between itself and an end of the part that is solved for.
func (e *Equation) AtWall(x float64) bool {
	return e.near(x, e.Left) || e.near(x, e.Right) || e.Folded && e.near(x, (e.Left+e.Right)/2)
}

// Local is the equation at one point.
type Local struct {
	H2, K float64
	Pull  float64 // the drift toward the left, without the interaction's part
}

// At returns the equation at the distance y from the given centre, with zeros for what is invalid there.
func (e *Equation) At(center, y, t float64) (l Local) {
	v := []float64{0, 0, min(max(center+y, e.Left), e.Right), y + e.Lead(center)}
	if e.Coefficients(v[0:1], v[1:2], v[2:3], v[3:4], t) == nil {
		l.H2, l.K = v[0], v[1]
	}
	if e.Drift == nil {
		l.Pull = e.Lambda * y
	} else if e.Drift(v[0:1], v[2:3], v[3:4], t) == nil {
		l.Pull = -v[0]
	}
	return l
}

// AtCenter reports whether a point of the initial data lies on the centre, but for rounding.
func (e *Equation) AtCenter(x float64) bool { return e.coincide(x, e.Center) }

func (e *Equation) coincide(a, b float64) bool { return math.Abs(a-b) <= 2e-12*(e.Right-e.Left) }

// SetInitial gives the equation its initial data.
func (e *Equation) SetInitial(initial *grid.Measure) {
	e.Initial = initial
	for i := range e.quantiles {
		e.quantiles[i] = initial.Quantile((float64(i) + 0.5) / float64(len(e.quantiles)))
	}
}

// Spread estimates the root mean square distance of the initial mass from a point.
func (e *Equation) Spread(from float64) float64 {
	sum := 0.0
	for _, x := range e.quantiles {
		sum += (x - from) * (x - from)
	}
	return math.Sqrt(sum / float64(len(e.quantiles)))
}
