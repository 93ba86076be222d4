package compare

import (
	"math"

	"fpsolve/fp"
	"fpsolve/particle"
)

// observed measures the integral of one observable. Its scale is ∫ |φ| f, as the integral itself may cancel to 0.
func (c *comparison) observed(k int, t float64) measurement {
	i, pde, mass := c.row(t), c.pde.Observed[k], c.problem.Mass
	m := measurement{name: Observed(k), t: t, pde: pde.Value[i], solverError: pde.Error[i]}
	m.overRuns(c.eachRun(func(r *particle.Result) float64 { return r.Observed[k].Value[i] }))
	m.withinSwarm = c.pooledError(func(r *particle.Result) float64 { return r.Observed[k].StandardError[i] })

	phi, d := c.settings.Observables[k], c.equationAt(t)
	size, deviation := d.sizeOf(phi)
	m.scale, m.ifEqual = max(mass*size, math.Abs(m.pde)), mass*deviation/math.Sqrt(c.draws())
	m.size = m.scale
	if size == 0 && m.particles == 0 { // φ lives on a set too small for the quadrature, and no particle is in it
		m.ifEqual = math.Abs(m.pde)
	}
	if c.depleted(t) && d.inside > 0 {
		size, _ = d.survivors().sizeOf(phi)
		m.scale = max(m.scale, leastShare*mass*size)
	}
	if m.scale == 0 { // as for V, the whole domain stands in
		uniform := fp.Snapshot{T: t, Center: d.center, Edges: c.problem.Domain[:], F: []float64{1}}
		size, _ = newDistribution(uniform, 0).sizeOf(phi)
		m.scale = mass * size
	}
	return m
}

// judgeObserved allows for the one thing that no swarm can measure: φ at a condensate, where φ jumps.
func (c *comparison) judgeObserved(k int, t float64) Check {
	m := c.observed(k, t)
	check := c.judge(m)
	if check.Verdict != Disagree {
		return check
	}
	const atOnce = 1e-9 // of the radius
	excess := math.Abs(check.Particles-check.PDE) - check.Allowed
	switch d, phi := c.equationAt(t), c.settings.Observables[k]; {
	case c.changeAtCondensates(d, phi, atOnce*c.plan.radii[0]) > excess:
		check.Verdict = Inconclusive
		c.explain(m.name, "%s jumps at a condensate, which a swarm spreads to both sides; move the jump off it")
	case c.pde.Blowup != nil && c.changeAtCondensates(d, phi, c.plan.radii[0]/2) > excess:
		c.explain(m.name, "%s changes within the width that the swarm gives to a condensate; more bins narrow it")
	}
	return check
}

// changeAtCondensates is about the most that ∫ φ f changes when the mass within a distance of each condensate moves
// that far.
func (c *comparison) changeAtCondensates(d distribution, phi fp.Observable, distance float64) (change float64) {
	for _, atom := range d.atoms {
		x, y, values := []float64{atom.X, c.inDomain(atom.X - distance), c.inDomain(atom.X + distance)}, make([]float64, 3), make([]float64, 3)
		for i := range x {
			y[i] = x[i] - d.center
		}
		phi(values, x, y, d.t)
		mass := atom.Mass + d.inCellsBelow(atom.X+distance) - d.inCellsBelow(atom.X-distance)
		change += mass * max(math.Abs(values[1]-values[0]), math.Abs(values[2]-values[0]))
	}
	return change
}

// inDomain takes a point that is a little outside round the ring, or else to the wall.
func (c *comparison) inDomain(x float64) float64 {
	left, right := c.problem.Domain[0], c.problem.Domain[1]
	if c.problem.Walls[0] == fp.Periodic {
		x -= c.domainWidth() * math.Floor((x-left)/c.domainWidth())
	}
	return min(max(x, left), right)
}
