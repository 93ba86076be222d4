// Package model is the solver's description of a problem. Nothing in it changes during a solve.
package model

import (
	"math"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/interaction"
)

// Model is ∂f/∂t = ∂J/∂x with J = −b f (1 + β K f^α) + D ∂/∂x (H² f), and its initial data, already validated.
type Model struct {
	Lambda, Diffusion, Alpha, Beta float64

	// Drift sets b without the interaction's part. nil is −λy, with λ > 0 and a centre that mass cannot leave through a wall.
	Drift        func(b, x, y []float64, t float64) error
	Interaction  func(k, x, z []float64) error // adds ∫ k(x, z) f(z) dz to b; it may be nil
	KernelKnown  interaction.Known
	Coefficients func(h2, k, x, y []float64, t float64) error
	Powers       *Powers // nil unless H and K are known to be powers of |y|
	Varies       bool    // the drift, the coefficients or γ depend on t
	// Convention is the share of D (H²)′ f that the flux lacks: 0 for Itô, ½ for Stratonovich and 1 for Fick.
	Convention    float64
	HasFreeEnergy bool

	Structure     feature.Structure // of the functions that are formulas; the others are sampled
	Breaks, Stops []float64         // the x and t at which the caller has declared a feature

	Domain  Domain
	Mass    float64
	Initial *Initial
	Final   float64 // the final time

	Objective   func(dst, x []float64) // F, which makes the centre the consensus point; nil for a fixed centre
	Gamma       float64
	GammaAt     func(t float64) (float64, error) // takes its place if it is not nil
	FixedCenter float64                          // the point that y is measured from, without an objective
	Minimizer   float64                          // x* in V
}

// Powers says that H² = |y|^(2·Eta) and K = |y|^Kappa everywhere.
type Powers struct{ Eta, Kappa float64 }

// WithFixedCenter returns a copy whose centre stays at c.
func (m *Model) WithFixedCenter(c float64) *Model {
	fixed := *m
	fixed.Objective, fixed.FixedCenter = nil, c
	return &fixed
}

// Nonlinear reports whether the flux has a term in f^(1+α) with α > 0.
func (m *Model) Nonlinear() bool { return m.Beta != 0 && m.Alpha > 0 }

// Superlinear reports whether that term speeds the drift up, as it does for bosons.
func (m *Model) Superlinear() bool { return m.Beta > 0 && m.Alpha > 0 }

// LinearRate is that of the part of the drift −λy that is linear in f, where K is 1.
func (m *Model) LinearRate() float64 {
	if m.Alpha == 0 {
		return m.Lambda * (1 + m.Beta)
	}
	return m.Lambda
}

// YAt is the argument y of the model's functions at the point that the solver takes as the centre. That is the consensus
// point if there is one, but otherwise may be any sink of the drift.
func (m *Model) YAt(center float64) float64 {
	if m.Objective != nil {
		return 0
	}
	return center - m.FixedCenter
}

// Local holds the coefficients at one point.
type Local struct {
	H2, K     float64
	Advection float64 // −b, without the interaction's part
}

// At returns the coefficients at the distance y from the given centre, with zeros for what is invalid there.
func (m *Model) At(center, y, t float64) (l Local) {
	v := []float64{0, 0, m.Domain.Clamp(center + y), y + m.YAt(center)}
	first, second, xs, ys := v[0:1], v[1:2], v[2:3], v[3:4]
	if m.Coefficients(first, second, xs, ys, t) == nil {
		l.H2, l.K = first[0], second[0]
	}
	if m.Drift == nil {
		l.Advection = m.Lambda * y
	} else if m.Drift(first, xs, ys, t) == nil {
		l.Advection = -first[0]
	}
	return l
}

// PointMassAt is the part of the initial mass that lies on x.
func (m *Model) PointMassAt(x float64) (mass float64) {
	for _, atom := range m.Initial.Measure.PointMasses() {
		if m.Domain.Same(atom.X, x) {
			mass += m.Mass * atom.Mass
		}
	}
	return mass
}

// Unit returns an ordinary length: many times that of the data and their way to the centre. A point mass on the centre goes by
// how far the noise takes it, and else has none.
func (m *Model) Unit() float64 {
	const many = 16
	bulk, center := m.Initial.Bulk(), m.FixedCenter
	if m.Objective != nil {
		center = m.Minimizer
	}
	size := max(bulk[1], center) - min(bulk[0], center)
	if size == 0 {
		size = math.Sqrt(2 * m.Diffusion * m.At(center, 0, m.Final/math.Pi).H2 * m.Final)
	}
	return many * size
}
