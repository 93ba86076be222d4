// Package state gathers what the stable scheme derives from the histogram before each step. The drift, the noise and the
// control of the step size read it.
package state

import (
	"fpsolve/fp"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/core"
	"fpsolve/particle/internal/density"
	"fpsolve/particle/internal/domain"
	"fpsolve/particle/internal/velocity"
)

// State is the mean field on the present bins. Each part depends only on those above it.
type State struct {
	Problem      *fp.Problem
	Domain       *domain.Domain
	Histogram    *bins.Histogram
	Field        *velocity.Field
	Coefficients *coefficient.Set
	Sinks        *core.Sinks
	Density      *density.Estimator
}

// New returns one that has still to be updated.
func New(p *fp.Problem, d *domain.Domain, h *bins.Histogram, particles velocity.Particles, m density.Mollifier) *State {
	s := &State{Problem: p, Domain: d, Histogram: h, Field: velocity.NewField(p, d, h, particles), Coefficients: coefficient.NewSet(p, d, h)}
	s.Sinks = core.NewSinks(p, d, h, s.Field)
	s.Density = density.NewEstimator(p, d, h, s.Coefficients, m)
	return s
}

// Update brings all parts up to date with the histogram, at the time t.
func (s *State) Update(t float64) error {
	if err := s.UpdateSinks(t); err != nil {
		return err
	}
	s.Density.Update(s.Field.Inflow())
	return nil
}

// UpdateSinks leaves out the density, whose estimate remembers the histograms that it has seen.
func (s *State) UpdateSinks(t float64) error {
	if err := s.Field.Update(t); err != nil {
		return err
	}
	if err := s.Coefficients.Update(t); err != nil {
		return err
	}
	return s.Sinks.Update(t)
}

// UpdateK takes q to another time, as far as K depends on that.
func (s *State) UpdateK(t float64) error {
	if s.Problem.Varying.K == nil || s.Problem.Beta == 0 {
		return nil
	}
	if err := s.Coefficients.Full.Update(s.Histogram.Edges, t); err != nil {
		return err
	}
	s.Density.ApplyK()
	return nil
}
