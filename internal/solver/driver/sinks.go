package driver

import (
	"fpsolve/internal/solver/condensate"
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
		return errSinkLost
	}
	c.followAfter = r.stepper.Steps + restingSteps
	return r.changeEpoch(c, c.analysed)
}
