// Package run takes equations from their initial data to the final time once, at one level of accuracy, and records what
// it is asked for. The meshes follow the measured error, unless the job names one.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/stiff"
	"fpsolve/internal/solver/survey"
	"fpsolve/internal/solver/volumes"
)

// Job is one run of equations that take the same time steps.
type Job struct {
	Equations []*equation.Equation
	Tol       float64 // the relative error allowed in a step, and about that in the mesh
	Single    *Single // nil lets the meshes follow the solution
	Rough     bool    // the run only serves for comparison, and leaves out the free energy
	MaxWork   float64 // the most Trace.Work; 0 is no limit

	Times       []float64 // of the samples; increasing, from 0 to the final time
	Snapshots   []float64 // some of Times
	Checks      []float64 // further increasing times, at which only the centre, V and the condensate are taken
	Observables []Observable
	Points      []float64 // where the density will be asked for

	// Couple returns each equation's objective, given the present masses of all and their positions; it may be nil.
	Couple   func(x, masses [][]float64) ([]survey.Function, error)
	Progress func(cells int, t float64)
	Busy     func() // called once, when the run has proved more than trifling; it may be nil

	pilot bool
}

// ErrStepping is wrapped by the errors that another tolerance might not have.
var ErrStepping = errors.New("the time stepping failed")

var errTooLong = fmt.Errorf("%w: the steps became too short to finish", ErrStepping)

// Workspace is memory that one run after another uses, for the same equations. The zero value is ready.
type Workspace struct {
	buffers    []*buffers
	ownStepper stiff.Stepper
	mark       mark
	change     []float64
}

// run is the state of a job.
type run struct {
	Job
	*Workspace
	system  volumes.System
	stepper *stiff.Stepper
	tracks  []*track
	coupler coupler
	first   []float64 // the unknowns of the track that is being started

	nextTime, nextCheck int
	patience            int // the steps from one look at the meshes to the next
	leaps               int
	slow                window
	work                float64
	counted             int // the iterations in work
}

// Run carries out the job. With an error it still returns what was measured until then.
func (w *Workspace) Run(ctx context.Context, job Job) ([]*Trace, error) {
	if job.Single != nil && !job.Single.Uniform {
		if err := job.Single.fly(ctx, job); err != nil {
			return nil, atTime(err, 0)
		}
	}
	r, err := w.start(ctx, job)
	if err != nil {
		return nil, atTime(err, 0)
	}
	err = r.finish()
	traces := make([]*Trace, len(r.tracks))
	for i, t := range r.tracks {
		traces[i] = &t.trace
		t.trace.Steps, t.trace.Work = r.stepper.Steps, r.work
	}
	if err != nil {
		err = atTime(err, r.stepper.Time)
	}
	return traces, err
}

func atTime(err error, t float64) error {
	if errors.Is(err, stiff.ErrStalled) || errors.Is(err, stiff.ErrUnsolved) || errors.Is(err, interaction.ErrTooManyCells) {
		err = fmt.Errorf("%w: %w", ErrStepping, err)
	}
	return fmt.Errorf("%w at t = %.6g", err, t)
}

// stepTol is the error allowed in a step. Most of those are damped, unlike the mesh's. A collapse in d dimensions
// compresses d times as fast, and adds up as many more.
func (r *run) stepTol() float64 {
	if e := r.Equations[0]; e.Radial > 0 && e.Condenses() && r.Single == nil {
		return 2 * r.Tol / float64(e.Radial)
	}
	return 2 * r.Tol
}

func (r *run) final() float64 { return r.Times[len(r.Times)-1] }

func (r *run) finish() error {
	for {
		if err := r.record(); err != nil {
			return err
		}
		if err := r.adapt(); err != nil || r.nextTime == len(r.Times) {
			return err
		}
		if r.nextTime == 0 { // it has gone back to the start
			continue
		}
		if err := r.step(); err != nil {
			return err
		}
		if err := r.account(); err != nil {
			return err
		}
	}
}

func (r *run) step() error {
	if r.Single != nil && r.Single.Dt > 0 {
		return r.stride()
	}
	for _, t := range r.tracks {
		if t.Moving != nil {
			if t.Moving.Delay = r.Tol * min(max(r.stepper.Time, t.earliest), 1/t.Rate); t.Weight != nil {
				t.Moving.Delay *= t.Moving.Loose
			}
		}
	}
	end, err := r.passStop()
	if err != nil {
		return err
	}
	err = r.stepper.Advance(end)
	if t := r.tracks[0]; errors.Is(err, stiff.ErrStalled) && t.Moving != nil {
		if t.Follows {
			return r.letGo(t)
		}
		return r.leap()
	}
	return err
}

// passStop returns the time that the next step may not pass.
func (r *run) passStop() (end float64, err error) {
	s, end := r.stepper, min(r.final(), r.slow.limit(r.stepper.Time))
	for _, t := range r.tracks {
		next, found := slices.BinarySearchFunc(t.Stops, s.Time, func(stop equation.Stop, t float64) int { return cmp.Compare(stop.T, t) })
		if found {
			if t.Stops[next].Break && s.Last() > 0 {
				err = t.cross()
			}
			next++
		}
		if next < len(t.Stops) {
			end = min(end, t.Stops[next].T)
		}
	}
	return end, err
}

// cross starts afresh just after a break in the coefficients. No step could straddle it, since time has too few digits.
func (t *track) cross() error {
	s := t.run.stepper
	if err := t.checkSinks(s.Time); err != nil {
		return err
	}
	s.Restart(s.State)
	s.Time = equation.After(s.Time)
	if e := t.Switched(s.Time + 1e-4*t.Final); e != t.Equation {
		focused := t.Focused
		t.own = e
		t.adopt(e)
		t.Use(t.Cells, t.Origin, focused)
	}
	return t.run.resume()
}

// account counts the work, which is about cells times iterations. It is a count, so that no result depends on a clock.
func (r *run) account() error {
	cost, cells := 0.0, 0
	for _, t := range r.tracks {
		cells = t.Cells.Cells()
		if cost += float64(cells + 30); t.Moving != nil {
			cost += 6 * float64(cells+30)
		}
		cost += t.InteractionWork()
	}
	r.work, r.counted = r.work+cost*float64(r.stepper.Iterations-r.counted), r.stepper.Iterations
	if r.Busy != nil && r.work > 3e4 {
		r.Busy()
		r.Busy = nil
	}
	if r.MaxWork > 0 && r.work > r.MaxWork {
		return errTooLong
	}
	if r.Progress != nil && r.stepper.Steps%(1+100_000/cells) == 0 {
		r.Progress(cells, r.stepper.Time)
	}
	return nil
}
