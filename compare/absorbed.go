package compare

import (
	"math"

	"fpsolve/fp"
	"fpsolve/particle"
)

// leastShare of the mass is the least that counts in a scale. A first-passage problem has times at which next to
// nothing has left, or is left, and no swarm could confirm such an amount to a few percent of itself.
const leastShare = 0.01

// depleted reports whether the walls have left less than leastShare of the mass inside.
func (c *comparison) depleted(t float64) bool {
	row := c.pde.Series[c.row(t)]
	return row.AbsorbedLeft+row.AbsorbedRight > (1-leastShare)*c.problem.Mass
}

// absorptionChecks judges the mass that each absorbing wall has taken, and the mass that is still inside.
func (c *comparison) absorptionChecks() (checks []Check) {
	add := func(name Quantity, pde func(fp.Row) (mass, err float64), swarm func(particle.Row) float64) {
		for _, t := range c.plan.checkTimes {
			i, m := c.row(t), measurement{name: name, t: t}
			m.pde, m.solverError = pde(c.pde.Series[i])
			m.overRuns(c.eachRun(func(r *particle.Result) float64 { return swarm(r.Series[i]) }))
			m.scale, m.size = max(m.pde, leastShare*c.problem.Mass), m.pde
			m.withinSwarm, m.ifEqual = c.errorOfCount(m.particles), c.errorOfCount(m.pde)
			checks = append(checks, c.judge(m))
		}
	}
	if c.problem.Walls[0] == fp.Absorb {
		add(AbsorbedLeft, func(r fp.Row) (_, _ float64) { return r.AbsorbedLeft, r.AbsorbedLeftError },
			func(r particle.Row) float64 { return r.AbsorbedLeft })
	}
	if c.problem.Walls[1] == fp.Absorb {
		add(AbsorbedRight, func(r fp.Row) (_, _ float64) { return r.AbsorbedRight, r.AbsorbedRightError },
			func(r particle.Row) float64 { return r.AbsorbedRight })
	}
	if checks != nil {
		add(Mass, func(r fp.Row) (_, _ float64) { return r.Mass, r.AbsorbedLeftError + r.AbsorbedRightError },
			func(r particle.Row) float64 { return r.Mass })
	}
	return checks
}

// errorOfCount is the standard error of the mass in a set, for independent particles.
func (c *comparison) errorOfCount(mass float64) float64 {
	return math.Sqrt(max(0, mass*(c.problem.Mass-mass)) / c.draws())
}
