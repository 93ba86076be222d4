package stiff

import (
	"math"
	"testing"
)

func TestStepsEndOnStopsAndCrossDiscontinuities(t *testing.T) {
	s := start(func(t, _ float64) (float64, float64) {
		if 1 < t && t < 1+1e-6 {
			return 1e6, 0
		}
		return 0, 0
	}, 0, 1e-9)
	s.Stops = []Stop{{1, 1 + 1e-15}, {1 + 1e-6 - 1e-15, 1 + 1e-6 + 1e-15}}
	advance(t, s, 100, func() {
		if s.AtDiscontinuity() {
			s.Cross()
			s.Weights[0] = 1
		}
	})
	if !(math.Abs(s.State[0]-1) < 1e-8) {
		t.Errorf("the pulse has added %v, want 1", s.State[0])
	}
}

func TestLocateFindsAnEventWithinAStep(t *testing.T) {
	s, change := start(func(_, u float64) (float64, float64) { return -u, -1 }, 1, 1e-11), []float64{0}
	halved := func(back float64) bool {
		s.Interpolate(change, back)
		return s.State[0]+change[0] < 0.5
	}
	for !halved(0) {
		if err := s.Advance(10); err != nil {
			t.Fatal(err)
		}
	}
	if got := s.Locate(halved, 1e-13); !(math.Abs(got-math.Ln2) < 1e-9) {
		t.Errorf("got %v, want ln 2", got)
	}
}

// The rate is 0 to rounding outside the pulse, so that only a limit keeps the steps from passing over it.
func TestLimitsMakeTheStepsMeetAPulse(t *testing.T) {
	const width = 1e-5
	for at := 1.0; at < 100; at += 0.37 {
		s := start(func(t, _ float64) (float64, float64) {
			return math.Exp(-math.Pow((t-at)/width, 2)) / (width * math.Sqrt(math.Pi)), 0
		}, 0, 1e-9)
		s.Limits = []Limit{{From: at - 6*width, To: at + 6*width, Step: width}}
		advance(t, s, 100, func() { s.Weights[0] = 1 })
		if !(math.Abs(s.State[0]-1) < 1e-6) || s.Steps > 1000 {
			t.Errorf("the pulse at %v has added %v in %d steps, want 1", at, s.State[0], s.Steps)
		}
	}
}
