package compare

import (
	"math"
	"slices"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/particle"
)

// ballRadius returns a radius that the swarm resolves up to the given time: several of its bins, and several times
// the width that it gives to a condensate.
func ballRadius(p fp.Problem, s Settings, sinks []float64, snapshots []fp.Snapshot, until float64) float64 {
	spread, bins := 0.0, float64(s.Particles.Bins)
	for _, snapshot := range snapshots {
		if d := newDistribution(snapshot, p.Radial); snapshot.T <= until && d.inside > 0 {
			spread = max(spread, spreadAbout(p, sinks, d))
		}
	}
	radius := min(2.5/math.Sqrt(bins), 1) * spread
	if evenBins := 3 * (p.Domain[1] - p.Domain[0]) / bins; radius == 0 || s.Particles.Scheme == particle.Paper {
		radius = max(radius, evenBins)
	}
	for k := 0; k < len(sinks) && len(sinks) > 1; k++ { // no ball's edge may cut through another's condensate
		radius = min(radius, separation(p, sinks[k], sinks[(k+1)%len(sinks)])/2)
	}
	return radius
}

// spreadAbout is the root mean square distance from the centre, or from the nearest sink. Where sinks lie far apart the
// swarm's cores are wider than that distance calls for, so it is then averaged with the standard deviation.
func spreadAbout(p fp.Problem, sinks []float64, d distribution) float64 {
	if sinks == nil {
		return math.Sqrt(d.moment(2, d.center))
	}
	square, _ := d.sizeOf(func(dst, x, _ []float64, _ float64) {
		for i := range dst {
			dst[i] = math.Inf(1)
			for _, sink := range sinks {
				dst[i] = min(dst[i], math.Pow(separation(p, x[i], sink), 2))
			}
		}
	})
	return math.Sqrt(max(square, math.Sqrt(square)*d.deviation()))
}

func separation(p fp.Problem, x, z float64) float64 {
	apart := math.Abs(x - z)
	if p.Walls[0] == fp.Periodic {
		return min(apart, p.Domain[1]-p.Domain[0]-apart)
	}
	return apart
}

// recorded returns the radii and the observables for either side. Balls about sinks are observables that follow the
// caller's: the ball's indicator plus a pedestal.
func (c *comparison) recorded(pedestal float64) (radii []float64, observables []fp.Observable) {
	if c.plan.sinks == nil {
		return c.plan.radii, c.settings.Observables
	}
	observables = slices.Clone(c.settings.Observables)
	for _, radius := range c.plan.radii {
		for _, sink := range c.plan.sinks {
			observables = append(observables, func(dst, x, _ []float64, _ float64) {
				for i := range dst {
					if dst[i] = pedestal; separation(c.problem, x[i], sink) < radius {
						dst[i]++
					}
				}
			})
		}
	}
	return nil, observables
}

// pedestal makes the solver hold a ball's mass to its tolerance of all the mass, however little the ball has.
const pedestal = 1

// takeEquationBalls moves the balls about sinks from the equation's observed values to its balls.
func (c *comparison) takeEquationBalls() {
	own := min(len(c.settings.Observables), len(c.pde.Observed))
	for k, o := range c.pde.Observed[own:] {
		for i, row := range c.pde.Series {
			o.Value[i] -= pedestal * row.Mass
			o.Error[i] += pedestal * (row.AbsorbedLeftError + row.AbsorbedRightError)
		}
		c.pde.Balls = append(c.pde.Balls, fp.Ball{Radius: c.plan.radii[k/len(c.plan.sinks)], Mass: o.Value, Error: o.Error})
	}
	c.pde.Observed = c.pde.Observed[:own]
}

// takeSwarmBalls does the same for a swarm.
func (c *comparison) takeSwarmBalls(run *particle.Result) {
	for k, o := range run.Observed[len(c.settings.Observables):] {
		run.Balls = append(run.Balls, fp.Ball{Radius: c.plan.radii[k/len(c.plan.sinks)], Mass: o.Value, Error: o.StandardError})
	}
	run.Observed = run.Observed[:len(c.settings.Observables)]
}

// ballChecks judges the mass about each sink, or else about the centre if that ball reaches into the domain.
func (c *comparison) ballChecks() (checks []Check) {
	var names []Quantity
	for k := range c.plan.sinks {
		names = append(names, SinkMass(k))
	}
	if p := c.problem; names == nil && (p.Objective != nil || p.Domain[0]-c.plan.radii[0] < p.Center && p.Center < p.Domain[1]+c.plan.radii[0]) {
		names = append(names, CentralMass)
	}
	for k, name := range names {
		for _, t := range c.plan.checkTimes {
			i, ball := c.row(t), c.pde.Balls[k]
			if c.cutsCondensate(k, t) {
				continue
			}
			m := measurement{name: name, t: t, pde: ball.Mass[i], size: ball.Mass[i], reference: c.problem.Mass, solverError: ball.Error[i]}
			m.scale = max(m.size, leastShare*c.problem.Mass)
			m.overRuns(c.eachRun(func(r *particle.Result) float64 { return r.Balls[k].Mass[i] }))
			// A few runs can have the same count by chance, so their scatter is at least that of rounding to whole particles.
			m.betweenRuns = max(m.betweenRuns, c.problem.Mass/float64(c.settings.Particles.Particles)/math.Sqrt(12*float64(len(c.runs))))
			m.withinSwarm = c.pooledError(func(r *particle.Result) float64 { return r.Balls[k].Error[i] })
			checks = append(checks, c.judge(m))
		}
	}
	return checks
}

// cutsCondensate reports whether a condensate that moves is near the edge of a ball, where the swarm's core straddles it.
func (c *comparison) cutsCondensate(ball int, t float64) bool {
	d, radius := c.equationAt(t), c.plan.radii[0]
	middle := d.center
	if c.plan.sinks != nil {
		middle = c.plan.sinks[ball]
	}
	return slices.ContainsFunc(d.atoms, func(atom grid.PointMass) bool {
		return atom.Mass > 0 && math.Abs(separation(c.problem, atom.X, middle)/radius-1) < 0.75
	})
}

// firstToCondense returns the index of the ball in which the blow-up is timed, and the place that it is about.
func (c *comparison) firstToCondense() (ball int, place float64) {
	at := min(c.row(c.pde.Blowup.Time), len(c.pde.Series)-1)
	if c.plan.sinks == nil {
		return len(c.plan.radii) - 1, c.pde.Series[at].Center
	}
	// The largest condensate in the first row after T* tells, or if none is left by then, the fullest ball.
	offset, first, most := len(c.pde.Balls)-len(c.plan.sinks), 0, [2]float64{}
	for k, x := range c.plan.sinks {
		held := [2]float64{0, c.pde.Balls[offset+k].Mass[at]}
		for _, sink := range c.pde.Sinks {
			if separation(c.problem, sink.X, x) < c.pde.Balls[offset+k].Radius {
				held[0] += sink.Mass[at]
			}
		}
		if slices.Compare(held[:], most[:]) > 0 {
			first, most = k, held
		}
	}
	return offset + first, c.plan.sinks[first]
}
