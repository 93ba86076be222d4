package fp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"fpsolve/internal/fv"
)

// ErrTolerance is wrapped by the error for a result whose estimates stay above the tolerance.
var ErrTolerance = errors.New("the tolerance was not reached")

// Solve solves the problem. For invalid arguments it returns nil and an [*InputError]. When the context ends, the
// computation fails or the tolerance is out of reach, it returns an error and, unless that is nothing, what it has
// computed.
func Solve(ctx context.Context, p Problem, s Settings) (*Result, error) {
	results, err := SolveCoupled(ctx, []Problem{p}, nil, s)
	if results == nil {
		return nil, err
	}
	return results[0], err
}

// Coupling returns the objective of each equation of a system, given that equation j now has the mass masses[j][i] at
// x[j][i], with x[j] increasing. It must not keep or change its arguments.
type Coupling func(x, masses [][]float64) ([]Function, error)

// SolveCoupled solves equations whose objectives depend on all their densities, as [Solve] does one. The problems
// share the final time, and each one's Objective is that of time 0. newCoupling makes the coupling for one run, and may
// be called from several goroutines at once. Its argument counts the halvings of the mesh: a coupling that refines its
// own approximations with it has their errors included in the estimates.
func SolveCoupled(ctx context.Context, problems []Problem, newCoupling func(level int) Coupling, s Settings) ([]*Result, error) {
	solver, err := newSolver(problems, newCoupling, s)
	if err != nil {
		return nil, err
	}
	var results []*Result
	if s.SingleRun() {
		results, err = solver.runOnce(ctx)
	} else {
		results, err = solver.refine(ctx)
	}
	if input := (*InputError)(nil); errors.As(err, &input) && (results == nil || len(results[0].Series) <= 1) {
		return nil, input
	}
	return results, err
}

// solver holds what all runs of one call share.
type solver struct {
	Settings
	equations   []*equation
	newCoupling func(level int) Coupling
	progress    func(cells int, t float64)
}

func newSolver(problems []Problem, newCoupling func(int) Coupling, s Settings) (*solver, error) {
	if len(problems) == 0 {
		return nil, &InputError{Name: "dim", Value: 0, Want: "must be at least 1"}
	}
	final := problems[0].Time
	for _, p := range problems {
		if err := p.Validate(); err != nil {
			return nil, err
		}
		if p.Time != final {
			return nil, &InputError{Name: "time", Value: p.Time, Want: "must be the same in coupled problems"}
		}
		if newCoupling != nil && p.Objective == nil {
			return nil, &InputError{Name: "objective", Want: "is needed in each coupled problem"}
		}
	}
	if err := s.Validate(final); err != nil {
		return nil, err
	}
	s.Tol, s.Threads = cmp.Or(s.Tol, defaultTol), cmp.Or(s.Threads, runtime.GOMAXPROCS(0))
	s.Times, s.Snapshots = RowTimes(final, s.Times, s.Snapshots), RowTimes(final, []float64{}, s.Snapshots)
	solver := &solver{Settings: s, newCoupling: newCoupling, progress: serialProgress(s.Observer)}
	for _, p := range problems {
		e, err := newEquation(p, s, newCoupling != nil)
		if err != nil {
			return nil, err
		}
		solver.equations = append(solver.equations, e)
	}
	return solver, nil
}

// job returns the run on the planned meshes halved level times.
func (s *solver) job(level int) fv.Job {
	tol, _ := s.stepping(level)
	job := fv.Job{
		Level: level, Tol: tol, ShockTol: 0.05 * s.Tol * math.Pow(0.8, float64(level)),
		Times: s.Times, Snapshots: s.Snapshots, Radii: s.Radii, Progress: s.progress,
	}
	for _, e := range s.equations {
		job.Plans = append(job.Plans, e.plan)
	}
	if s.newCoupling != nil {
		couple := s.newCoupling(level)
		job.Couple = func(x, masses [][]float64) ([]fv.Objective, error) {
			functions, err := couple(x, masses)
			if err == nil && (len(functions) != len(x) || slices.ContainsFunc(functions, func(f Function) bool { return f == nil })) {
				return nil, fmt.Errorf("the coupling must return %d objectives", len(x))
			}
			objectives := make([]fv.Objective, len(functions))
			for i, f := range functions {
				objectives[i] = f
			}
			return objectives, err
		}
	}
	return job
}

// deepen replans after a run that found its mesh too coarse at the centre, and reports whether err says so.
func (s *solver) deepen(err error) (bool, error) {
	var shallow *fv.Shallow
	if !errors.As(err, &shallow) {
		return false, nil
	}
	for _, e := range s.equations {
		if err := e.deepen(shallow.T); err != nil {
			return false, err
		}
	}
	return true, nil
}
