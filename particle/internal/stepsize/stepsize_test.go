package stepsize_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/particle/internal/core"
	"fpsolve/particle/internal/particletest"
	"fpsolve/particle/internal/stepsize"
)

func TestEachLimitOnTheStep(t *testing.T) {
	_, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) { p.Lambda, p.Alpha, p.Initial = 4, 1, grid.Uniform(-1, 1) }), 10_000, 100)
	for name, c := range map[string]struct {
		largest float64
		cores   core.Demands
		want    float64
	}{
		"drift":  {0, core.Demands{}, 2. / 100 / 4},
		"caller": {1e-6, core.Demands{}, 1e-6},
		"core":   {0, core.Demands{Rate: 1000}, 0.5 / 1000},
		"waves":  {0, core.Demands{Crossings: 1000}, 0.7 / 2000},
		"floor":  {0, core.Demands{Rate: 1e9}, 1. / 30_000},
	} {
		if got := stepsize.New(s, c.largest).Longest(0.5, 1, c.cores, 0); !(math.Abs(got/c.want-1) < 1e-9) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
