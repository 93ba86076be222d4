package fp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"fpsolve/internal/fv"
)

const (
	mostLevels     = 12
	mostDeepenings = 3
)

// stepTol is the error allowed in one time step. It tightens with the mesh, so that comparing meshes shows it.
func (s *solver) stepTol(level int) float64 {
	return max(0.05*s.Tol*math.Pow(2.5, -float64(level)), 2e-14)
}

// budget is the most work that one run may take. It is a count, so that no result depends on a clock.
func (s *solver) budget() float64 {
	return 2e8 * float64(len(s.equations)) * min(max(math.Cbrt(1e-3/s.Tol), 1), 10)
}

// outcome is a finished or abandoned run.
type outcome struct {
	traces []fv.Trace
	err    error
}

// refine halves the mesh until the estimates meet the tolerance.
func (s *solver) refine(ctx context.Context) ([]*Result, error) {
	var best *assessment
	for deepenings := 0; ; {
		found, err := s.climb(ctx, deepenings < mostDeepenings)
		if found != nil && (best == nil || !(found.worst.ratio > best.worst.ratio)) {
			best = found
		}
		again, planErr := s.deepen(err)
		if errors.Is(err, errRadius) {
			again, planErr = true, s.shrinkRadii(found)
			deepenings++
		}
		switch {
		case again && planErr == nil:
			continue
		case planErr != nil:
			err = planErr
		case best != nil && (errors.Is(err, ErrTolerance) || recoverable(ctx, err) && best.worst.what != ""):
			err = fmt.Errorf("%w: %v, above %g, on %d cells", ErrTolerance, best.worst, s.Tol, best.results[0].Cells)
		}
		if best == nil {
			return nil, err
		}
		return best.results, err
	}
}

var errRadius = errors.New("the error of measuring at a finite radius dominates")

func (s *solver) shrinkRadii(found *assessment) error {
	for _, e := range s.equations {
		if e.depth.Shrink == 0 {
			e.depth.Shrink = 1
		}
		e.depth.Shrink *= max(0.05/found.radiusRatio, 1e-4)
		if err := e.replan(); err != nil {
			return err
		}
	}
	return nil
}

// climb runs the present plans on finer and finer meshes, and returns its best assessment.
func (s *solver) climb(ctx context.Context, mayDeepen bool) (best *assessment, err error) {
	next, stop := s.runAhead(ctx)
	defer stop()
	var ladder [][]fv.Trace
	for level := range mostLevels {
		run := next()
		if run.err != nil {
			// A coarse mesh can fail where a finer one does not.
			if level < 2 && recoverable(ctx, run.err) {
				ladder = nil
				continue
			}
			if best == nil && len(ladder) == 0 && len(run.traces) > 0 && len(run.traces[0].Samples) > 0 {
				ladder = append(ladder, run.traces)
			}
			if best == nil && len(ladder) > 0 {
				best = s.assess(ladder)
			} else if best != nil && recoverable(ctx, run.err) {
				return best, ErrTolerance
			}
			return best, run.err
		}
		if ladder = append(ladder, run.traces); len(ladder) < 3 {
			continue
		}
		ladder = ladder[max(len(ladder)-4, 0):]
		found := s.assess(ladder)
		if best == nil || !(found.worst.ratio > best.worst.ratio) {
			best = found
		}
		switch {
		case found.worst.ratio <= 1:
			return found, nil
		case found.radiusRatio > 0.5 && found.radiusRatio > 0.6*found.worst.ratio && mayDeepen:
			return found, errRadius
		case found.radiusRatio > 1 && found.radiusRatio > 0.9*found.worst.ratio, 3*run.traces[0].Work > s.budget():
			return best, ErrTolerance
		}
	}
	return best, ErrTolerance
}

// recoverable reports whether a run's error comes from its mesh and steps, rather than from the problem or the caller.
func recoverable(ctx context.Context, err error) bool {
	return ctx.Err() == nil && errors.Is(err, fv.ErrStepping)
}

// runAhead returns the outcomes of the levels in order. With threads to spare it starts the following levels early;
// stop abandons them.
func (s *solver) runAhead(ctx context.Context) (next func() outcome, stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	var pending []chan outcome
	level := 0
	launch := func() {
		job := s.job(level)
		job.MaxWork = s.budget() * min(1.5, 0.15*float64(int(1)<<level)) // coarse meshes that need more have stalled
		done := make(chan outcome, 1)
		pending, level = append(pending, done), level+1
		running.Go(func() {
			traces, err := fv.Run(ctx, job)
			done <- outcome{traces, err}
		})
	}
	next = func() outcome {
		// Levels beyond the next two would cost more memory than they save time.
		for len(pending) < min(s.Threads, 3) && level < mostLevels {
			launch()
		}
		first := pending[0]
		pending = pending[1:]
		return <-first
	}
	return next, func() { cancel(); running.Wait() }
}

// serialProgress passes on the progress of concurrent runs, one call at a time.
func serialProgress(observer func(Progress)) func(cells int, t float64) {
	if observer == nil {
		return nil
	}
	var lock sync.Mutex
	return func(cells int, t float64) {
		lock.Lock()
		defer lock.Unlock()
		observer(Progress{Cells: cells, T: t})
	}
}
