package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"fpsolve/internal/check"
	"fpsolve/internal/panics"
	"fpsolve/internal/pool"
)

// ErrNoValue reports that the objective was NaN or +Inf at every point tried.
var ErrNoValue = errors.New("the objective was NaN or +Inf at every point tried")

// Minimize makes independent runs on a problem. Each run depends only on the problem, the settings and its place among
// the runs, unless MaxTime ends it.
//
// Invalid arguments give a nil result and an *fp.InputError. If the objective fails or ctx ends, the result holds what
// was found until then, beside the error; if ctx ends before any run has begun, it is nil. A panic in the objective or
// the observer ends all runs, and is raised on the caller's goroutine.
func Minimize(ctx context.Context, p Problem, s Settings) (*Result, error) {
	if err := s.Validate(p); err != nil {
		return nil, err
	}
	p, s = p.withDim(), s.WithDefaults()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	t := &team{problem: p, settings: s, runs: make([]Run, s.Runs), cancel: cancel}
	workers := min(cmp.Or(s.Threads, s.Runs), runtime.GOMAXPROCS(0), s.Runs, check.MaxCoordinates/(s.Particles*p.Dim))
	t.runAll(ctx, workers)

	result := summarize(p, s, slices.DeleteFunc(t.runs, func(r Run) bool { return r.Stop == "" }))
	switch {
	case len(result.Runs) == 0:
		return nil, fmt.Errorf("optimisation interrupted: %w", ctx.Err())
	case t.err != nil:
		return result, t.err
	case len(result.Runs) < s.Runs || slices.ContainsFunc(result.Runs, func(r Run) bool { return r.Stop == StopInterrupted }):
		return result, fmt.Errorf("optimisation interrupted: %w", ctx.Err())
	case result.Best.X == nil:
		return result, ErrNoValue
	}
	return result, nil
}

// team shares the runs among goroutines.
type team struct {
	problem  Problem
	settings Settings
	runs     []Run
	cancel   context.CancelFunc

	mutex sync.Mutex // guards what follows, and the observer
	done  int
	err   error
}

// runAll gives each worker one searcher, whose memory serves all its runs.
func (t *team) runAll(ctx context.Context, workers int) {
	searchers := make([]*searcher, max(1, workers))
	_ = pool.Each(ctx, workers, len(t.runs), func(ctx context.Context, worker, index int) error { // finish keeps any error
		if searchers[worker] == nil {
			searchers[worker] = new(newSearcher(t.problem, t.settings))
		}
		r := newSearch(*searchers[worker], index)
		r.afterIteration = t.reporter(r, index)
		err := panics.Guard(ctx, func() error { return r.run(ctx) })
		if errors.Is(err, panics.ErrInternal) {
			r.Stop = StopFailed
		}
		t.runs[index] = r.result()
		t.finish(r, index, err)
		return nil
	})
}

// reporter returns a function that tells the observer now and then how a run is going.
func (t *team) reporter(r *search, index int) func() {
	const interval = 50 * time.Millisecond
	var due time.Duration
	return func() {
		if t.settings.Observer == nil {
			return
		}
		if now := time.Since(r.started); now >= due {
			due = now + interval
			t.mutex.Lock()
			defer t.mutex.Unlock()
			t.settings.Observer(Progress{t.done, index, r.sample()})
		}
	}
}

func (t *team) finish(r *search, index int, err error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.done++
	if err != nil && t.err == nil {
		what := "the objective"
		if errors.Is(err, panics.ErrInternal) {
			what = "the search"
		}
		t.err = fmt.Errorf("%s failed in iteration %d of run %d: %w", what, r.Iterations+1, index+1, err)
		t.cancel()
	}
	if t.settings.Observer != nil {
		t.settings.Observer(Progress{t.done, index, r.sample()})
	}
}
