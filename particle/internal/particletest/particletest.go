// Package particletest sets up the parts of a swarm for tests.
package particletest

import (
	"testing"

	"fpsolve/fp"
	"fpsolve/particle/internal/density"
	"fpsolve/particle/internal/domain"
	"fpsolve/particle/internal/state"
	"fpsolve/particle/internal/swarm"
)

// Problem returns the default problem without its nonlinear term, and with some changes.
func Problem(change func(*fp.Problem)) *fp.Problem {
	p := fp.DefaultProblem()
	p.Beta = 0
	change(&p)
	return &p
}

// Of makes a coefficient of a function of x.
func Of(f func(x float64) float64) fp.Coefficient {
	return fp.CoefficientOf(func(x, _ float64) float64 { return f(x) })
}

// Draw returns a swarm in equal bins, and its state at time 0.
func Draw(t *testing.T, p *fp.Problem, particles, bins int) (*swarm.Swarm, *state.State) {
	t.Helper()
	initial, err := p.InitialMeasure()
	Must(t, err)
	sw := swarm.New(t.Context(), p, swarm.Config{Particles: particles, Bins: bins, Threads: 2})
	t.Cleanup(sw.Close)
	Must(t, sw.Draw(initial))
	st := state.New(p, domain.New(p), sw.Histogram, sw, density.Box)
	Must(t, st.Update(0))
	return sw, st
}

// Must ends the test on an error.
func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
