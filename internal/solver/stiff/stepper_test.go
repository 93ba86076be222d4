package stiff

import (
	"errors"
	"math"
	"testing"
)

// scalar is the system u′ = rate(t, u), which comes with its derivative by u.
type scalar struct {
	rate  func(t, u float64) (rate, slope float64)
	pivot float64
}

func (*scalar) Prepare(*Step) (float64, error) { return 0, nil }

func (e *scalar) Correct(s *Step, fresh bool) (bool, error) {
	rate, slope := e.rate(s.T, s.Iterate[0])
	if fresh {
		e.pivot = 1 - s.Dt*slope
	}
	s.Correction[0] = (s.Correction[0] + s.Dt*rate) / e.pivot
	return true, nil
}

func (e *scalar) Solve(change []float64) { change[0] /= e.pivot }

func start(rate func(t, u float64) (float64, float64), u, tol float64) *Stepper {
	s := new(Stepper)
	s.Start(&scalar{rate: rate}, []float64{u})
	s.Weights[0], s.Tol = 1, tol
	return s
}

func advance(t *testing.T, s *Stepper, end float64, afterEach func()) {
	t.Helper()
	for s.Time < end {
		if err := s.Advance(end); err != nil {
			t.Fatal(err)
		}
		afterEach()
	}
	if s.Time != end {
		t.Errorf("it ends at %v, not at %v", s.Time, end)
	}
}

// swaying has the solution 1/(2 + sin t).
func swaying(t, u float64) (float64, float64) { return -u * u * math.Cos(t), -2 * u * math.Cos(t) }

func swayed(t float64) float64 { return 1 / (2 + math.Sin(t)) }

func TestAdaptiveStepsHaveOrderFive(t *testing.T) {
	run := func(tol float64) (miss, steps float64) {
		s := start(swaying, 0.5, tol)
		advance(t, s, 20, func() { miss = max(miss, math.Abs(s.State[0]-swayed(s.Time))) })
		if !(miss < float64(s.Steps)*tol) {
			t.Errorf("%d steps at a tolerance of %g miss by %v", s.Steps, tol, miss)
		}
		return miss, float64(s.Steps)
	}
	coarse, few := run(1e-7)
	fine, many := run(1e-12)
	got := math.Log(coarse/fine) / math.Log(many/few)
	if t.Logf("order %.2f", got); !(got > 4.5) {
		t.Error("want order 5")
	}
}

func TestFixedStepsHaveTheirOrder(t *testing.T) {
	for order, admissible := range map[float64]func(_, _ []float64) bool{2: nil, 1: func(_, _ []float64) bool { return false }} {
		miss := func(steps int) float64 {
			s := start(swaying, 0.5, 0)
			for k := range steps {
				if err := s.FixedStep(2/float64(steps), 2*float64(k+1)/float64(steps), admissible); err != nil {
					t.Fatal(err)
				}
			}
			return s.State[0] - swayed(2)
		}
		if got := math.Log2(miss(200) / miss(400)); !(math.Abs(got-order) < 0.1) {
			t.Errorf("order %.2f, want %v", got, order)
		}
	}
}

func TestDenseOutputIsAsGoodAsTheSteps(t *testing.T) {
	const tol = 1e-9
	s, change, before := start(swaying, 0.5, tol), []float64{0}, 0.0
	advance(t, s, 10, func() {
		after := s.State[0] - swayed(s.Time)
		for _, share := range []float64{0, 0.3, 0.8, 1} {
			s.Interpolate(change, share*s.Last())
			miss := s.State[0] + change[0] - swayed(s.Time-share*s.Last())
			if own := miss - (share*before + (1-share)*after); !(math.Abs(own) < tol) {
				t.Fatalf("at %v of a step before t = %v it adds an error of %v", share, s.Time, own)
			}
		}
		before = after
	})
}

// Prothero and Robinson's problem has the solution cos t + e^(−kt). An explicit method would need about k steps.
func TestStiffnessCostsFewSteps(t *testing.T) {
	const tol = 1e-8
	for _, k := range []float64{1e3, 1e6, 1e12} {
		s := start(func(t, u float64) (float64, float64) { return -k*(u-math.Cos(t)) - math.Sin(t), -k }, 2, tol)
		advance(t, s, 5, func() {
			if miss := s.State[0] - math.Cos(s.Time) - math.Exp(-k*s.Time); !(math.Abs(miss) < 30*tol) || s.Steps > 500 {
				t.Fatalf("k = %g: off by %v at t = %v, after %d steps", k, miss, s.Time, s.Steps)
			}
		})
	}
}

func TestTransformCarriesThePast(t *testing.T) {
	decay := func(_, u float64) (float64, float64) { return -u, -1 }
	plain, moved := start(decay, 1, 1e-10), start(decay, 1, 1e-10)
	for end := 1.0; end <= 4; end++ {
		advance(t, plain, end, func() {})
		advance(t, moved, end, func() {})
		moved.Transform(1, func(dst, src [][]float64) {
			for k := range dst {
				dst[k][0] = -src[k][0]
			}
		})
		moved.Weights[0] = 1
	}
	if !(math.Abs(moved.State[0]-math.Exp(-4)) < 1e-8) || moved.Steps > plain.Steps+5 {
		t.Errorf("got %v in %d steps, want %v in about %d", moved.State[0], moved.Steps, math.Exp(-4), plain.Steps)
	}
}

func TestRestoreGoesBack(t *testing.T) {
	s := start(swaying, 0.5, 1e-10)
	advance(t, s, 1, func() {})
	var checkpoint Checkpoint
	s.Save(&checkpoint)
	advance(t, s, 4, func() {})
	s.Restore(&checkpoint)
	advance(t, s, 2, func() {})
	if !(math.Abs(s.State[0]-swayed(2)) < 1e-8) {
		t.Errorf("got %v, want %v", s.State[0], swayed(2))
	}
}

func TestUnsolvableStepsAreReported(t *testing.T) {
	undefined := func(_, _ float64) (float64, float64) { return math.NaN(), 0 }
	if err := start(undefined, 1, 1e-6).Advance(1); !errors.Is(err, ErrStalled) {
		t.Errorf("an adaptive step gave %v", err)
	}
	if err := start(undefined, 1, 1e-6).FixedStep(1, 1, nil); !errors.Is(err, ErrUnsolved) {
		t.Errorf("a fixed step gave %v", err)
	}
}
