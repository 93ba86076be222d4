package particle

import (
	"context"
	"errors"
	"fmt"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/panics"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/density"
	"fpsolve/particle/internal/domain"
	"fpsolve/particle/internal/paper"
	"fpsolve/particle/internal/resolution"
	"fpsolve/particle/internal/stable"
	"fpsolve/particle/internal/state"
	"fpsolve/particle/internal/stops"
	"fpsolve/particle/internal/swarm"
)

// Simulate runs the particle system of p up to its final time, once or Settings.Runs times.
//
// Invalid input gives a nil result and an [*fp.InputError]. When the run fails or ctx ends, the rows computed so far
// are returned with an error that names the time; if ctx ends before the first row, the result is nil. A panic in one
// of the caller's functions is raised on the caller's goroutine.
func Simulate(ctx context.Context, p fp.Problem, s Settings) (*Result, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if err := s.Validate(p.Time); err != nil {
		return nil, err
	}
	if s.Runs > 1 {
		return simulateEnsemble(ctx, p, s)
	}
	return simulateOne(ctx, p, s)
}

func simulateOne(ctx context.Context, p fp.Problem, s Settings) (*Result, error) {
	r, err := newRun(ctx, &p, s)
	if err != nil {
		return nil, err
	}
	defer r.swarm.Close()
	result := &r.recorder.result
	err = r.swarm.Draw(r.initial)
	if err == nil {
		err = panics.Guard(ctx, r.throughRows)
	}
	if input := (*fp.InputError)(nil); len(result.Series) == 0 && errors.As(err, &input) {
		return nil, input
	}
	if err != nil {
		err = fmt.Errorf("the swarm stopped at t = %.6g: %w", r.t, err)
	}
	if len(result.Series) == 0 && ctx.Err() != nil {
		return nil, err
	}
	result.Warnings = r.warnings.list
	return result, err
}

// scheme advances a swarm.
type scheme interface {
	// Advance takes one step from t on the way to a row, to until at the latest, and returns the new time.
	Advance(t, until, row float64) (float64, error)
	// Lead is the time by which the noise and the walls are ahead of the step.
	Lead() float64
	// Warn calls warn for each reason to distrust the state at the time t.
	Warn(t float64, warn func(format string, values ...any))
}

// run is one simulation under way.
type run struct {
	problem   *fp.Problem
	settings  Settings
	initial   *grid.Measure
	domain    *domain.Domain
	structure *coefficient.Structure

	t        float64
	swarm    *swarm.Swarm
	scheme   scheme
	stops    stops.Times
	monitor  *resolution.Monitor
	recorder *recorder
	warnings warnings
}

func newRun(ctx context.Context, p *fp.Problem, s Settings) (*run, error) {
	if lack := paper.Lacks(p); s.Scheme == Paper && lack != "" {
		return nil, &fp.InputError{Name: "scheme", Value: Paper, Want: "has no step for " + lack + "; use the stable scheme"}
	}
	initial, err := p.InitialMeasure()
	if err != nil {
		return nil, err
	}
	minimizer, unique, err := p.FindMinimizer()
	if err != nil {
		return nil, err
	}
	s = s.WithDefaults()
	r := &run{problem: p, settings: s, initial: initial, domain: domain.New(p), structure: coefficient.NewStructure(p, initial)}
	if !unique {
		r.warnings.add("the objective has more than one minimiser; V is taken about %.6g", minimizer)
	}
	r.warnOfInput()
	r.swarm = swarm.New(ctx, p, swarm.Config{Particles: s.Particles, Bins: s.Bins, Threads: s.Threads, Seed: s.Seed, Run: s.Run})
	r.monitor = resolution.NewMonitor(p, r.domain, r.swarm.Histogram, r.structure, len(s.Observables) > 0)
	r.recorder = newRecorder(p, s, r.domain, r.swarm, minimizer)
	return r, nil
}

// start finds the stop times and sets up the scheme, for a swarm that has been drawn.
func (r *run) start() (err error) {
	p, s, h := r.problem, r.settings, r.swarm.Histogram
	r.stops, err = stops.Find(stops.Request{Problem: p, Structure: r.structure, Center: h.Center, Fineness: h.Fineness(), Err: r.swarm.Err})
	if err != nil {
		return err
	}
	mollifier := density.Box
	if s.Mollifier == Gaussian {
		mollifier = density.Gaussian
	}
	if s.Scheme == Paper {
		r.scheme = paper.New(p, r.swarm, mollifier, s.Dt)
		return nil
	}
	r.scheme, err = stable.New(r.swarm, state.New(p, r.domain, h, r.swarm, mollifier), s.Dt, len(r.initial.PointMasses()) > 0)
	return err
}

func (r *run) throughRows() error {
	if err := r.start(); err != nil {
		return err
	}
	for _, row := range fp.RowTimes(r.problem.Time, r.settings.Times, r.settings.Snapshots) {
		for r.t < row {
			if err := r.step(row); err != nil {
				return err
			}
		}
		recorded, err := r.recorder.record(r.t)
		if err != nil {
			return err
		}
		r.warnOfState(recorded)
	}
	return nil
}

// step takes one on the way to a row.
func (r *run) step(row float64) error {
	if r.swarm.Histogram.Particles == 0 {
		r.recorder.offerWindow(max(r.t, (1-outflowWindow)*row), row)
		r.t = row
		return nil
	}
	r.recorder.offerWindow(r.t+r.scheme.Lead(), row)
	until := r.stops.Next(r.t, row)
	if err := r.swarm.FollowGamma(r.t, until); err != nil {
		return err
	}
	end, err := r.scheme.Advance(r.t, until, row)
	if err != nil {
		return err
	}
	s, steps := &r.settings, &r.recorder.result.Steps
	r.monitor.Inspect(r.t, end, *steps)
	r.t = min(end, row)
	*steps++
	stepsPerReport := max(1, 1_000_000/(s.Particles+s.Bins))
	if s.Observer != nil && (*steps%stepsPerReport == 0 || end == r.problem.Time) {
		s.Observer(Progress{T: r.t, Steps: *steps})
	}
	return nil
}
