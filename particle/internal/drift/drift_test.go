package drift_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/particle/internal/drift"
	"fpsolve/particle/internal/particletest"
)

func TestEdgesFollowExactCharacteristics(t *testing.T) {
	const dt = 0.05
	for name, c := range map[string]struct {
		drift fp.Coefficient
		end   func(x float64) float64
	}{
		"the paper's": {nil, func(x float64) float64 { return x * math.Exp(-dt) }},
		"cubic":       {particletest.Of(func(x float64) float64 { return -x * x * x }), func(x float64) float64 { return x / math.Sqrt(1+2*x*x*dt) }},
		"onto a jump": {particletest.Of(func(x float64) float64 { return math.Copysign(20, -x) }), func(x float64) float64 { return x - min(max(x, -1), 1) }},
		"onto a wall": {particletest.Of(func(float64) float64 { return 20 }), func(x float64) float64 { return min(x+1, 3) }},
	} {
		sw, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) { p.Drift = c.drift }), 100, 21)
		step := drift.NewStep(s)
		particletest.Must(t, step.SetMoves(sw.Moves, 0, dt))
		for e, x := range s.Field.X {
			if got := x + step.Displacement[e]; !(math.Abs(got-c.end(x)) < 0.005) {
				t.Errorf("%s: %v goes to %v, want %v", name, x, got, c.end(x))
			}
		}
	}
}
