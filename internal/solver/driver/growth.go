package driver

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/solver/semidiscrete"
)

// The watch on growing modes. None of these enters an error estimate.
const (
	findEvery     = 32  // steps, after which the rate is found anew
	findIfLonger  = 8   // and so it is once the steps have grown by this factor
	foldsPerStep  = 0.3 // of the fastest mode, at a tolerance of 1e-5
	leastSteps    = 16  // of a run whose coefficients vary, since a steady state may turn unstable on the way
	shownByChange = 3   // e-folds that count as followed, for each unit of the density's own relative change
)

// growthWatch looks after perturbations that an interaction amplifies. An implicit step that is long beside their rate damps
// them instead, and its error estimate is then small too.
type growthWatch struct {
	growth semidiscrete.Growth
	rate   float64 // as last found
	time   float64 // when that was
	steps  int     // the number of those at that time
	step   float64 // and their length; 0 if the rate must be found anew
}

// Amplification is the logarithm of the factor by which errors have grown.
type Amplification struct{ Now, Most float64 }

func (a *Amplification) add(folds float64) {
	a.Now = max(a.Now+folds, 0)
	a.Most = max(a.Most, a.Now)
}

// limitSteps keeps the next one short beside the rates of growth.
func (r *run) limitSteps() error {
	s, perTime := r.stepper, 0.0
	for _, c := range r.components {
		e, w := c.equation.Epoch, &c.growth
		if e.Kernel == nil {
			continue
		}
		next := min(s.Next(), cmp.Or(s.MaxStep, math.Inf(1)))
		if w.step == 0 || s.Steps >= w.steps+findEvery || next > findIfLonger*w.step {
			if err := r.findGrowth(c); err != nil {
				return err
			}
		}
		perTime = max(perTime, w.rate/foldsPerStep)
		if e.Model.Varies {
			perTime = max(perTime, leastSteps/e.Model.Final)
		}
	}
	s.MaxStep = 0
	if perTime > 0 {
		s.MaxStep = r.job.stepShare() / perTime
	}
	return nil
}

func (r *run) findGrowth(c *component) error {
	s, q, w := r.stepper, c.equation, &c.growth
	rate, err := w.growth.Rate(q, r.present(c), 1/max(q.Epoch.Rate, w.rate))
	w.rate, w.time, w.steps, w.step = rate, s.Time, s.Steps, max(s.Next(), 1e-3/max(q.Epoch.Rate, rate))
	return err
}

// amplify adds the last step to a component's amplification. Growth that the density itself shows is no more than its own
// change, and the steps' error control has followed that. Coefficients that vary change the rate while the density rests, so
// it is then found anew as time passes, and what the old one has left out is added.
func (r *run) amplify(c *component) error {
	s, e, w := r.stepper, c.equation.Epoch, &c.growth
	if e.Kernel == nil {
		return nil
	}
	folds := w.rate * s.Last()
	if before, elapsed := w.rate, s.Time-w.time; e.Model.Varies && elapsed*e.Rate > 1 {
		if err := r.findGrowth(c); err != nil {
			return err
		}
		if w.rate > max(before, 0) {
			folds += (w.rate - before) / 2 * elapsed
		}
	}
	c.trace.Growth.add(folds)
	if folds > 0 {
		masses, _ := c.equation.Split(r.part(s.Change(), c))
		folds = max(folds-shownByChange*floats.Norm(masses, 1)/(floats.Sum(r.present(c).Mass)+1e-300), 0)
	}
	c.trace.Amplification.add(folds)
	return nil
}
