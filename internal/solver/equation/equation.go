// Package equation describes a problem in the terms that the solver works with, and is the one place where the models
// differ. It knows no mesh.
//
// The density is written f = shape·g, where the shape holds the powers with which f is known to be infinite at the
// centre or at a wall. Then g is bounded there, and its flux is J = a·g + b·g^(1+α) + d·g′.
package equation

import (
	"math"

	"fpsolve/grid"
	"fpsolve/internal/solver/consensus"
)

// Equation is ∂f/∂t = ∂/∂x [λ y f (1 + β K f^α) + D ∂/∂x (H² f)] with its initial data, already validated.
type Equation struct {
	Lambda, Diffusion, Alpha, Beta float64
	Coefficients                   func(h2, k, x, y []float64) error
	PowerLaws                      bool // H² and K are those of Core everywhere
	HasFreeEnergy                  bool

	Mass        float64
	Left, Right float64
	Initial     *grid.Measure
	Final       float64

	Center    float64           // the fixed centre, or about the consensus point at time 0
	Weight    *consensus.Weight // nil for a fixed centre
	Minimizer float64

	// Classify sets these.
	Core   Core
	Walls  [2]Wall
	Breaks []float64 // the x at which H or K jumps or kinks
	Folded bool      // all is symmetric about the centre, and only the right half is solved for
}

// Nonlinear reports whether the flux has a term in g^(1+α) with α > 0.
func (e *Equation) Nonlinear() bool { return e.Beta > 0 && e.Alpha > 0 }

// Gradient reports whether the flux is that of a free energy, but for the motion of the centre.
func (e *Equation) Gradient() bool { return e.PowerLaws && !e.Core.Sticky }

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
		return 0, e.Right - center
	}
	return e.Left - center, e.Right - center
}

// OffWalls keeps a moving centre strictly inside, so that both its sides have a length.
func (e *Equation) OffWalls(c float64) float64 {
	gap := 1e-9*(e.Right-e.Left) + 1e-13*math.Abs(c)
	return min(max(c, e.Left+gap), e.Right-gap)
}

// CoefficientsAt returns H² and K at the distance y from the given centre, or zeros where they are invalid.
func (e *Equation) CoefficientsAt(center, y float64) (h2, k float64) {
	v := []float64{0, 0, min(max(center+y, e.Left), e.Right), y}
	if e.Coefficients(v[0:1], v[1:2], v[2:3], v[3:4]) != nil {
		return 0, 0
	}
	return v[0], v[1]
}

// AtCenter reports whether a point of the initial data lies on the centre, but for rounding.
func (e *Equation) AtCenter(x float64) bool { return math.Abs(x-e.Center) <= 2e-12*(e.Right-e.Left) }

// PointMassAtCenter is the part of the initial data that is a condensate already.
func (e *Equation) PointMassAtCenter() float64 {
	mass := 0.0
	for _, atom := range e.Initial.PointMasses() {
		if e.AtCenter(atom.X) {
			mass += e.Mass * atom.Mass
		}
	}
	return mass
}

// Spread estimates the root mean square distance of the initial mass from a point.
func (e *Equation) Spread(from float64) float64 {
	const quantiles = 32
	sum := 0.0
	for i := range quantiles {
		d := e.Initial.Quantile((float64(i)+0.5)/quantiles) - from
		sum += d * d
	}
	return math.Sqrt(sum / quantiles)
}
