package driver

import (
	"errors"
	"math"

	"fpsolve/internal/solver/stiff"
)

// fixedStep takes one of the equal steps of at most Dt that lead to the next sample.
func (r *run) fixedStep() error {
	s, begin, end := r.stepper, r.job.Times[r.recorder.nextTime-1], r.job.Times[r.recorder.nextTime]
	count := max(math.Ceil((end-begin)/r.job.Fixed.Dt*(1-1e-9)), 1)
	step := (end - begin) / count
	t := end - (end-begin)*(count-math.Round((s.Time-begin)/step)-1)/count
	r.updatePlainWeights()
	var admissible func(before, after []float64) bool
	first := r.components[0]
	if first.equation.Epoch.Model.HasFreeEnergy {
		admissible = func(before, after []float64) bool { return r.energy.admits(first, before, after, s.Steps) }
	}
	err := s.FixedStep(step, t, admissible)
	if errors.Is(err, stiff.ErrUnsolved) && r.hasMovingCenter() {
		return r.splitStep(step, t)
	}
	return err
}

func (r *run) updatePlainWeights() {
	for _, c := range r.components {
		c.norm.UpdatePlain(r.part(r.stepper.Weights, c), r.part(r.stepper.State, c), r.stepper.Time)
	}
}

// energyGuard keeps fixed steps from raising the free energy.
type energyGuard struct {
	energy float64
	steps  int // after which it had that value; 0 if it is not known
}

// admits reports whether the step that follows so many keeps the free energy, but for rounding.
func (g *energyGuard) admits(c *component, before, after []float64, steps int) bool {
	if g.steps != steps || steps == 0 {
		g.energy = c.observer.FreeEnergy(before, 0)
	}
	next := c.observer.FreeEnergy(after, 0)
	if !(next <= g.energy+1e-14*(math.Abs(g.energy)+c.equation.Epoch.Model.Mass)) {
		return false
	}
	g.energy, g.steps = next, steps+1
	return true
}
