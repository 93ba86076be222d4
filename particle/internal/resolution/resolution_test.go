package resolution_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/particletest"
	"fpsolve/particle/internal/resolution"
)

func TestABarrierIsMissedByWideBinsOrLongSteps(t *testing.T) {
	p := particletest.Problem(func(p *fp.Problem) {
		p.Drift = particletest.Of(func(x float64) float64 { return 600 * x * math.Exp(-400*x*x) })
	})
	initial, err := p.InitialMeasure()
	particletest.Must(t, err)
	for _, c := range []struct {
		bins   int
		dt     float64
		missed bool
	}{{41, 1e-6, true}, {2001, 0.1, true}, {2001, 1e-6, false}} {
		sw, s := particletest.Draw(t, p, 100, c.bins)
		m, missed := resolution.NewMonitor(p, s.Domain, sw.Histogram, coefficient.NewStructure(p, initial), false), false
		m.Inspect(0, c.dt, 0)
		m.Warn(c.dt, func(string, ...any) { missed = true })
		if missed != c.missed {
			t.Errorf("%+v: got %v", c, missed)
		}
	}
}
