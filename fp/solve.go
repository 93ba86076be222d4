package fp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"fpsolve/grid"
	"fpsolve/internal/check"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver"
	"fpsolve/internal/solver/driver"
	"fpsolve/internal/solver/estimate"
	"fpsolve/internal/solver/observe"
	"fpsolve/internal/solver/solution"
	"fpsolve/internal/solver/survey"
	"fpsolve/internal/solver/tracking"
)

// ErrTolerance is wrapped by the error for a result whose estimates stay above the tolerance.
var ErrTolerance = estimate.ErrTolerance

// ErrUnfollowed is wrapped by the error for a result that ends early, because a condensate's sink moves or vanishes in a
// way that the solver cannot follow. The rows until then are sound.
var ErrUnfollowed = tracking.ErrUnfollowed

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
// be called from several goroutines at once. Its argument counts the runs, each more accurate than the one before: a
// coupling that shrinks the errors of its own approximations severalfold with it has their errors included in the estimates.
func SolveCoupled(ctx context.Context, problems []Problem, newCoupling func(level int) Coupling, s Settings) ([]*Result, error) {
	if newCoupling == nil {
		return SolveCoupledInTime(ctx, problems, nil, s)
	}
	return SolveCoupledInTime(ctx, problems, func(level int) VaryingCoupling {
		couple := newCoupling(level)
		return func(x, masses [][]float64, _ float64) ([]Function, error) { return couple(x, masses) }
	}, s)
}

// VaryingCoupling is a [Coupling] that is also given the time.
type VaryingCoupling func(x, masses [][]float64, t float64) ([]Function, error)

// SolveCoupledInTime is [SolveCoupled] for a coupling that depends on the time.
func SolveCoupledInTime(ctx context.Context, problems []Problem, newCoupling func(level int) VaryingCoupling, s Settings) ([]*Result, error) {
	initial, err := validate(problems, newCoupling != nil, s)
	if err != nil {
		return nil, err
	}
	final := problems[0].Time
	s.Tol, s.Threads = cmp.Or(s.Tol, defaultTol), cmp.Or(s.Threads, runtime.GOMAXPROCS(0))
	s.Times, s.Snapshots = RowTimes(final, s.Times, s.Snapshots), RowTimes(final, []float64{}, s.Snapshots)
	s.Observables = withLimits(s.Observables, problems)
	equations, outcomes, err := solveSampled(ctx, problems, initial, newCoupling, s)
	if input := (*InputError)(nil); errors.As(err, &input) && (outcomes == nil || len(outcomes[0].Rows) <= 1) {
		return nil, input
	}
	var results []*Result
	for i, outcome := range outcomes {
		result := equations[i].result(outcome, s)
		equations[i].addRestartErrors(result)
		results = append(results, result)
	}
	for _, result := range results {
		if err == nil && result.Blowup != nil {
			err = result.Blowup.checkBounds()
		}
	}
	for _, result := range results {
		result.Converged = result.Converged && err == nil
	}
	return results, err
}

// solveSampled solves again if the coefficients, sampled anew where the mass has been, show features that were not known.
func solveSampled(ctx context.Context, problems []Problem, initial []*grid.Measure, newCoupling func(int) VaryingCoupling, s Settings) ([]*prepared, []*solution.Outcome, error) {
	const mostPasses = 3
	var seen feature.Map
	for pass := 1; ; pass++ {
		request, equations := requestOf(s, newCoupling), make([]*prepared, len(problems))
		for i, p := range problems {
			e, err := prepare(p, initial[i], s, newCoupling != nil, seen)
			if err != nil {
				return nil, nil, err
			}
			equations[i] = e
			request.Job.Models = append(request.Job.Models, e.analysis)
			request.Initial = append(request.Initial, p.InitialError)
		}
		outcomes, err := solver.Solve(ctx, request)
		again := false
		for i := 0; i < len(outcomes) && pass < mostPasses && ctx.Err() == nil; i++ {
			if found, more := equations[i].analysis.Resample(outcomes[i].Occupied); more {
				seen.Add(found)
				again = true
			}
		}
		if !again {
			return equations, outcomes, err
		}
	}
}

// validate also returns each problem's initial measure.
func validate(problems []Problem, coupled bool, s Settings) (measures []*grid.Measure, err error) {
	if len(problems) == 0 {
		return nil, &InputError{Name: "dim", Value: 0, Want: "must be at least 1"}
	}
	for _, p := range problems {
		initial, err := p.validMeasure()
		err = cmp.Or(err,
			check.That(p.Time == problems[0].Time, "time", p.Time, "must be the same in coupled problems"),
			check.That(!coupled || p.Objective != nil, "objective", nil, "is needed in each coupled problem"))
		for _, x := range s.Points {
			if err == nil && !(p.Domain[0] <= x && x <= p.Domain[1]) {
				err = &InputError{Name: "x", Value: x, Want: fmt.Sprintf("must lie in the domain [%v, %v]", p.Domain[0], p.Domain[1])}
			}
		}
		if err != nil {
			return nil, err
		}
		measures = append(measures, initial)
	}
	return measures, s.Validate(problems[0].Time)
}

// withLimits returns observables that take their limits at any removable singularities.
func withLimits(observables []Observable, problems []Problem) (extended []Observable) {
	box := problems[0].box()
	for _, p := range problems {
		box.Left, box.Right = min(box.Left, p.Domain[0]), max(box.Right, p.Domain[1])
	}
	for _, φ := range observables {
		extended = append(extended, box.Extend(φ))
	}
	return extended
}

const defaultCells = 1000 // of a single run

// requestOf returns the solver's request for complete settings, without the equations.
func requestOf(s Settings, newCoupling func(int) VaryingCoupling) solver.Request {
	r := solver.Request{Threads: s.Threads, Held: len(s.Observables), Job: driver.Job{
		Tol: s.Tol, Times: s.Times, Snapshots: s.Snapshots, Points: s.Points, Progress: serialProgress(s.Observer),
	}}
	for _, φ := range s.Observables {
		r.Job.Observables = append(r.Job.Observables, observe.Observable(φ))
	}
	for _, radius := range s.Radii {
		r.Job.Observables = append(r.Job.Observables, ball(radius))
	}
	if s.SingleRun() {
		r.Job.Fixed = &driver.FixedMesh{Cells: cmp.Or(s.Cells, defaultCells), Uniform: s.Mesh == Uniform, Dt: s.Dt}
		cells := float64(r.Job.Fixed.Cells)
		r.Job.Tol = min(max(0.01/(cells*cells), 1e-11), 1e-5) // the error of the steps stays below that of the cells
		if s.Dt == 0 {
			r.Job.MaxWork = (cells + 50) * (2e6 + 500*cells)
		}
	}
	if newCoupling != nil {
		r.NewCoupling = func(level int) driver.Coupling { return newCoupling(level).checked }
	}
	return r
}

func ball(radius float64) observe.Observable {
	return func(dst, _, y []float64, _ float64) {
		for i := range dst {
			dst[i] = 0
			if math.Abs(y[i]) < radius {
				dst[i] = 1
			}
		}
	}
}

func (c VaryingCoupling) checked(x, masses [][]float64, t float64) ([]survey.Function, error) {
	functions, err := c(x, masses, t)
	if err == nil && (len(functions) != len(x) || slices.ContainsFunc(functions, func(f Function) bool { return f == nil })) {
		return nil, fmt.Errorf("the coupling must return %d objectives", len(x))
	}
	objectives := make([]survey.Function, len(functions))
	for i, f := range functions {
		objectives[i] = f
	}
	return objectives, err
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
