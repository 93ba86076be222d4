package particle

// velocity evaluates the problem's functions at any points, even beyond the walls.
type velocity struct {
	*swarm
	inset float64 // the least distance from a wall, on which a drift may be infinite

	x, y, k []float64
	squares [4][]float64
}

func newVelocity(sw *swarm) velocity {
	v := velocity{swarm: sw}
	allocate(len(sw.edges), &v.x, &v.y, &v.k, &v.squares[0], &v.squares[1], &v.squares[2], &v.squares[3])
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

// drift sets dst to the velocity without the interaction and the poles.
func (v *velocity) drift(dst, points []float64, t float64) error {
	x, y := v.locate(points)
	if err := v.problem.DriftAt(dst, x, y, t); err != nil {
		// Edges seek out the sinks, and a formula such as −y/|y| has no value on its own.
		for i := range x {
			x[i], y[i] = x[i]+v.inset/2, y[i]+v.inset/2
		}
		if v.problem.DriftAt(dst, x, y, t) != nil {
			return err
		}
	}
	v.subtractPoles(dst, x)
	return nil
}

// addInduced adds the velocity by which the problem's noise differs from Itô's. The slope of H² is the middle one of
// three that share the given reach on either side of each point. That smooths a cusp as the bins do, and leaves out a
// jump, which has a step of its own.
func (v *velocity) addInduced(dst, points, reach []float64, t float64) error {
	p, n := &v.problem, len(points)
	strength := sense(p.Noise) * p.Sigma2 / 2
	if strength == 0 {
		return nil
	}
	spacing := func(i int) float64 {
		if x := v.within(points[i], v.inset); !v.periodic() {
			return min(reach[i], max(v.inset, min(x-p.Domain[0], p.Domain[1]-x))/2) * 2 / 3
		}
		return reach[i] * 2 / 3
	}
	for j, squares := range v.squares {
		for i, point := range points {
			v.x[i] = v.within(v.within(point, v.inset)+(float64(j)-1.5)*spacing(i), 0)
			v.y[i] = v.x[i] - v.center
		}
		if err := p.CoefficientsAt(squares[:n], v.k[:n], v.x[:n], v.y[:n], t); err != nil {
			return err
		}
	}
	for i, h2 := 0, &v.squares; i < n; i++ {
		dst[i] += strength * median(h2[1][i]-h2[0][i], h2[2][i]-h2[1][i], h2[3][i]-h2[2][i]) / spacing(i)
	}
	return nil
}
