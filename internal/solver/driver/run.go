package driver

import (
	"context"
	"errors"
	"slices"

	"fpsolve/internal/panics"
	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/stiff"
	"fpsolve/internal/solver/tracking"
)

// Workspace is memory that one run after another uses, for the same models. The zero value is ready.
type Workspace struct {
	buffers    []*buffers
	stepper    stiff.Stepper
	checkpoint checkpoint
}

// run is the state of a job.
type run struct {
	job        *Job
	components []*component
	system     semidiscrete.System
	stepper    *stiff.Stepper
	checkpoint *checkpoint // the last state whose meshes were found fit
	recorder   recorder

	patience int // the steps from one review of the meshes to the next
	jumps    int // of the centres
	energy   energyGuard
	work     float64
	counted  int // the iterations in work
}

// Run carries out a job.
func (w *Workspace) Run(ctx context.Context, job Job) Result {
	var pilots []*adapt.History
	var err error
	if job.Fixed != nil && !job.Fixed.Uniform {
		pilots, err = runPilot(ctx, job)
	}
	var r *run
	if err == nil {
		err = panics.Guard(ctx, func() (err error) {
			r, err = w.start(ctx, job, func(k int, c *component) { c.chooseController(pilots, k) })
			return err
		})
	}
	var result Result
	if err != nil {
		result.Status, result.Err = ended(err, 0)
		return result
	}
	err = panics.Guard(ctx, r.loop)
	result.Status, result.Err = ended(err, r.stepper.Time)
	if result.Status == Failed {
		result.Err = r.effort().explain(result.Err)
	}
	result.Steps, result.Work = r.stepper.Steps, r.work
	for _, c := range r.components {
		c.trace.Blowup = c.condensates.Blowup
		result.Traces = append(result.Traces, &c.trace)
	}
	return result
}

// loop records, reviews the meshes and steps, until the last sample has been taken on meshes that pass.
func (r *run) loop() error {
	for {
		if err := r.observe(); err != nil {
			return err
		}
		if err := r.review(); err != nil {
			return err
		}
		if r.recorder.finished() {
			return nil
		}
		if r.recorder.nextTime == 0 { // it has gone back to the start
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

// step takes one. Where a moving centre allows none, it gets past that by other means.
func (r *run) step() error {
	if r.job.fixedSteps() {
		return r.fixedStep()
	}
	for _, c := range r.components {
		c.setRelaxationTime(r.stepper.Time)
	}
	if r.stepper.AtDiscontinuity() {
		if err := r.cross(); err != nil {
			return err
		}
	}
	if err := r.limitSteps(); err != nil {
		return err
	}
	err := r.stepper.Advance(r.job.final())
	for k := 0; k < len(r.components) && err == nil; k++ {
		err = r.amplify(r.components[k])
	}
	if !errors.Is(err, stiff.ErrStalled) || !r.hasMovingCenter() {
		return err
	}
	for _, c := range r.components {
		if c.equation.Epoch.FollowsSink {
			return r.releaseSink(c)
		}
	}
	return r.jump()
}

func (r *run) hasMovingCenter() bool {
	return slices.ContainsFunc(r.components, func(c *component) bool { return c.equation.Center != nil })
}

// resume prepares the steps from the stepper's state, which is on new grids.
func (r *run) resume() error {
	s := r.stepper
	for _, c := range r.components {
		if err := c.resume(r.part(s.State, c), r.part(s.Weights, c), s.Time, s.Last()); err != nil {
			return err
		}
	}
	if !r.job.fixedSteps() { // those are solved to rounding
		s.Frames = r.system.Frames(s.Frames[:0])
	}
	r.checkpoint.save(r)
	return nil
}

// account counts the work, and reports progress.
func (r *run) account() error {
	const trifling = 3e4
	cost, cells := 0.0, 0
	for _, c := range r.components {
		cost, cells = cost+c.equation.Work(), c.equation.Grid.Cells.Cells()
		if err := c.checkConsensus(float64(cells * (r.stepper.Iterations - r.counted))); err != nil {
			return err
		}
	}
	r.work += cost * float64(r.stepper.Iterations-r.counted)
	r.counted = r.stepper.Iterations
	if r.job.Busy != nil && r.work > trifling {
		r.job.Busy()
		r.job.Busy = nil
	}
	if r.job.MaxWork > 0 && r.work > r.job.MaxWork {
		return errTooMuchWork
	}
	if r.job.Progress != nil && r.stepper.Steps%(1+100_000/cells) == 0 {
		r.job.Progress(cells, r.stepper.Time)
	}
	return nil
}

func (r *run) effort() effort {
	e := effort{steps: r.stepper.Steps, step: r.stepper.Last(), left: r.job.final() - r.stepper.Time}
	for _, c := range r.components {
		e.cells += c.equation.Grid.Cells.Cells() * int(c.equation.Epoch.Region.Copies())
	}
	return e
}

// part returns a component's part of a vector of the system's unknowns.
func (r *run) part(all []float64, c *component) []float64 { return r.system.Part(all, c.equation) }

// present returns a component's point at the end of the last step.
func (r *run) present(c *component) semidiscrete.Point {
	return c.equation.Point(r.part(r.stepper.State, c), r.stepper.Time)
}

func (r *run) scene(c *component) tracking.Scene {
	return c.scene(r.part(r.stepper.State, c), r.stepper.Time)
}
