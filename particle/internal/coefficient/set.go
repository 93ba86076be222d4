// Package coefficient gives the swarm's view of H and K: their means over the bins, the jumps of H, and what is known of
// the narrow features of all coefficients.
package coefficient

import (
	"fpsolve/fp"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/domain"
)

// Set is H and K on the present bins.
type Set struct {
	Full    *Means
	Regular *Means // with H/√W for H; the same as Full unless the diffusion degenerates at a wall
	Jumps   []Jump // from left to right; one at a periodic boundary is listed at both ends

	problem   *fp.Problem
	domain    *domain.Domain
	histogram *bins.Histogram
}

// NewSet returns one that has still to be updated.
func NewSet(p *fp.Problem, d *domain.Domain, h *bins.Histogram) *Set {
	s := &Set{Full: newMeans(p, d, h), problem: p, domain: d, histogram: h}
	s.Regular = s.Full
	if d.Degenerate() {
		s.Regular = newMeans(d.Regularize(*p), d, h)
	}
	return s
}

// Update takes the coefficients of the time t on the present bins.
func (s *Set) Update(t float64) error {
	if err := s.Full.Update(s.histogram.Edges, t); err != nil {
		return err
	}
	if s.Regular != s.Full {
		if err := s.Regular.Update(s.histogram.Edges, t); err != nil {
			return err
		}
	}
	return s.findJumps(t)
}

// Sense is the share of an increment after which the noise takes its H. It adds Sense·(σ²/2)·(H²)′ to Itô's velocity.
func Sense(noise fp.Noise) float64 {
	switch noise {
	case fp.Stratonovich:
		return 0.5
	case fp.Fick:
		return 1
	}
	return 0
}
