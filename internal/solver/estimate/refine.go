package estimate

import (
	"context"
	"errors"
	"fmt"

	"fpsolve/internal/panics"
	"fpsolve/internal/pool"
)

// ErrTolerance is wrapped by the error for a result whose estimates stay above the tolerance.
var ErrTolerance = errors.New("the tolerance was not reached")

const (
	firstShare = 0.2 // the first run's tolerance over the one wanted, which its errors should just meet
	tightening = 8   // the least ratio of two runs' tolerances
	tightest   = 3e-15
	mostRuns   = 9
)

// Run is a computation at one tolerance, with results of the type R.
type Run[R any] struct {
	Tol    float64
	Result R
	Work   float64
	Reach  int // how far it has come, in any unit

	Err     error // why it has not come to the end; nil if it has
	Partial bool  // it is sound as far as it goes, in spite of Err
	Retry   bool  // another tolerance might not have Err
}

func (r *Run[R]) failed() bool { return r.Err != nil && !r.Partial }

// Verdict is an outcome of the type O, and how far that is from the tolerance.
type Verdict[O any] struct {
	Outcome  O
	Worst    Shortfall
	Detail   string // ends the message about a shortfall
	Hopeless bool   // no further run would remove it
}

// Runner makes the run with the given number. It calls busy, unless that is nil, once the run proves more than trifling. One
// run follows another.
type Runner[R any] func(ctx context.Context, number int, tol float64, busy func()) *Run[R]

// Problem is a computation in which everything that is approximated tightens with one tolerance, so that one difference covers
// all its errors.
type Problem[R, O any] struct {
	Tol       float64 // the relative error wanted
	MaxWork   float64 // of one run
	Threads   int
	NewRunner func() Runner[R]
	// Compare makes an outcome of fine. coarse is nil if there is nothing to compare, and earlier if no run before coarse was sound.
	Compare func(earlier, coarse, fine *Run[R]) Verdict[O]
}

// Refine returns the first outcome that meets the tolerance. With an error it is the best so far.
func Refine[R, O any](ctx context.Context, p Problem[R, O]) (O, error) {
	runner, coarse, fine := firstTwo(ctx, &p, max(firstShare*min(p.Tol, 1e-2), tightening*tightest))
	if errors.Is(coarse.Err, panics.ErrInternal) { // a fault that the other run has escaped still casts doubt on it
		return giveUp(&p, nil, fine, coarse)
	}
	var earlier *Run[R]
	var best *Verdict[O]
	for count := 2; ; count++ {
		if fine.failed() && (!coarse.failed() || count > 2 || !fine.Retry) {
			return giveUp(&p, best, coarse, fine)
		}
		factor := float64(tightening)
		if !coarse.failed() {
			found := p.Compare(earlier, coarse, fine)
			if found.Worst.Ratio <= 1 && !coarse.Partial || fine.Partial {
				return found.Outcome, fine.Err
			}
			if best == nil || !(found.Worst.Ratio > 4*best.Worst.Ratio) { // the later runs are better, unless rounding has set in
				best = &found
			}
			// The fine run is the next coarse one. If even that is far off, a greater factor saves one.
			factor = min(max(found.Worst.Ratio*fine.Tol/coarse.Tol*3, tightening), 30)
			earlier = coarse
		}
		if obstacle := obstacleAfter(&p, count, fine); obstacle != "" || best != nil && best.Hopeless {
			return stopShort(&p, best, coarse, fine, obstacle)
		}
		coarse, fine = fine, runner(ctx, count, max(fine.Tol/factor, tightest), nil)
	}
}

// obstacleAfter says what rules out a further run after so many, or is "".
func obstacleAfter[R, O any](p *Problem[R, O], count int, last *Run[R]) string {
	switch {
	case last.Tol/tightening < tightest:
		return "rounding allows no sharper run"
	case !last.failed() && 1.3*last.Work > p.MaxWork:
		return "a sharper run would pass the limit of work"
	case count == mostRuns:
		return fmt.Sprintf("%d runs did not settle it", mostRuns)
	}
	return ""
}

// stopShort returns the best estimates when no further run is made. Without any, the coarse run has failed.
func stopShort[R, O any](p *Problem[R, O], best *Verdict[O], coarse, fine *Run[R], obstacle string) (O, error) {
	switch {
	case best == nil && fine.failed():
		return giveUp(p, nil, coarse, fine)
	case best == nil:
		return p.Compare(nil, nil, fine).Outcome, fmt.Errorf("%w: there is no error estimate, as the run to compare with failed: %v", ErrTolerance, coarse.Err)
	case best.Hopeless: // its detail has the cause
		return best.Outcome, best.shortOf(p.Tol)
	}
	return best.Outcome, fmt.Errorf("%w; %s", best.shortOf(p.Tol), obstacle)
}

func (v *Verdict[O]) shortOf(tol float64) error {
	return fmt.Errorf("%w: %v, above %g%s", ErrTolerance, v.Worst, tol, v.Detail)
}

// giveUp returns the best estimates, or else the values of the run that came farther, with the error of the last.
func giveUp[R, O any](p *Problem[R, O], best *Verdict[O], before, last *Run[R]) (O, error) {
	switch {
	case best != nil && last.Retry:
		return best.Outcome, fmt.Errorf("%w; a sharper run failed: %v", best.shortOf(p.Tol), last.Err)
	case best != nil:
		return best.Outcome, last.Err
	case before.Reach > last.Reach:
		return p.Compare(nil, nil, before).Outcome, last.Err
	}
	return p.Compare(nil, nil, last).Outcome, last.Err
}

// firstTwo starts the second run beside the first once that proves long enough to be worth a thread, and returns the second's
// runner too. A panic in the caller's functions stays the caller's.
func firstTwo[R, O any](ctx context.Context, p *Problem[R, O], tol float64) (runner Runner[R], coarse, fine *Run[R]) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var second Runner[R]
	var beside *Run[R]
	var busy, wait func()
	if p.Threads > 1 {
		busy = func() {
			second = p.NewRunner()
			wait = pool.Go(func() { beside = second(ctx, 1, tol/tightening, nil) })
		}
	}
	first := p.NewRunner()
	coarse = first(ctx, 0, tol, busy)
	if second == nil {
		return first, coarse, first(ctx, 1, tol/tightening, nil)
	}
	wait()
	return second, coarse, beside
}
