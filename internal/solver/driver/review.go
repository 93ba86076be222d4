package driver

import (
	"math"
	"slices"

	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/semidiscrete"
)

// review updates the weights now and then, and rebuilds any mesh that its controller finds unfit.
func (r *run) review() error {
	s, finished := r.stepper, r.recorder.finished()
	if r.job.fixedSteps() || s.Steps < r.checkpoint.steps+r.patience && !finished {
		return nil
	}
	r.patience = math.MaxInt32
	for _, c := range r.components {
		c.norm.Update(r.part(s.Weights, c), r.part(s.State, c), s.Time)
		review := c.controller.Review(r.present(c))
		c.norm.RelaxForSteps()
		r.patience = min(r.patience, review.Patience)
		c.trace.Unresolved = c.trace.Unresolved.Max(review.Unresolved)
		if !review.Rejected {
			if changed, err := r.track(c); changed || err != nil {
				return err
			}
		}
		switch c.controller.Decide(review, s.Steps, finished) {
		case adapt.Redo:
			r.checkpoint.restore(r)
			return r.remesh(c)
		case adapt.Remesh:
			if err := r.remesh(c); err != nil {
				return err
			}
		}
	}
	r.checkpoint.save(r)
	return nil
}

// remesh moves a component and the stepper's history to the controller's next grid.
func (r *run) remesh(c *component) error {
	q, s, p := c.equation, r.stepper, r.present(c)
	g, err := c.controller.NextGrid(p)
	if err != nil {
		return err
	}
	if s.Time == 0 { // the initial data are known better than any mesh holds them
		return r.restartWith(c, func() []float64 { return semidiscrete.Project(q, g) })
	}
	first, before := r.system.Offset(q), q.Unknowns()
	transfer := semidiscrete.NewTransfer(q, p, c.transfer)
	turns := g.Fitted != q.Grid.Fitted
	q.SetGrid(g)
	after := q.Unknowns()
	s.Transform(len(s.State)-before+after, func(dst, src [][]float64) {
		for k := range dst {
			copy(dst[k], src[k][:first])
			copy(dst[k][first+after:], src[k][first+before:])
			if k == 0 {
				transfer.Plan(dst[k][first:first+after], src[k][first:first+before], 0)
			} else {
				transfer.Apply(dst[k][first:first+after], src[k][first:first+before])
			}
		}
	})
	if q.Center != nil && turns { // the history is that of cells in another motion
		s.Restart(s.State)
	}
	return r.remeshed(c)
}

// restartWith replaces a component's unknowns by those that change returns, and forgets the stepper's history.
func (r *run) restartWith(c *component, change func() []float64) error {
	state, first := r.stepper.State, r.system.Offset(c.equation)
	rest := state[first+c.equation.Unknowns():]
	r.stepper.Restart(slices.Concat(state[:first], change(), rest))
	return r.remeshed(c)
}

func (r *run) remeshed(c *component) error {
	const iterations = 20 // that a new mesh costs as much as
	c.history.Add(&c.equation.Grid)
	r.work += iterations * float64(c.equation.Grid.Cells.Cells())
	return r.resume()
}
