package compare

import (
	"math"
	"slices"

	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
)

// observed measures the integral of one observable. Its scale is ∫ |φ| f, as the integral itself may cancel to 0.
func (c *comparison) observed(k int, t float64) measurement {
	i, pde, mass := c.row(t), c.pde.Observed[k], c.problem.Mass
	m := measurement{name: Observed(k), t: t, pde: pde.Value[i], solverError: pde.Error[i]}
	m.overRuns(c.eachRun(func(r *particle.Result) float64 { return r.Observed[k].Value[i] }))
	m.withinSwarm = c.pooledError(func(r *particle.Result) float64 { return r.Observed[k].StandardError[i] })

	phi, d := c.Observables[k], snapshotAt(c.pde.Snapshots, t)
	size, deviation := d.sizeOf(phi)
	m.scale, m.ifEqual = max(mass*size, math.Abs(m.pde)), mass*deviation/math.Sqrt(c.draws())
	if size == 0 && m.particles == 0 { // φ lives on a set too small for the quadrature, and no particle is in it
		m.ifEqual = math.Abs(m.pde)
	}
	if m.scale == 0 { // as for V, the whole domain stands in
		uniform := fp.Snapshot{T: t, Center: d.Center, Edges: c.problem.Domain[:], F: []float64{1}}
		size, _ = newDistribution(uniform).sizeOf(phi)
		m.scale = mass * size
	}
	return m
}

// sizeOf returns the mean of |φ| and the standard deviation of φ, to the few digits that a scale needs.
// Points where φ is not finite are left out: the two methods report those that matter.
func (d distribution) sizeOf(phi fp.Observable) (size, deviation float64) {
	const points = 4096
	perCell := 1 + points/len(d.F)
	x, weights := []float64{d.Center}, []float64{d.Condensate / d.total}
	for i, f := range d.F {
		width := (d.Edges[i+1] - d.Edges[i]) / float64(perCell)
		for j := range perCell {
			x, weights = append(x, d.Edges[i]+(float64(j)+0.5)*width), append(weights, f*width/d.total)
		}
	}
	y, values := slices.Clone(x), make([]float64, len(x))
	for i := range y {
		y[i] -= d.Center
	}
	phi(values, x, y, d.T)
	var mean, variance float64
	for i, v := range values {
		if !check.IsFinite(v) {
			values[i], weights[i] = 0, 0
		}
		mean += weights[i] * values[i]
		size += weights[i] * math.Abs(values[i])
	}
	for i, v := range values {
		variance += weights[i] * (v - mean) * (v - mean)
	}
	return size, math.Sqrt(variance)
}
