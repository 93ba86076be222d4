package panics_test

import (
	"context"
	"errors"
	"regexp"
	"testing"

	"fpsolve/compare"
	"fpsolve/fp"
	"fpsolve/internal/panics"
	"fpsolve/particle"
	"fpsolve/particle/optimize"
)

func TestTheErrorIsOneLineThatNamesThePlace(t *testing.T) {
	err := panics.Catch(func() error { panic("two\nlines") })
	want := regexp.MustCompile(`^internal error \(two lines, in panics/panics_test.go:\d+\): please report [^\n]*$`)
	if !errors.Is(err, panics.ErrInternal) || !want.MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

func TestWithoutAGuardedContextAPanicGoesOn(t *testing.T) {
	defer func() {
		if got := recover(); got != "mine" {
			t.Errorf("recovered %v", got)
		}
	}()
	_ = panics.Guard(t.Context(), func() error { panic("mine") })
}

// halfway is an observable that panics in the second half of the default problem's time.
var halfway = []fp.Observable{func(dst, _, _ []float64, t float64) {
	clear(dst)
	if 0.5 < t && t < 0.9 {
		panic("halfway")
	}
}}

func TestGuardedComputationsKeepWhatTheyHave(t *testing.T) {
	p, times := fp.DefaultProblem(), []float64{0.25, 0.75}
	solve := func(s fp.Settings) func(context.Context) (bool, error) {
		return func(ctx context.Context) (bool, error) {
			s.Times, s.Observables = times, halfway
			r, err := fp.Solve(ctx, p, s)
			return r != nil && len(r.Series) == 2 && r.Series[1].V > 0 && !r.Converged, err
		}
	}
	for name, run := range map[string]func(context.Context) (kept bool, err error){
		"one thread":  solve(fp.Settings{Threads: 1}),
		"two threads": solve(fp.Settings{Threads: 2, Tol: 1e-8}),
		"single run":  solve(fp.Settings{Cells: 50}),
		"particles": func(ctx context.Context) (bool, error) {
			r, err := particle.Simulate(ctx, p, particle.Settings{Particles: 50_000, Threads: 2, Times: times, Observables: halfway})
			return r != nil && len(r.Series) == 2, err
		},
		"compare": func(ctx context.Context) (bool, error) {
			r, err := compare.Run(ctx, p, compare.Settings{Threads: 2, Observer: func(float64) { panic("in a swarm") }})
			return r != nil && r.PDE != nil && r.PDE.Converged, err
		},
		"optimize": func(ctx context.Context) (bool, error) {
			calls := 0
			objective := func(dst []float64, columns [][]float64) error {
				calls++
				if calls > 3 {
					panic("in a search")
				}
				copy(dst, columns[0])
				return nil
			}
			r, err := optimize.Minimize(ctx, optimize.Problem{Objective: objective, Dim: 1}, optimize.DefaultSettings())
			return r != nil && r.Best.X != nil, err
		},
	} {
		if kept, err := run(panics.Guarded(t.Context())); !kept || !errors.Is(err, panics.ErrInternal) {
			t.Errorf("%s: the result is kept: %v; the error is %v", name, kept, err)
		}
	}
}
