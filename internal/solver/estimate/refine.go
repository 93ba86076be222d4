package estimate

import (
	"context"
	"errors"
	"fmt"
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
		if count == mostRuns || best != nil && best.Hopeless || fine.Tol/tightening < tightest || !fine.failed() && 1.3*fine.Work > p.MaxWork {
			return giveUp(&p, best, fine, &Run[R]{Err: ErrTolerance, Retry: true, Reach: -1})
		}
		coarse, fine = fine, runner(ctx, count, max(fine.Tol/factor, tightest), nil)
	}
}

// giveUp returns the best estimates, or else the values of the run that came farther, with the error of the last.
func giveUp[R, O any](p *Problem[R, O], best *Verdict[O], before, last *Run[R]) (O, error) {
	switch {
	case best != nil && last.Retry:
		return best.Outcome, fmt.Errorf("%w: %v, above %g%s", ErrTolerance, best.Worst, p.Tol, best.Detail)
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
	var busy func()
	panicked := make(chan any, 1)
	if p.Threads > 1 {
		busy = func() {
			second = p.NewRunner()
			go func() {
				defer func() { panicked <- recover() }()
				beside = second(ctx, 1, tol/tightening, nil)
			}()
		}
	}
	first := p.NewRunner()
	coarse = first(ctx, 0, tol, busy)
	if second == nil {
		return first, coarse, first(ctx, 1, tol/tightening, nil)
	}
	if value := <-panicked; value != nil {
		panic(value)
	}
	return second, coarse, beside
}
