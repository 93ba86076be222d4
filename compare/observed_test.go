package compare

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/particle"
)

func observable(phi func(x float64) float64) fp.Observable {
	return func(dst, x, _ []float64, _ float64) { fp.FunctionOf(phi)(dst, x) }
}

func indicator(low, high float64) fp.Observable {
	return observable(func(x float64) float64 {
		if low < x && x < high {
			return 1
		}
		return 0
	})
}

// The equation's side is a mass of 2, uniform on [−1, 1], so that ∫ |x| f = 1.
func TestObservablesAreJudgedAgainstTheirSize(t *testing.T) {
	odd := observable(func(x float64) float64 { return x })
	for name, c := range map[string]struct {
		phi                   fp.Observable
		pde, particles, scale float64
		want                  Verdict
	}{
		"cancelling, near": {odd, 0, 0.029, 1, Agree},
		"cancelling, far":  {odd, 0, 0.031, 1, Disagree},
		"missed half":      {indicator(0, 1), 1, 0, 1, Disagree},
		"missed sliver":    {indicator(0, 1e-9), 1e-9, 0, 1e-9, Inconclusive},
		"empty on both":    {indicator(1.5, 3), 0, 0, 0.5, Agree},
		"empty on one":     {indicator(1.5, 3), 0, 0.1, 0.5, Disagree},
	} {
		made, err := newComparison(problem(func(p *fp.Problem) { p.Mass = 2 }), Settings{Runs: 2, Observables: []fp.Observable{c.phi}})
		if err != nil {
			t.Fatal(err)
		}
		made.pde = &fp.Result{
			Series:    []fp.Row{{T: 1}},
			Snapshots: []fp.Snapshot{{T: 1, Edges: []float64{-1, 1}, F: []float64{1}}},
			Observed:  []fp.Observed{{Value: []float64{c.pde}, Error: []float64{0}}},
		}
		swarm := &particle.Result{Observed: []particle.Observed{{Value: []float64{c.particles}, StandardError: []float64{0}}}}
		made.runs = []*particle.Result{swarm, swarm}
		got := made.judge(made.observed(0, 1))
		if got.Name != "observed_1" || got.Verdict != c.want || !(math.Abs(got.Tolerance/(0.03*c.scale)-1) <= 1e-3) {
			t.Errorf("%s: got %+v, want %s on the scale %v", name, got, c.want, c.scale)
		}
	}
}

// For β = 0 the density stays normal, and the mean of cos x is cos(mean)·e^(−variance/2).
func TestObservablesAgreeEndToEnd(t *testing.T) {
	s := small(20_000)
	s.Observables = []fp.Observable{observable(math.Cos), indicator(math.Exp(-1)/2, 4)}
	r := run(t, problem(func(p *fp.Problem) { quiet(p); p.Beta = 0 }), s)
	mean, variance := math.Exp(-1)/2, 0.125+0.125*math.Exp(-2)
	for k, want := range []float64{math.Cos(mean) * math.Exp(-variance/2), 0.5} {
		got := r.final(Observed(k))
		if got.Verdict != Agree || got.T != 1 || !(math.Abs(got.PDE-want) <= 3e-3) || !(math.Abs(got.Particles-want) <= 0.01) {
			t.Errorf("got %+v, want %v", got, want)
		}
	}
}
