package particle

import (
	"fmt"
	"math"

	"fpsolve/fp"
	"fpsolve/internal/vec"
)

// paperScheme is X ← X − λ Δt (X − c)(1 + β K(X) f^α) + σ √Δt H(X) ξ, with Δt = min(largest, 1/max β K f^α).
type paperScheme struct {
	*swarm
	stops   timetable
	largest float64
	taps    []float64
	power   []float64 // β f^α in each bin
	dt      float64
}

// ownMoves is room for a block whose particles each have their own coefficients.
type ownMoves struct {
	y, h2, k [blockSize]float64
	moves    [blockSize]move
}

// inOrder is the lookup that gives each particle of a block its own move.
var inOrder = func() (slots [blockSize]int32) {
	for i := range slots {
		slots[i] = int32(i * slotBytes)
	}
	return slots
}()

func newPaperScheme(sw *swarm, s Settings) *paperScheme {
	return &paperScheme{swarm: sw, largest: s.Dt, taps: s.Mollifier.taps(), power: make([]float64, s.Bins)}
}

func (s *paperScheme) start() (err error) {
	s.stops, err = newTimetable(s.swarm, float64(max(len(s.counts), 50)))
	return err
}

func (s *paperScheme) lead() float64 { return 0 }

func (s *paperScheme) advance(t, until float64) (float64, error) {
	p := &s.problem
	until = s.stops.next(t, until)
	if err := s.followGamma(t, until); err != nil {
		return t, err
	}
	s.estimate()
	byBin := p.Kind() == fp.CBO || p.Kind() == fp.KQ && p.Eta == 0 // K = 1, and the kernel has H
	strongest, err := s.strongest(byBin)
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
	if err := s.useGammaAt(end); err != nil {
		return t, err
	}
	next := step{motion: motion{center: s.center, base: 1, binning: s.bins}}
	if !byBin {
		next.prepare = s.prepare
		return end, s.move(next)
	}
	kick := math.Sqrt(p.Sigma2 * s.dt)
	for i, power := range s.power {
		s.moves[i].keep, s.moves[i].kick = 1-p.Lambda*s.dt*(1+power), kick
	}
	if p.Kind() == fp.CBO {
		next.base, next.slope = 0, 1
	}
	return end, s.move(next)
}

// estimate sets power from the histogram.
func (s *paperScheme) estimate() {
	if s.problem.Beta == 0 {
		return
	}
	mollify(s.power, s.counts, s.taps)
	unit := s.particleMass() * s.bins.scale
	for i := range s.power {
		s.power[i] *= unit
	}
	vec.Pow(s.power, s.power, s.problem.Alpha)
	for i := range s.power {
		s.power[i] *= s.problem.Beta
	}
}

// strongest returns the greatest β K f^α of any particle.
func (s *paperScheme) strongest(byBin bool) (float64, error) {
	greatest := 0.0
	if byBin {
		for i, power := range s.power {
			if power > greatest && s.counts[i] > 0 {
				greatest = power
			}
		}
		return greatest, nil
	}
	err := s.each(func(w *worker, c *chunk) {
		most := 0.0
		for first := 0; first < len(c.x) && c.err == nil; first += blockSize {
			end := min(first+blockSize, len(c.x))
			c.err = s.coefficients(&w.own, c.x[first:end])
			for i, slot := range c.slots[first:end] {
				most = max(most, w.own.k[i]*s.power[slot/slotBytes])
			}
		}
		c.sums[0] = most
	})
	for i := range s.chunks {
		greatest = max(greatest, s.chunks[i].sums[0])
	}
	return greatest, err
}

func (s *paperScheme) coefficients(own *ownMoves, x []float64) error {
	for i, v := range x {
		own.y[i] = v - s.center
	}
	return s.problem.Coefficients(own.h2[:len(x)], own.k[:len(x)], x, own.y[:len(x)])
}

// prepare gives each particle of a block its own move.
func (s *paperScheme) prepare(w *worker, b *block, _ *chunk) error {
	own, h := &w.own, w.own.h2[:len(b.x)]
	if err := s.coefficients(own, b.x); err != nil {
		return err
	}
	vec.Sqrt(h, h)
	pull, kick := s.problem.Lambda*s.dt, math.Sqrt(s.problem.Sigma2*s.dt)
	for i, slot := range b.slots {
		own.moves[i].keep, own.moves[i].kick = 1-pull*(1+own.k[i]*s.power[slot/slotBytes]), kick*h[i]
	}
	b.lookup, b.moves = inOrder[:], own.moves[:]
	return nil
}
