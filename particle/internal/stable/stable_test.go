package stable_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/particle/internal/particletest"
	"fpsolve/particle/internal/stable"
)

// The Ornstein–Uhlenbeck process keeps the variance σ²/(2λ). Lie's splitting would be off by λΔt, which is 4% here.
func TestTheSplittingIsOfSecondOrder(t *testing.T) {
	const particles = 200_000
	sw, st := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) { p.Initial = grid.Normal(0, math.Sqrt(0.125)) }), particles, 21)
	s, err := stable.New(sw, st, 0, false)
	for now := 0.0; now < 2 && err == nil; {
		now, err = s.Advance(now, 2, 2)
	}
	particletest.Must(t, err)
	if _, second, _ := sw.Moments(0); !(math.Abs(second/particles/0.125-1) < 0.012) || s.Lead() != 0 {
		t.Errorf("the variance is %v, and the noise leads by %v", second/particles, s.Lead())
	}
}
