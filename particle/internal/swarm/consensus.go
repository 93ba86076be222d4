package swarm

import (
	"errors"
	"math"

	"fpsolve/particle/internal/kernel"
)

// consensus is the state of the consensus point Σ w X / Σ w, with w = e^(−γF(X)).
type consensus struct {
	gamma         float64
	effectiveSize float64
}

// EffectiveSize is (Σw)²/Σw², the number of particles on which the consensus point rests.
func (s *Swarm) EffectiveSize() float64 { return s.consensus.effectiveSize }

// UseGammaAt sets the γ with which the next moves find the consensus point.
func (s *Swarm) UseGammaAt(t float64) (err error) {
	if s.problem.Objective != nil {
		s.consensus.gamma, err = s.problem.GammaAt(t)
	}
	return err
}

// FollowGamma finds the consensus point anew if γ jumps at the start of a step from t, which ends by until.
func (s *Swarm) FollowGamma(t, until float64) error {
	before, justAfter := s.consensus.gamma, min(t*(1+1e-11)+1e-300, (t+until)/2)
	if err := s.UseGammaAt(justAfter); err != nil || math.Abs(s.consensus.gamma-before) <= 1e-6*before {
		return err
	}
	return s.count(s.Histogram.Layout, false)
}

func (s *Swarm) setConsensusPoint(w kernel.Weights, about float64) error {
	if !(w.Sum > 0) {
		return errors.New("the objective is NaN or +Inf at every particle, so there is no consensus point")
	}
	h := s.Histogram
	h.Center = min(max(about+w.Moment/w.Sum, h.Low), h.High)
	s.consensus.effectiveSize = w.Sum * w.Sum / w.Squares
	return nil
}
