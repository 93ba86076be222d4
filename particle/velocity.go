package particle

import "cmp"

// velocity evaluates the problem's functions at any points, even beyond the walls.
type velocity struct {
	*swarm
	inset float64 // the least distance from a wall, on which a drift may be infinite

	x, y, h2, k, above []float64
}

func newVelocity(sw *swarm) velocity {
	v := velocity{swarm: sw}
	allocate(len(sw.edges), &v.x, &v.y, &v.h2, &v.k, &v.above)
	return v
}

func (v *velocity) locate(points []float64) (x, y []float64) {
	x, y = v.x[:len(points)], v.y[:len(points)]
	for i, point := range points {
		x[i] = v.within(point, v.inset)
		y[i] = x[i] - v.center
	}
	return x, y
}

// drift sets dst to the velocity without the interaction.
func (v *velocity) drift(dst, points []float64, t float64) error {
	x, y := v.locate(points)
	err := v.problem.DriftAt(dst, x, y, t)
	if err == nil {
		return nil
	}
	// Edges seek out the sinks, and a formula such as −y/|y| has no value on its own.
	for i := range x {
		x[i], y[i] = x[i]+v.inset/2, y[i]+v.inset/2
	}
	if v.problem.DriftAt(dst, x, y, t) == nil {
		return nil
	}
	return err
}

// addInduced adds the velocity by which the problem's noise differs from Itô's. It takes the slope of H² over the
// given reach on either side of each point, so that a cusp is smoothed as the bins smooth it.
func (v *velocity) addInduced(dst, points, reach []float64, t float64) error {
	p, n := &v.problem, len(points)
	strength := sense(p.Noise) * p.Sigma2 / 2
	if strength == 0 {
		return nil
	}
	span := func(i int) float64 {
		if x := v.within(points[i], v.inset); !v.periodic() {
			return min(reach[i], max(v.inset, min(x-p.Domain[0], p.Domain[1]-x))/2)
		}
		return reach[i]
	}
	squares := func(dst []float64, sign float64) error {
		for i, point := range points {
			v.x[i] = v.within(v.within(point, v.inset)+sign*span(i), 0)
			v.y[i] = v.x[i] - v.center
		}
		return p.CoefficientsAt(dst[:n], v.k[:n], v.x[:n], v.y[:n], t)
	}
	if err := cmp.Or(squares(v.h2, -1), squares(v.above, 1)); err != nil {
		return err
	}
	for i := range points {
		dst[i] += strength * (v.above[i] - v.h2[i]) / (2 * span(i))
	}
	return nil
}
