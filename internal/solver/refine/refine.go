// Package refine repeats a run at tighter and tighter tolerances, until two in a row agree. The later one gives the
// values, and their difference the errors. Everything that a run approximates tightens with its tolerance: the mesh, the
// steps, the quadratures and the ball in which the condensate is measured. So that one difference covers them all.
package refine

import (
	"context"
	"errors"
	"fmt"
	"math"

	"fpsolve/internal/solver/run"
	"fpsolve/internal/solver/survey"
)

// ErrTolerance is wrapped by the error for a result whose estimates stay above the tolerance.
var ErrTolerance = errors.New("the tolerance was not reached")

// Request is a job whose Tol is the relative error wanted in the results.
type Request struct {
	run.Job
	Held    int // the first so many observables must meet the tolerance
	Threads int
	Known   []Known // for each equation
	// NewCouple makes the job's Couple for the run with the given number; it may be nil.
	NewCouple func(level int) func(x, masses [][]float64) ([]survey.Function, error)

	workspace *run.Workspace
}

// Known are errors that no run sees.
type Known struct {
	Center  float64 // absolute
	Initial float64 // relative; the tolerance does not cover it
}

const (
	firstShare = 0.2 // the first run's tolerance over the one wanted, which its errors should just meet
	tightening = 8   // the least ratio of two runs' tolerances
	tightest   = 3e-15
	mostRuns   = 9
)

// level is a finished or abandoned run.
type level struct {
	tol    float64
	traces []*run.Trace
	err    error
	ended  error        // why a sound run is short of the final time
	before []*run.Trace // those of the run before, if it finished
}

// Solve returns an outcome for each equation, or none if nothing was computed. With an error they are the best so far.
func Solve(ctx context.Context, r Request) ([]*Outcome, error) {
	if r.workspace = new(run.Workspace); r.Single != nil {
		only := r.run(ctx, 0, r.Tol)
		return r.assess(nil, &only).outcomes, only.err
	}
	r.Checks = r.checkTimes()
	coarse, fine := r.firstTwo(ctx, max(firstShare*min(r.Tol, 1e-2), tightening*tightest))
	var best *assessment
	for count := 2; ; count++ {
		if fine.err != nil && (coarse.err == nil || count > 2 || !recoverable(ctx, fine.err)) {
			return r.giveUp(ctx, best, &coarse, &fine)
		}
		step := float64(tightening)
		if coarse.err == nil {
			found := r.assess(&coarse, &fine)
			if best == nil || !(found.worst.ratio > 4*best.worst.ratio) { // the later runs are better, unless rounding has set in
				best = found
			}
			if found.worst.ratio <= 1 && coarse.ended == nil || fine.ended != nil {
				return found.outcomes, fine.ended
			}
			// The fine run is the next coarse one. If even that is far off, a longer step saves one.
			step = min(max(found.worst.ratio*fine.tol/coarse.tol*3, tightening), 30)
		}
		if count == mostRuns || best != nil && best.hopeless || fine.tol/tightening < tightest || fine.err == nil && 1.3*fine.traces[0].Work > r.budget() {
			return r.giveUp(ctx, best, &fine, &level{err: ErrTolerance})
		}
		if coarse.err == nil {
			fine.before = coarse.traces
		}
		coarse, fine = fine, r.run(ctx, count, max(fine.tol/step, tightest))
	}
}

// giveUp returns the best estimates, or else the run that came farthest.
func (r *Request) giveUp(ctx context.Context, best *assessment, coarse, fine *level) ([]*Outcome, error) {
	err := fine.err
	if best != nil && (errors.Is(err, ErrTolerance) || recoverable(ctx, err)) {
		err = fmt.Errorf("%w: %v, above %g, on %d cells%s", ErrTolerance, best.worst, r.Tol, best.outcomes[0].Cells, best.cause)
	}
	if best == nil {
		if len(coarse.traces) > 0 && (len(fine.traces) == 0 || len(coarse.traces[0].Samples) > len(fine.traces[0].Samples)) {
			fine = coarse
		}
		best = r.assess(nil, fine)
	}
	return best.outcomes, err
}

// recoverable reports whether a run's error comes from its meshes and steps, rather than from the problem or the caller.
func recoverable(ctx context.Context, err error) bool {
	return ctx.Err() == nil && errors.Is(err, run.ErrStepping)
}

// firstTwo starts the second run beside the first once that proves long enough to be worth a thread. A panic in the
// caller's functions stays the caller's.
func (r *Request) firstTwo(ctx context.Context, tol float64) (coarse, fine level) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var panicked chan any
	var beside level
	first := *r
	if r.Threads > 1 {
		first.Busy = func() {
			panicked, r.workspace = make(chan any, 1), new(run.Workspace)
			go func() {
				defer func() { panicked <- recover() }()
				beside = r.run(ctx, 1, tol/tightening)
			}()
		}
	}
	if coarse = first.run(ctx, 0, tol); panicked == nil {
		return coarse, r.run(ctx, 1, tol/tightening)
	}
	if value := <-panicked; value != nil {
		panic(value)
	}
	return coarse, beside
}

func (r *Request) run(ctx context.Context, number int, tol float64) level {
	job := r.Job
	if job.Tol = tol; r.Single == nil {
		job.MaxWork, job.Rough = r.budget(), number == 0
	}
	if r.NewCouple != nil {
		job.Couple = r.NewCouple(number)
	}
	traces, err := r.workspace.Run(ctx, job)
	if errors.Is(err, run.ErrUnfollowed) {
		return level{tol: tol, traces: traces, ended: err}
	}
	return level{tol: tol, traces: traces, err: err}
}

// budget is the most work that one run may take.
func (r *Request) budget() float64 {
	if r.Tol < 1e-13 { // rounding puts this out of reach, whatever is spent
		return 3e7
	}
	return 1e8 * float64(len(r.Equations)) * min(max(math.Cbrt(1e-3/r.Tol), 1), 10)
}

// checkTimes are those between the samples at which two runs are compared too. A moving centre gets more, since two runs
// that end alike may have left an unstable state at different times.
func (r *Request) checkTimes() []float64 {
	count := 8
	if r.Equations[0].Weight != nil {
		count = 48
	}
	times := make([]float64, count-1)
	for k := range times {
		times[k] = r.Times[len(r.Times)-1] * float64(k+1) / float64(count)
	}
	return times
}
