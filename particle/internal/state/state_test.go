package state_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/particle/internal/particletest"
)

func TestQFollowsKThroughTime(t *testing.T) {
	_, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) {
		p.Alpha, p.Beta, p.Mass, p.Varying.K = 2, 1, 12, fp.FieldOf(func(_, _, t float64) float64 { return 1 + t })
	}), 100_000, 10)
	before := s.Density.Q[4]
	particletest.Must(t, s.UpdateK(0.5))
	if after := s.Density.Q[4]; !(math.Abs(before-4) < 1e-3 && math.Abs(after-6) < 1e-3) {
		t.Errorf("q goes from %v to %v, want 4 and 6", before, after)
	}
}
