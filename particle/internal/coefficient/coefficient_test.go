package coefficient_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/particle/internal/particletest"
)

func TestAJumpOfHIsLocatedAndAveragedHarmonically(t *testing.T) {
	_, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) {
		p.H = particletest.Of(func(x float64) float64 { return 2 + math.Copysign(1, x-0.3) })
	}), 100, 10)
	jumps := s.Coefficients.Jumps
	if len(jumps) != 1 || !(math.Abs(jumps[0].At-0.3) < 1e-9) || jumps[0].H != [2]float64{1, 3} {
		t.Errorf("the jumps are %+v", jumps)
	}
	if got := s.Coefficients.Full.H2[5]; !(math.Abs(got-1.8) < 1e-14) {
		t.Errorf("the bin about the jump has H² = %v, want 1.8", got)
	}
}

func TestACuspIsNoJump(t *testing.T) {
	_, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) {
		p.H = particletest.Of(func(x float64) float64 { return math.Pow(math.Abs(x-0.31), 0.1) })
	}), 100, 40)
	if jumps := s.Coefficients.Jumps; len(jumps) > 0 {
		t.Errorf("the jumps are %+v", jumps)
	}
}
