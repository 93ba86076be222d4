package driver

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/semidiscrete"
)

// observe looks for blow-up in the last step, and records what that has passed.
func (r *run) observe() error {
	for _, c := range r.components {
		if err := r.watchBlowup(c); err != nil {
			return err
		}
	}
	return r.recorder.record()
}

// watchBlowup locates the first appearance of a condensate as an event in the last step.
func (r *run) watchBlowup(c *component) (err error) {
	q, s, blowup := c.equation, r.stepper, &c.condensates.Blowup
	if blowup.Happened() || !q.Grid.Fitted || !q.Epoch.Condenses() || q.Epoch.OnlyLumps() {
		return nil
	}
	describe := func(back float64) semidiscrete.State {
		return q.Describe(r.part(r.recorder.interpolate(back), c), s.Time-back)
	}
	condensed := func(back float64) bool {
		state := describe(back)
		found, failed := c.condensates.Condensed(&state)
		err = cmp.Or(err, failed)
		return found
	}
	if !condensed(0) {
		return err
	}
	const parts = 8
	if r.job.Fixed == nil && endsAbruptly(q.Epoch) && s.Last() > parts*r.job.Tol*max(s.Time, c.condensates.Earliest) {
		s.Subdivide(parts)
		r.checkpoint.restore(r)
		return nil
	}
	blowup.Time = s.Locate(condensed, max(1e-3*r.job.Tol, 1e-15)*s.Time)
	e := &c.condensates.Estimators[0]
	if smallest := float64(semidiscrete.UnderflowOf(q.Epoch.Model)); r.job.Fixed == nil && e.Point.Regime == analysis.Diffusive && e.Radius(blowup.Time) < 8*smallest {
		// Underflow keeps the ball from shrinking, so the time is late by that in which the noise crosses it.
		state := describe(0)
		blowup.Systematic = math.Pow(e.LeastRadius(&state)/e.Point.DiffusionLength(1), 2-2*e.Point.Eta)
	}
	return err
}

// endsAbruptly reports whether the last stage of blow-up is so quick, and involves so little mass, that a step can pass over it
// without an error to show. That is so in space, and where the drift does not vanish at the point.
func endsAbruptly(e *analysis.Epoch) bool {
	return e.Model.Domain.Radial > 0 || slices.ContainsFunc(e.Points, func(p *analysis.SingularPoint) bool {
		return p.Regime == analysis.Diffusive && p.Power < 1
	})
}
