package core_test

import (
	"math"
	"slices"
	"testing"

	"fpsolve/fp"
	"fpsolve/particle/internal/particletest"
)

func TestSinksOfADoubleWellAndAtAWall(t *testing.T) {
	for name, c := range map[string]struct {
		drift func(float64) float64
		want  []float64
	}{
		"double well": {func(x float64) float64 { return x - x*x*x }, []float64{-1, 1}},
		"outward":     {func(x float64) float64 { return x - 0.1 }, []float64{-3, 3}},
	} {
		_, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) { p.Beta, p.Drift = 1, particletest.Of(c.drift) }), 1000, 41)
		got, _ := s.Sinks.Foci(nil, -3, 3)
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-8 }) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// The rate σ²/(2w²) gives an Ornstein–Uhlenbeck process the width w.
func TestTheCapBalancesTheNoise(t *testing.T) {
	_, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) { p.Beta = 1 }), 100_000, 400)
	s.Sinks.SizeCores(s.Density.Q, s.Coefficients.Full.H2, 1e-9)
	width := s.Sinks.Width()
	if got := s.Sinks.MaxGain(s.Histogram.Bin(width), width, -width, math.Inf(1)); !(math.Abs(got*2*width*width/0.25-1) < 1e-12) {
		t.Errorf("a core of width %v has the cap %v", width, got)
	}
	if got := s.Sinks.MaxGain(0, -3, 3, math.Inf(1)); !math.IsInf(got, 1) {
		t.Errorf("the cap outside the core is %v", got)
	}
}
