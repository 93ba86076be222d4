package marginal

import (
	"math"
	"slices"

	"fpsolve/internal/arith"
	"fpsolve/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// axis is a fixed grid of one coordinate, finest at the minimiser, and an effective objective tabulated on it.
// Its nodes lie in equal steps of asinh((x − focus)/core), half a step from the walls.
type axis struct {
	focus, core float64
	start, step float64
	nodes       []float64
	values      []float64

	positions []float64
}

// plainCore is the share of the domain within which an axis has about equal steps, unless the weight is narrower.
const plainCore = 1.0 / 16

// coreOf is the share of the domain within which the weight falls by e from the minimiser, or plainCore if that is less. Once the
// densities have gathered there, the consensus point feels the shape of F on that scale, as that of a cone.
func coreOf(p Problem) (float64, error) {
	const narrowest = 1e-5
	equation := p.Coordinate
	gamma, err := equation.GammaAt(equation.Time)
	if err != nil {
		return 0, err
	}
	left, right := equation.Domain[0], equation.Domain[1]
	core, values, columns := plainCore, make([]float64, p.Dim+1), make([][]float64, p.Dim)
	for ; core > narrowest; core /= 2 {
		for j := range columns { // the minimiser is last, after a point beside it along each axis
			at := min(max(p.Minimizer[j], left), right)
			columns[j] = slices.Repeat([]float64{at}, p.Dim+1)
			columns[j][j] += math.Copysign(core*(right-left), left+right-2*at)
		}
		if p.Objective(values, columns); !(gamma*(floats.Max(values)-values[p.Dim]) > 2) {
			break
		}
	}
	return core, nil
}

func newAxes(p Problem, size int, core float64) []*axis {
	left, right := p.Coordinate.Domain[0], p.Coordinate.Domain[1]
	axes := make([]*axis, p.Dim)
	for j := range axes {
		a := &axis{focus: min(max(p.Minimizer[j], left), right), core: core * (right - left)}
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

// locate sets dst to the positions of x, counted in nodes. It may be x itself.
func (a *axis) locate(dst, x []float64) {
	dst = dst[:len(x)]
	arith.Affine(dst, x, 1/a.core, -a.focus/a.core)
	for i, v := range dst {
		if dst[i] = math.Abs(v) + math.Sqrt(v*v+1); v < 0 { // the sum would cancel
			dst[i] = 1 / dst[i]
		}
	}
	vec.Log(dst, dst)
	arith.Affine(dst, dst, 1/a.step, -a.start/a.step-0.5)
}

// stencil is the number of nodes in an interpolation.
const stencil = 6

// around returns the first node of the stencil at a position, and the position from there.
func (a *axis) around(position float64) (first int, s float64) {
	first = min(max(int(position)-stencil/2+1, 0), len(a.values)-stencil)
	return first, position - float64(first)
}

// lagrange returns the weights of the stencil's nodes at s.
func lagrange(s float64) [stencil]float64 {
	low, middle, high := s*(s-1), (s-2)*(s-3), (s-4)*(s-5)
	return [stencil]float64{
		(1 - s) * middle * high * (1.0 / 120), s * middle * high * (1.0 / 24), low * (3 - s) * high * (1.0 / 12),
		low * (s - 2) * high * (1.0 / 12), low * middle * (5 - s) * (1.0 / 24), low * middle * (s - 4) * (1.0 / 120),
	}
}

// interpolate is the polynomial through the nearest values, or the nearest value where one of them has no weight.
func (a *axis) interpolate(dst, x []float64) {
	a.locate(dst, x[:len(dst)])
	for i, position := range dst {
		first, s := a.around(position)
		v, w := a.values[first:first+stencil], lagrange(s)
		dst[i] = v[0]*w[0] + v[1]*w[1] + v[2]*w[2] + v[3]*w[3] + v[4]*w[4] + v[5]*w[5]
		if !(math.Abs(dst[i]) < math.Inf(1)) {
			dst[i] = v[min(max(int(s+0.5), 0), stencil-1)]
		}
	}
}

// deposit shares each mass among nearby nodes in two ways. The sharp shares sum a smooth function to order 6, but may be
// negative. The blurred ones, by the quadratic B-spline, are not.
func (a *axis) deposit(sharp, blurred, x, masses []float64) {
	clear(sharp)
	clear(blurred)
	a.positions = slices.Grow(a.positions[:0], len(x))[:len(x)]
	a.locate(a.positions, x)
	last, perTotal := len(sharp)-1, 1/floats.Sum(masses)
	for i, position := range a.positions {
		mass := masses[i] * perTotal
		first, s := a.around(position)
		for k, weight := range lagrange(s) {
			sharp[first+k] += mass * weight
		}
		nearest := min(max(int(position+0.5), 0), last)
		s = position - float64(nearest)
		blurred[max(nearest-1, 0)] += mass * (0.5 - s) * (0.5 - s) / 2
		blurred[nearest] += mass * (0.75 - s*s)
		blurred[min(nearest+1, last)] += mass * (0.5 + s) * (0.5 + s) / 2
	}
}
