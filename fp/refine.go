package fp

import (
	"context"
	"errors"
	"fmt"
	"math"

	"fpsolve/internal/fv"
)

const (
	mostLevels     = 12
	mostDeepenings = 3
)

// stepping returns the error allowed in one time step at a level, and the most that those errors were seen to add up to,
// in units of one. The tolerance tightens with the mesh, so that comparing meshes shows them. Noise that keeps the
// density smooth about a fixed centre damps them, and allows longer steps.
func (s *solver) stepping(level int) (tol, accumulation float64) {
	tightening, accumulation := 2.5, 8.0
	if e := s.equations[0]; e.plan.Damped() {
		tightening, accumulation = 1.6, 3
	}
	return max(0.4*s.Tol/accumulation*math.Pow(tightening, -float64(level)), 2e-14), accumulation
}

// budget is the most work that one run may take. It is a count, so that no result depends on a clock.
func (s *solver) budget() float64 {
	if s.Tol < 1e-12 { // rounding puts this out of reach, whatever is spent
		return 5e7
	}
	return 2e8 * float64(len(s.equations)) * min(max(math.Cbrt(1e-3/s.Tol), 1), 10)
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
	levels := s.newLevels(ctx)
	defer levels.stop()
	var ladder [][]fv.Trace
	needed := 3 // the finest level that is likely to be
	for level := range mostLevels {
		run := levels.get(level, needed)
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
		if found.standstill {
			return nil, &fv.Shallow{}
		}
		if best == nil || !(found.worst.ratio > best.worst.ratio) {
			best = found
		}
		needed = level + 1 + int(min(math.Log(found.worst.ratio)/math.Log(8), 2))
		budget := s.budget()
		if found.worst.ratio < 3 { // one more mesh will do
			budget *= 2
		}
		switch {
		case found.worst.ratio <= 1:
			return found, nil
		case found.radiusRatio > 0.5 && found.radiusRatio > 0.6*found.worst.ratio && mayDeepen:
			return found, errRadius
		case found.radiusRatio > 1 && found.radiusRatio > 0.9*found.worst.ratio, 3*run.traces[0].Work > budget:
			return best, ErrTolerance
		}
	}
	return best, ErrTolerance
}

// recoverable reports whether a run's error comes from its mesh and steps, rather than from the problem or the caller.
func recoverable(ctx context.Context, err error) bool {
	return ctx.Err() == nil && errors.Is(err, fv.ErrStepping)
}
