package driver

import (
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/tracking"
)

// track ends the run at a condensate on an untracked sink, and lets the centre take up or leave a moving sink. It reports
// whether the component has changed its epoch.
func (r *run) track(c *component) (changed bool, err error) {
	if r.job.Fixed != nil {
		return false, nil
	}
	if found := c.watch.Look(r.scene(c), r.job.Tol); found != nil {
		now, blowup := r.stepper.Time, &c.condensates.Blowup
		if !(blowup.Time <= now-found.Within) {
			*blowup = condensate.Blowup{Time: now, Systematic: found.Within}
		}
		r.recorder.truncate(&c.trace, now-found.Within)
		return false, found
	}
	e := c.analysed
	if c.follower != nil && r.stepper.Steps >= c.followAfter {
		e = tracking.Choose(r.scene(c), c.analysed, r.job.Times[1])
	}
	if e == c.equation.Epoch || r.recorder.finished() {
		return false, nil
	}
	return true, r.changeEpoch(c, e)
}

// releaseSink gets past a sink that has vanished or jumped, on a mesh at rest.
func (r *run) releaseSink(c *component) error {
	const restingSteps = 10
	r.jumps++
	if r.jumps > mostJumps {
		return errTooMuchWork
	}
	c.followAfter = r.stepper.Steps + restingSteps
	return r.changeEpoch(c, c.analysed)
}

// changeEpoch moves a component to a grid about the centre of another epoch.
func (r *run) changeEpoch(c *component, e *analysis.Epoch) error {
	q, p := c.equation, r.present(c)
	c.follower.KeepSizes(p)
	density, absorbed := q.Reconstruct(p).Clone(), q.Absorbed(r.part(r.stepper.State, c))
	offset := e.Center - (q.Grid.Origin + p.Shift)
	return r.restartWith(c, func() []float64 {
		c.setEpoch(e, p.T)
		return c.moveOnto(c.follower.GridAfterChange(offset), density, offset, absorbed)
	})
}

// moveOnto gives the equation a grid whose origin lies offset beyond the centre of a density, and returns the unknowns there.
func (c *component) moveOnto(g semidiscrete.Grid, density *profile.Profile, offset float64, absorbed []float64) []float64 {
	q := c.equation
	q.SetGrid(g)
	unknowns := make([]float64, q.Unknowns())
	c.transfer.Plan(unknowns[:g.Cells.Cells()], density, g.Cells.Edges, offset)
	copy(q.Absorbed(unknowns), absorbed)
	return unknowns
}
