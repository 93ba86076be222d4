package velocity

import (
	"fpsolve/fp"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/domain"
)

// Pointwise evaluates the local velocities at any points, even beyond the walls, and at most as many as there are edges.
type Pointwise struct {
	problem   *fp.Problem
	domain    *domain.Domain
	histogram *bins.Histogram
	inset     float64 // the least distance from a wall, on which a drift may be infinite

	x, y, k []float64
	h2      [4][]float64 // on a stencil about each point
}

func newPointwise(p *fp.Problem, d *domain.Domain, h *bins.Histogram) *Pointwise {
	v := &Pointwise{problem: p, domain: d, histogram: h}
	bins.Allocate(len(h.Edges), &v.x, &v.y, &v.k, &v.h2[0], &v.h2[1], &v.h2[2], &v.h2[3])
	return v
}

// Drift sets dst to the velocity without the interaction and the poles.
func (v *Pointwise) Drift(dst, points []float64, t float64) error {
	x, y := v.x[:len(points)], v.y[:len(points)]
	for i, point := range points {
		x[i] = v.domain.Within(point, v.inset)
		y[i] = x[i] - v.histogram.Center
	}
	if err := v.problem.DriftAt(dst, x, y, t); err != nil {
		// Edges seek out the sinks, and a formula such as −y/|y| has no value on its own.
		for i := range x {
			x[i], y[i] = x[i]+v.inset/2, y[i]+v.inset/2
		}
		if v.problem.DriftAt(dst, x, y, t) != nil {
			return err
		}
	}
	v.domain.SubtractPoles(dst, x)
	return nil
}

// AddInduced adds the velocity by which the problem's noise differs from Itô's. The slope of H² is the median of
// three that share the given reach on either side of each point. That smooths a cusp as the bins do, and leaves out a
// jump, which has a step of its own.
func (v *Pointwise) AddInduced(dst, points, reach []float64, t float64) error {
	p, d, n := v.problem, v.domain, len(points)
	strength := coefficient.Sense(p.Noise) * p.Sigma2 / 2
	if strength == 0 {
		return nil
	}
	spacing := func(i int) float64 {
		if d.Periodic {
			return reach[i] * 2 / 3
		}
		x := d.Within(points[i], v.inset)
		return min(reach[i], max(v.inset, min(x-p.Domain[0], p.Domain[1]-x))/2) * 2 / 3
	}
	for j, h2 := range v.h2 {
		for i, point := range points {
			v.x[i] = d.Within(d.Within(point, v.inset)+(float64(j)-1.5)*spacing(i), 0)
			v.y[i] = v.x[i] - v.histogram.Center
		}
		if err := p.CoefficientsAt(h2[:n], v.k[:n], v.x[:n], v.y[:n], t); err != nil {
			return err
		}
	}
	h2 := &v.h2
	for i := range n {
		dst[i] += strength * bins.Median(h2[1][i]-h2[0][i], h2[2][i]-h2[1][i], h2[3][i]-h2[2][i]) / spacing(i)
	}
	return nil
}
