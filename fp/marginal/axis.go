package marginal

import "math"

// axis is a fixed grid of one coordinate, finest at the minimiser, and an effective objective tabulated on it.
// Its nodes lie in equal steps of asinh((x − focus)/core), half a step from the walls.
type axis struct {
	focus, core float64
	start, step float64
	nodes       []float64
	values      []float64
}

func newAxes(p Problem, size int) []*axis {
	left, right := p.Coordinate.Domain[0], p.Coordinate.Domain[1]
	axes := make([]*axis, p.Dim)
	for j := range axes {
		a := &axis{focus: min(max(p.Minimizer[j], left), right), core: (right - left) / 16}
		a.start = math.Asinh((left - a.focus) / a.core)
		a.step = (math.Asinh((right-a.focus)/a.core) - a.start) / float64(size)
		a.nodes, a.values = make([]float64, size), make([]float64, size)
		for i := range a.nodes {
			a.nodes[i] = a.focus + a.core*math.Sinh(a.start+(float64(i)+0.5)*a.step)
		}
		axes[j] = a
	}
	return axes
}

// index is the position of x, counted in nodes.
func (a *axis) index(x float64) float64 {
	return (math.Asinh((x-a.focus)/a.core)-a.start)/a.step - 0.5
}

// interpolate is the cubic through the four nearest values, or the nearest value where one of them has no weight.
func (a *axis) interpolate(dst, x []float64) {
	for i := range dst {
		position := a.index(x[i])
		first := min(max(int(position)-1, 0), len(a.values)-4)
		v, s := a.values[first:first+4], position-float64(first)
		dst[i] = (s-2)*(s-3)*(3*s*v[1]-(s-1)*v[0])/6 + s*(s-1)*((s-2)*v[3]-3*(s-3)*v[2])/6
		if !(math.Abs(dst[i]) < math.Inf(1)) {
			dst[i] = v[min(max(int(s+0.5), 0), 3)]
		}
	}
}

// deposit shares each mass among the three nearest nodes by the quadratic B-spline. That blurs every position by the
// same variance, so that the error is smooth in the spacing and extrapolates.
func (a *axis) deposit(shares, x, masses []float64) {
	clear(shares)
	last := len(shares) - 1
	for i, mass := range masses {
		position := a.index(x[i])
		nearest := min(max(int(position+0.5), 0), last)
		s := position - float64(nearest)
		shares[max(nearest-1, 0)] += mass * (0.5 - s) * (0.5 - s) / 2
		shares[nearest] += mass * (0.75 - s*s)
		shares[min(nearest+1, last)] += mass * (0.5 + s) * (0.5 + s) / 2
	}
}
