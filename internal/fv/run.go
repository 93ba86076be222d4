package fv

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Job is one run of the planned equations, which take the same time steps.
type Job struct {
	Plans []*Plan

	Level   int  // the plans' meshes, halved this many times
	Cells   int  // if not 0, that many cells instead
	Uniform bool // of equal size

	Tol      float64 // the error allowed in a step
	ShockTol float64 // the most that it is eased to where that error only shifts a shock
	Dt       float64 // if not 0, a fixed step instead
	MaxWork  float64 // the most Trace.Work; 0 is no limit

	Times     []float64 // increasing, from 0
	Snapshots []float64 // some of Times
	Radii     []float64

	// Couple returns each equation's objective, given the present masses of all and their positions; it may be nil.
	Couple   func(x, masses [][]float64) ([]Objective, error)
	Progress func(cells int, t float64)
}

// ErrStepping is wrapped by the errors that another mesh might not have.
var ErrStepping = errors.New("the time stepping failed")

var (
	errTooLong  = fmt.Errorf("%w: the steps became too short to finish", ErrStepping)
	errStalled  = fmt.Errorf("%w: no step is short enough", ErrStepping)
	errUnsolved = fmt.Errorf("%w: the equations of a step could not be solved", ErrStepping)
	errRestless = fmt.Errorf("%w: the consensus point keeps jumping", ErrStepping)
)

func atTime(err error, t float64) error { return fmt.Errorf("%w at t = %.6g", err, t) }

// run is the state of a job.
type run struct {
	Job
	lines   []*line
	traces  []Trace
	t       float64
	steps   int
	tries   int
	spans   [maxOrder + 1]float64 // of the last step
	clock   clock
	allowed float64 // the sum of the steps' tolerances
	formula formula // of the step being tried

	positions, masses [][]float64 // for Couple
}

// Run carries out the job. With an error it still returns what was measured until then.
func Run(ctx context.Context, job Job) ([]Trace, error) {
	r, err := start(ctx, job)
	if err != nil {
		return nil, err
	}
	for _, t := range job.Times {
		if err = r.advance(ctx, t); err == nil {
			err = r.record()
		}
		if err != nil {
			err = atTime(err, r.t)
			break
		}
	}
	for i, l := range r.lines {
		r.traces[i].Crossing, r.traces[i].Reach, r.traces[i].Steps = l.watch.crossing, l.watch.reach, r.steps
		r.traces[i].Shocks = r.allowed > 2*r.Tol*float64(r.steps)
		r.traces[i].Tol, r.traces[i].Work = r.allowed/float64(max(r.steps, 1)), r.work()
	}
	return r.traces, err
}

func start(ctx context.Context, job Job) (*run, error) {
	r := &run{Job: job, traces: make([]Trace, len(job.Plans))}
	for i, plan := range job.Plans {
		l, err := newLine(ctx, plan, plan.mesh(job))
		if err != nil {
			return nil, atTime(err, 0)
		}
		if job.Cells == 0 {
			l.shrinking = plan.shrinking
		}
		r.lines = append(r.lines, l)
		r.traces[i] = Trace{
			Samples: make([]Sample, 0, len(job.Times)), Balls: make([][]float64, len(job.Radii)), Cells: l.cells(),
		}
	}
	if err := r.settleTogether(); err != nil {
		return nil, atTime(err, 0)
	}
	return r, r.look(nil)
}

func (r *run) advance(ctx context.Context, end float64) error {
	if r.Dt > 0 {
		return r.advanceFixed(ctx, end)
	}
	for r.t < end {
		if err := r.pause(ctx); err != nil {
			return err
		}
		if err := r.adaptiveStep(end); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) work() float64 {
	work := 0.0
	for _, l := range r.lines {
		cost := float64(l.cells() + 50) // an iteration has a cost of its own
		if l.moving != nil {
			cost *= 3
		}
		work += cost * float64(max(l.iterations+r.tries/4-3*len(r.traces[0].Samples), 0))
	}
	return work
}

// pause comes before each try of a step.
func (r *run) pause(ctx context.Context) error {
	if r.tries++; r.MaxWork > 0 && r.work() > r.MaxWork {
		return errTooLong
	}
	if cells := r.lines[0].cells(); r.Progress != nil && r.tries%(1+100_000/cells) == 0 {
		r.Progress(cells, r.t)
	}
	return ctx.Err()
}

// prepare sets the error norms for a step toward the output time end.
func (r *run) prepare(end float64) {
	for _, l := range r.lines {
		if l.updateWeights(); r.Dt == 0 {
			l.addBallWeight()
		}
		if l.moving != nil {
			l.moving.addWeights(r.t / end)
		}
	}
}

func (r *run) useFormula(order int, step float64) *formula {
	r.formula = newFormula(order, step, &r.spans)
	return &r.formula
}

// predict returns the weighted mass that had to be held back to keep the step nonnegative.
func (r *run) predict(f *formula) (held float64, err error) {
	for _, l := range r.lines {
		held = max(held, l.predict(f))
		if err := l.contract(r.t + f.spans[0]); err != nil {
			return 0, err
		}
	}
	return held, r.couple()
}

func (r *run) correct(dt, tol float64, iterations int) (bool, error) {
	for _, l := range r.lines {
		if converged, err := l.correct(dt, tol, iterations); !converged {
			return false, err
		}
	}
	return true, nil
}

// accept ends a solved step at time t, and returns the largest sizes of the new differences.
func (r *run) accept(f *formula, t float64) (sizes, error) {
	var largest sizes
	for i, l := range r.lines {
		for j, size := range l.accept(f) {
			largest[j] = max(largest[j], size)
		}
		if l.moving != nil && l.moving.faint {
			r.traces[i].Faint += f.spans[0] * math.Abs(l.center-l.Minimizer)
		}
	}
	r.t, r.spans = t, f.spans
	r.steps++
	return largest, r.look(f)
}

func (r *run) look(f *formula) error {
	for _, l := range r.lines {
		if err := l.look(r.t, f); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) record() error {
	_, snapshot := slices.BinarySearch(r.Snapshots, r.t)
	for i, l := range r.lines {
		if l.moving != nil {
			if err := l.moving.place(l.moving.start); err != nil {
				return err
			}
		}
		sample, err := l.observe(r.t)
		if err != nil {
			return err
		}
		trace := &r.traces[i]
		trace.Samples = append(trace.Samples, sample)
		if snapshot {
			trace.Snapshots = append(trace.Snapshots, l.snapshot(1<<r.Level))
		}
		for k, radius := range r.Radii {
			trace.Balls[k] = append(trace.Balls[k], l.massBelow(radius)-l.massBelow(-radius))
		}
	}
	return nil
}
