package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/internal/limit"
	"fpsolve/internal/panics"
	"fpsolve/particle"
)

// Run solves p with both methods and judges the difference. A verdict of Disagree is a result, not an error.
//
// Invalid input gives a nil result and an [*fp.InputError]. When either side fails or ctx ends, the result has the
// checks of the last finished swarms, if any, and comes with the error; if ctx ends before the equation's first row, it
// is nil. When the solver only misses its tolerance, the checks allow for its actual error and there is a warning.
// A panic in one of the caller's functions is raised on the caller's goroutine.
func Run(ctx context.Context, p fp.Problem, s Settings) (*Result, error) {
	c, err := newComparison(p, s)
	if err != nil {
		return nil, err
	}
	result := &Result{Verdict: Inconclusive, Checks: []Check{}}
	if err = c.solve(ctx); err == nil {
		err = panics.Guard(ctx, func() error { return c.settle(ctx, result, s.Particles.Particles == 0) })
	}
	if input := (*fp.InputError)(nil); c.pde == nil && errors.As(err, &input) {
		return nil, input
	}
	if ctx.Err() != nil && (c.pde == nil || len(c.pde.Series) == 0) {
		return nil, err
	}
	result.PDE, result.Warnings = c.pde, c.warnings
	return result, err
}

// Limits on swarms that grow by themselves.
const (
	growthBudget = 1e10 // particle-steps in all: some ten seconds on two cores
	maxGrown     = 1e7  // particles
)

// settle runs the swarms and judges them. If they may grow, it starts again with larger ones while that is within
// the budget and would settle an inconclusive verdict.
func (c *comparison) settle(ctx context.Context, result *Result, mayGrow bool) (err error) {
	for budget := growthBudget; ; {
		if c.runs, err = c.simulate(ctx, c.settings.Particles, 0, 1); err != nil {
			break
		}
		result.Checks, result.Blowup = c.checks()
		result.Verdict, result.Radius, result.Sinks = overall(result.Checks), c.plan.radii[0], c.plan.sinks
		result.Particles, result.Runs = c.settings.Particles.Particles, c.runs
		result.Distances = c.distancesOfRuns(c.problem.Time)
		steps, needed := float64(c.settings.Runs*c.runs[0].Steps), particlesNeeded(result.Checks)
		size := min(needed, roundUp(max(1, budget/steps)), maxGrown)
		if !mayGrow || result.Verdict != Inconclusive || needed == 0 || !(size > needed/spare) {
			break
		}
		budget -= size * steps
		c.settings.Particles.Particles = int(size)
	}
	if result.Runs != nil {
		c.warn(result.Runs[0].Warnings...) // the other runs would repeat them with slightly different numbers
		c.advise(result.Checks)
	}
	return err
}

func particlesNeeded(checks []Check) (needed float64) {
	for _, c := range checks {
		if c.ParticlesNeeded > needed {
			needed = c.ParticlesNeeded
		}
	}
	return needed
}

// comparison is one problem with what both sides have found.
type comparison struct {
	settings  Settings
	plan      plan
	problem   fp.Problem
	pde       *fp.Result
	runs      []*particle.Result
	warnings  []string
	explained []Quantity // those that a warning gives the cause for
}

func newComparison(p fp.Problem, s Settings) (*comparison, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if err := s.Validate(p.Time); err != nil {
		return nil, err
	}
	box := limit.Box{Left: p.Domain[0], Right: p.Domain[1], Final: p.Time}
	s.Observables = slices.Clone(s.Observables)
	for k, phi := range s.Observables {
		s.Observables[k] = box.Extend(phi)
	}
	return &comparison{settings: s.WithDefaults(), problem: p}, nil
}

func (c *comparison) warn(messages ...string) {
	for _, message := range messages {
		if !slices.Contains(c.warnings, message) {
			c.warnings = append(c.warnings, message)
		}
	}
}

func (c *comparison) explain(name Quantity, format string) {
	c.explained = append(c.explained, name)
	c.warn(fmt.Sprintf(format, name))
}

// solve makes the plan and runs the equation's side.
func (c *comparison) solve(ctx context.Context) (err error) {
	if c.plan, err = newPlan(ctx, c.problem, c.settings); err != nil {
		return fmt.Errorf("solving the equation: %w", err)
	}
	s := c.settings.PDE
	s.Times, s.Snapshots, s.Threads, s.Observer = c.plan.rows, c.plan.checkTimes, c.settings.Threads, nil
	s.Points, s.DiscardSnapshots = nil, false
	s.Radii, s.Observables = c.recorded(pedestal)
	if c.pde, err = fp.Solve(ctx, c.problem, s); c.pde != nil {
		c.warn(c.pde.Warnings...)
		c.takeEquationBalls()
	}
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("solving the equation: %w", ctx.Err())
	case errors.Is(err, fp.ErrTolerance):
		c.warn(fmt.Sprintf("%v; the checks allow for the error that it reached", err))
	case err != nil:
		return fmt.Errorf("solving the equation: %w", err)
	case s.SingleRun():
		c.warn("a single run of the solver has no error estimate, so the checks allow for none")
	}
	if len(c.pde.Observed) != len(c.settings.Observables) {
		return errors.New("solving the equation: the solver gave no values for the observables")
	}
	return nil
}

// simulate runs the independent swarms side by side. They are the work from the share first to the share last.
func (c *comparison) simulate(ctx context.Context, s particle.Settings, first, last float64) ([]*particle.Result, error) {
	p := c.problem
	p.Minimizer = &c.pde.Minimizer
	s.Times, s.Snapshots, s.Runs, s.Threads, s.Observer = c.plan.rows, c.plan.checkTimes, c.settings.Runs, c.settings.Threads, nil
	s.Radii, s.Observables = c.recorded(0)
	if c.settings.Observer != nil {
		s.Observer = func(at particle.Progress) { c.settings.Observer(min(first+(last-first)*at.T/p.Time, last)) }
	}
	all, err := particle.Simulate(ctx, p, s)
	if err != nil {
		return nil, err
	}
	runs := all.Runs
	if c.settings.Runs == 1 {
		runs = []*particle.Result{all}
	}
	for _, run := range runs {
		c.takeSwarmBalls(run)
	}
	return runs, nil
}

// advise says what would settle the inconclusive checks.
func (c *comparison) advise(checks []Check) {
	for _, k := range checks {
		switch {
		case k.Verdict != Inconclusive || k.ParticlesNeeded > 0 || slices.Contains(c.explained, k.Name):
		case k.SolverError > mostTolerances*k.Tolerance:
			c.warn(fmt.Sprintf("the solver's error is too large to judge %s; use a smaller tol", k.Name))
		case c.settings.Runs == 1 && !check.IsFinite(k.Sampling):
			c.warn("one run gives no sampling interval for this problem; use at least 2 runs")
		default:
			c.warn(fmt.Sprintf("%s could not be measured on both sides; another final time may settle it", k.Name))
		}
	}
	if needed := particlesNeeded(checks); needed > 0 {
		advice := fmt.Sprintf("the sampling interval is too wide to confirm agreement; about %.0f particles would settle it", needed)
		if needed > check.MaxCoordinates {
			advice += ", which is beyond the limit, so use more runs, a shorter time or a larger rtol"
		}
		c.warn(advice)
	}
}
