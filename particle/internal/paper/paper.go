// Package paper is the published scheme, on equal bins:
//
//	X ← X − λ Δt (X − c)(1 + β K(X) f^α) + σ √Δt H(X) ξ,   Δt = min(largest, 1/max β K f^α)
package paper

import (
	"fmt"
	"math"

	"fpsolve/fp"
	"fpsolve/internal/random"
	"fpsolve/internal/vec"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/density"
	"fpsolve/particle/internal/kernel"
	"fpsolve/particle/internal/swarm"
)

// Lacks names the first part of a problem that the paper's particle system does not have, or returns "".
func Lacks(p *fp.Problem) string {
	switch {
	case p.Interaction != nil:
		return "an interaction"
	case !p.Confined():
		return "a drift other than −λy"
	case p.Varying.H != nil || p.Varying.K != nil:
		return "coefficients that depend on time"
	case coefficient.Sense(p.Noise) != 0:
		return string(p.Noise) + " noise"
	case p.Walls[0] == fp.Periodic:
		return "periodic walls"
	case p.Walls[0] == fp.Absorb || p.Walls[1] == fp.Absorb:
		return "a wall that absorbs"
	case p.Radial != 0:
		return "a radial problem"
	case p.Beta < 0:
		return "fermions"
	}
	return ""
}

// Scheme advances a swarm.
type Scheme struct {
	problem   *fp.Problem
	swarm     *swarm.Swarm
	mollifier density.Mollifier
	largest   float64

	power   []float64 // β f^α in each bin
	dt      float64
	scratch []scratch // for each worker; nil where K = 1 and the kernel has H, so that a bin's particles share a move
}

type scratch struct {
	y, h2, k [kernel.BlockSize]float64
	moves    [kernel.BlockSize]kernel.Move
}

// New returns the scheme for a swarm that has just been drawn.
func New(p *fp.Problem, sw *swarm.Swarm, m density.Mollifier, largest float64) *Scheme {
	s := &Scheme{problem: p, swarm: sw, mollifier: m, largest: largest, power: make([]float64, sw.Histogram.Len())}
	if p.Kind() == fp.Custom || p.Eta != 0 {
		s.scratch = make([]scratch, sw.Workers())
	}
	return s
}

// Lead is 0: the noise keeps pace with the drift.
func (s *Scheme) Lead() float64 { return 0 }

// Advance takes one step from t, to until at the latest, and returns the new time.
func (s *Scheme) Advance(t, until, _ float64) (float64, error) {
	s.estimate()
	strongest, err := s.strongest()
	if err != nil {
		return t, err
	}
	end := t + min(s.largest, 1/strongest)
	if !(end-t > until*1e-12) && end < until {
		return t, fmt.Errorf("the paper's step has shrunk to %.3g, too small to go on; use the stable scheme", 1/strongest)
	}
	if until-end <= 1e-6*(end-t) { // what is left is rounding
		end = until
	}
	s.dt = end - t
	if err := s.swarm.UseGammaAt(end); err != nil {
		return t, err
	}
	return end, s.swarm.Move(s.step())
}

func (s *Scheme) step() swarm.Step {
	p, h := s.problem, s.swarm.Histogram
	step := swarm.Step{Center: h.Center, Base: 1, Bins: h.Layout}
	if s.scratch != nil {
		step.Mover = s
		return step
	}
	sigma := math.Sqrt(p.Sigma2 * s.dt)
	for i, power := range s.power {
		s.swarm.Moves[i] = kernel.Move{Stretch: 1 - p.Lambda*s.dt*(1+power), Sigma: sigma}
	}
	if p.Kind() == fp.CBO {
		step.Base, step.Slope = 0, 1
	}
	return step
}

// estimate sets power from the histogram.
func (s *Scheme) estimate() {
	if s.problem.Beta == 0 {
		return
	}
	h := s.swarm.Histogram
	s.mollifier.Apply(s.power, h.Counts)
	unit := h.ParticleMass * h.Layout.Map.Scale
	for i := range s.power {
		s.power[i] *= unit
	}
	vec.Pow(s.power, s.power, s.problem.Alpha)
	for i := range s.power {
		s.power[i] *= s.problem.Beta
	}
}

// strongest returns the greatest β K f^α of any particle.
func (s *Scheme) strongest() (greatest float64, err error) {
	if s.scratch == nil {
		for i, power := range s.power {
			if power > greatest && s.swarm.Histogram.Counts[i] > 0 {
				greatest = power
			}
		}
		return greatest, nil
	}
	return s.swarm.Max(func(worker int, x []float64, slots []int32) (most float64, err error) {
		own := &s.scratch[worker]
		err = s.evaluate(own, x)
		for i, slot := range slots {
			most = max(most, own.k[i]*s.power[slot/kernel.SlotBytes])
		}
		return most, err
	})
}

// evaluate takes H² and K at each particle.
func (s *Scheme) evaluate(own *scratch, x []float64) error {
	center := s.swarm.Histogram.Center
	for i, v := range x {
		own.y[i] = v - center
	}
	return s.problem.Coefficients(own.h2[:len(x)], own.k[:len(x)], x, own.y[:len(x)])
}

// Move implements [swarm.Mover]. It gives each particle of a block its own move.
func (s *Scheme) Move(worker int, b *kernel.Block, _ *random.Stream) (absorbed [2]int, err error) {
	own := &s.scratch[worker]
	if err := s.evaluate(own, b.X); err != nil {
		return absorbed, err
	}
	h := own.h2[:len(b.X)]
	vec.Sqrt(h, h)
	pull, sigma := s.problem.Lambda*s.dt, math.Sqrt(s.problem.Sigma2*s.dt)
	for i, slot := range b.Slots {
		own.moves[i].Stretch, own.moves[i].Sigma = 1-pull*(1+own.k[i]*s.power[slot/kernel.SlotBytes]), sigma*h[i]
	}
	b.UseOwnMoves(own.moves[:])
	return absorbed, nil
}

// Warn calls warn for each reason to distrust the state at the time t.
func (s *Scheme) Warn(t float64, warn func(format string, values ...any)) {
	h := s.swarm.Histogram
	crowded := float64(s.swarm.Size) * max(0.5, 3/float64(h.Len()))
	if s.problem.Alpha > 0 && s.problem.Beta > 0 && h.Counts[h.Bin(h.Center)] > crowded {
		warn("from t = %.4g most of the swarm is in one bin, where the paper's scheme does not follow the equation; "+
			"the stable scheme does", t)
	}
}
