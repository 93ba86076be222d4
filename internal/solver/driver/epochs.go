package driver

import (
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/tracking"
)

// cross goes on after a discontinuity in time, in the epoch that starts there.
func (r *run) cross() error {
	for _, c := range r.components {
		if err := tracking.CheckSinks(r.scene(c)); err != nil {
			return err
		}
	}
	before := r.stepper.Time
	r.stepper.Cross()
	for _, c := range r.components {
		if err := r.enterEpoch(c, before); err != nil {
			return err
		}
	}
	return r.resume()
}

// enterEpoch takes the analysed epoch of the present, with the condensates as they were at the given time just before. A
// centre that follows a sink goes on doing so.
func (r *run) enterEpoch(c *component, before float64) error {
	q, e := c.equation, c.analysis.EpochAt(r.stepper.Time)
	c.analysed, c.growth.step = e, 0
	if q.Epoch == e || q.Epoch.FollowsSink {
		return nil
	}
	state := q.Describe(r.part(r.stepper.State, c), before)
	masses, err := c.condensates.PointMasses(&state)
	if err == nil {
		err = tracking.CheckKept(e, masses, r.job.Tol)
	}
	if err == nil {
		err = r.changeEpoch(c, e)
	}
	c.condensates.Inherit(masses)
	return err
}

// changeEpoch moves a component to a grid about the centre of another epoch. A consensus point stays where it is.
func (r *run) changeEpoch(c *component, e *analysis.Epoch) error {
	q, p := c.equation, r.present(c)
	from := q.Grid.Origin + p.Shift
	to := e.Center
	if e.Weight != nil {
		to = from
	}
	c.controller.Keep(p)
	transfer, old := semidiscrete.NewTransfer(q, p, c.transfer), r.part(r.stepper.State, c)
	return r.restartWith(c, func() []float64 {
		c.setEpoch(e, p.T)
		return c.moveOnto(c.controller.GridAfterChange(from, to), transfer, old, to-from)
	})
}

// moveOnto gives the equation a grid whose origin lies offset beyond the centre of some unknowns, and returns them there.
func (c *component) moveOnto(g semidiscrete.Grid, transfer *semidiscrete.Transfer, old []float64, offset float64) []float64 {
	c.equation.SetGrid(g)
	unknowns := make([]float64, c.equation.Unknowns())
	transfer.Plan(unknowns, old, offset)
	return unknowns
}
