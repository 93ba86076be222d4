package compare

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/particle"
)

// curve is a quantity at each row, and linear between rows.
type curve struct{ t, value []float64 }

// at returns the value and the slope at a time.
func (c curve) at(t float64) (value, slope float64) {
	i := 1
	for i < len(c.t)-1 && c.t[i] < t {
		i++
	}
	slope = (c.value[i] - c.value[i-1]) / (c.t[i] - c.t[i-1])
	return c.value[i] + slope*(t-c.t[i]), slope
}

// reaches returns the first time at which the curve is at or above a level, or NaN.
func (c curve) reaches(level float64) float64 {
	for i, v := range c.value {
		switch {
		case v >= level && i == 0:
			return c.t[0]
		case v >= level:
			return c.t[i] - (c.t[i]-c.t[i-1])*(v-level)/(v-c.value[i-1])
		}
	}
	return math.NaN()
}

func (c *comparison) curve(values []float64) curve {
	times := make([]float64, len(values))
	for i := range times {
		times[i] = c.pde.Series[i].T
	}
	return curve{times, values}
}

// blowup measures when the ball fills on each side. There is no check if it is full from the start.
func (c *comparison) blowup() (*Blowup, *Check) {
	if c.pde.Blowup == nil {
		return nil, nil
	}
	ball, place := c.firstToCondense()
	pde := c.curve(c.pde.Balls[ball].Mass)
	pooled := c.curve(make([]float64, len(pde.t)))
	for _, run := range c.runs {
		floats.AddScaled(pooled.value, 1/float64(c.settings.Runs), run.Balls[ball].Mass)
	}
	b := &Blowup{Radius: c.pde.Balls[ball].Radius, Limit: c.pde.Blowup.Time, X: place}
	b.Mass = max(c.fullBall(b, pde), leastShare*c.problem.Mass) // in many dimensions no particle may be in the ball at T*
	b.PDE, b.Particles = pde.reaches(b.Mass), pooled.reaches(b.Mass)
	_, slope := pde.at(b.PDE)
	if !(b.PDE > 0 && slope > 0) {
		c.warn("the blow-up time is not among the checks: the mass near the condensate is there from the start, or does not rise far enough")
		return b, nil
	}
	// An error in the ball's mass moves the time by that error over the slope.
	delay := func(masses []float64) float64 {
		mass, _ := c.curve(masses).at(b.PDE)
		return mass / slope
	}
	m := measurement{name: BlowupTime, t: math.NaN(), pde: b.PDE, scale: b.PDE, size: b.PDE, solverError: delay(c.pde.Balls[ball].Error)}
	m.overRuns(c.eachRun(func(r *particle.Result) float64 { return b.PDE + b.Mass/slope - delay(r.Balls[ball].Mass) }))
	m.withinSwarm = c.pooledError(func(r *particle.Result) float64 { return delay(r.Balls[ball].Error) })
	m.ifEqual = c.errorOfCount(b.Mass) / slope
	if !math.IsNaN(b.Particles) {
		m.particles = b.Particles
	}
	check := c.judge(m)
	if check.Particles = b.Particles; math.IsNaN(b.Particles) && check.Verdict == Agree {
		check.Verdict = Inconclusive // the swarm is about to get there as the run ends
	}
	return b, &check
}

// fullBall returns the mass that marks the blow-up: that of the critical profile, or else what the ball holds at T*.
// With little noise the ball has nearly the critical mass from the start, and reaching it says nothing of blow-up.
func (c *comparison) fullBall(b *Blowup, pde curve) float64 {
	p := c.problem
	p.Objective, p.Center = nil, b.X
	if numbers, ok := p.Steady(); ok && c.plan.sinks == nil {
		if critical, err := numbers.CriticalMassWithin(b.Radius); err == nil && pde.reaches(critical) > b.Limit/3 {
			return critical
		}
	}
	mass, _ := pde.at(b.Limit)
	return mass
}
