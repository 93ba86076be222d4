package driver

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/solver/semidiscrete"
)

// growthWatch looks after perturbations that an interaction amplifies. An implicit step that is long beside their rate damps
// them instead, and its error estimate is then small too.
type growthWatch struct {
	growth semidiscrete.Growth
	rate   float64 // as last found
	steps  int     // the number of those at that time
	step   float64 // and their length; 0 if the rate must be found anew
}

// Amplification is the logarithm of the factor by which errors have grown while the density showed no such change.
type Amplification struct{ Now, Most float64 }

// limitSteps keeps the next one short beside the rates of growth.
func (r *run) limitSteps() error {
	const renewEvery, longer = 32, 8
	s, fastest := r.stepper, 0.0
	for _, c := range r.components {
		q, w := c.equation, &c.growth
		if q.Epoch.Kernel == nil {
			continue
		}
		if w.step == 0 || s.Steps >= w.steps+renewEvery || min(s.Next(), cmp.Or(s.MaxStep, math.Inf(1))) > longer*w.step {
			rate, err := w.growth.Rate(q, r.present(c), 1/max(q.Epoch.Rate, w.rate))
			if err != nil {
				return err
			}
			w.rate, w.steps, w.step = rate, s.Steps, max(s.Next(), 1e-3/max(q.Epoch.Rate, rate))
		}
		fastest = max(fastest, w.rate)
	}
	s.MaxStep = 0
	if fastest > 0 {
		s.MaxStep = 0.3 * r.job.stepShare() / fastest
	}
	return nil
}

// amplify adds the last step to a component's amplification. Growth that the density itself shows is no more than its own
// change, and the steps' error control has followed that.
func (r *run) amplify(c *component) {
	const shows = 3
	s, a := r.stepper, &c.trace.Amplification
	gain := c.growth.rate * s.Last()
	if gain > 0 {
		masses, _ := c.equation.Split(r.part(s.Change(), c))
		gain = max(gain-shows*floats.Norm(masses, 1)/(floats.Sum(r.present(c).Mass)+1e-300), 0)
	}
	a.Now = max(a.Now+gain, 0)
	a.Most = max(a.Most, a.Now)
}
