package driver

import (
	"context"
	"slices"

	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/semidiscrete"
)

// start sets a job up at time 0. control gives component k its controller.
func (w *Workspace) start(ctx context.Context, job Job, control func(k int, c *component)) (*run, error) {
	job.sampleBeforeDiscontinuities()
	r := &run{job: &job, stepper: &w.stepper, checkpoint: &w.checkpoint, patience: adapt.ReviewOften, system: semidiscrete.System{Interrupted: ctx.Err}}
	for k, a := range job.Models {
		if k == len(w.buffers) {
			w.buffers = append(w.buffers, new(buffers))
		}
		c := newComponent(r.job, a, w.buffers[k])
		control(k, c)
		r.components, r.system.Equations = append(r.components, c), append(r.system.Equations, c.equation)
	}
	r.recorder = recorder{job: r.job, stepper: r.stepper, system: &r.system, components: r.components}
	state, err := r.initialState()
	if err == nil && job.Couple != nil {
		r.system.Couple = newCoupler(job.Couple, &r.system).couple
		state, err = r.agreeingState(state)
	}
	if err != nil {
		return nil, err
	}
	r.stepper.Start(&r.system, state)
	r.stepper.Tol = job.stepTol()
	r.stepper.Stops, r.stepper.Limits = job.schedule()
	return r, r.resume()
}

func (r *run) initialState() (state []float64, err error) {
	for _, c := range r.components {
		unknowns, err := c.start()
		if err != nil {
			return nil, err
		}
		state = append(state, unknowns...)
	}
	return state, nil
}

// agreeingState makes the initial centres of coupled equations agree with each other, by fixed-point iteration.
func (r *run) agreeingState(state []float64) (_ []float64, err error) {
	const passes = 3
	for range passes {
		if err := r.system.Couple(state, 0); err != nil {
			return nil, err
		}
		if state, err = r.initialState(); err != nil {
			return nil, err
		}
	}
	return state, r.system.Couple(state, 0)
}

// runPilot returns the meshes of a rough adaptive run, as far as that comes with a little work.
func runPilot(ctx context.Context, job Job) (histories []*adapt.History, err error) {
	pilot := Job{Models: job.Models, Tol: adapt.PilotTol, MaxWork: 3e6, Points: job.Points, Couple: job.Couple}
	pilot.Times = slices.Compact([]float64{0, job.Times[1], job.final()})
	r, err := new(Workspace).start(ctx, pilot, func(_ int, c *component) {
		c.controller, c.history = adapt.NewAdaptive(c.norm), new(adapt.History)
	})
	if err != nil {
		return nil, err
	}
	if err := r.loop(); ctx.Err() != nil {
		return nil, err
	}
	for _, c := range r.components {
		c.history.BlownUp = c.condensates.Blowup.Happened()
		histories = append(histories, c.history)
	}
	return histories, nil
}
