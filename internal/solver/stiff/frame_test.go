package stiff

import (
	"math"
	"testing"
)

// shaken is a point that decays, as seen from a frame that shakes. The frame's place is the second unknown.
type shaken struct{}

func shake(t float64) float64 { return 1e-3 * math.Sin(1e4*t) }

func (shaken) Prepare(*Step) (float64, error) { return 0, nil }

func (shaken) Correct(s *Step, _ bool) (bool, error) {
	seen, frame := s.Iterate[0], s.Iterate[1]
	moved := shake(s.T) - frame
	s.Correction[0] = (s.Correction[0]+s.Correction[1]-s.Dt*(seen+frame))/(1+s.Dt) - moved
	s.Correction[1] = moved
	return true, nil
}

func (shaken) Solve([]float64) {}

func TestAFrameThatShakesCostsNoSteps(t *testing.T) {
	s := new(Stepper)
	s.Start(shaken{}, []float64{1, 0})
	s.Weights[0], s.Tol, s.Frames = 1, 1e-8, []Frame{{Response: []float64{-1}}}
	advance(t, s, 1, func() {})
	if miss := s.State[0] + s.State[1] - math.Exp(-1); !(math.Abs(miss) < 1e-6) || s.Steps > 100 {
		t.Errorf("%d steps miss by %v", s.Steps, miss)
	}
}
