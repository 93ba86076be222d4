package stops_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/particletest"
	"fpsolve/particle/internal/stops"
)

func TestSamplingClosesInOnAJump(t *testing.T) {
	for name, change := range map[string]func(*fp.Problem){
		"drift": func(p *fp.Problem) {
			p.Varying.Drift = fp.FieldOf(func(_, _, t float64) float64 { return math.Copysign(1, t-0.37) })
		},
		"gamma": func(p *fp.Problem) {
			p.Objective, p.Varying.Gamma = fp.FunctionOf(math.Cosh), func(t float64) float64 { return 2 + math.Copysign(1, t-0.37) }
		},
	} {
		p := particletest.Problem(change)
		initial, err := p.InitialMeasure()
		particletest.Must(t, err)
		times, err := stops.Find(stops.Request{Problem: p, Structure: coefficient.NewStructure(p, initial), Fineness: 50, Err: t.Context().Err})
		particletest.Must(t, err)
		if first := times.Next(0, 1); !(math.Abs(first-0.37) < 1e-12) || times.Next(first, 1) != 1 || times.Next(0, 0.2) != 0.2 {
			t.Errorf("%s: got %+v", name, times)
		}
	}
}
