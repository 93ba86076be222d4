package analysis

import (
	"math"
	"slices"

	"fpsolve/internal/solver/model"

	"gonum.org/v1/gonum/floats"
)

// symmetric reports whether the problem is its own mirror image about the middle of the domain, to rounding.
func symmetric(e *Epoch, stops []Stop) bool {
	m, d := e.Model, e.Model.Domain
	confined := m.Objective == nil && m.Drift == nil
	if confined && !d.Same(d.Middle(), e.Center) || d.Radial > 0 || d.Absorbing[0] != d.Absorbing[1] || !initialIsEven(m) {
		return false
	}
	return confined && m.Powers != nil || functionsAreSymmetric(m, stops) && (e.Kernel == nil || e.Kernel.Odd())
}

// useSymmetry puts the centre in the middle. A consensus point stays there, even where any error would drive it away.
func useSymmetry(e *Epoch, reduce bool) {
	d := e.Model.Domain
	if e.Weight != nil {
		holdCenter(e, d.Middle())
	} else if !d.Same(d.Middle(), e.Center) {
		e.Center = d.Middle()
	}
	e.Region.Reduced, e.Region.Plane = reduce, e.Center
}

// functionsAreSymmetric reports whether F, H and K are even, and the drift odd.
func functionsAreSymmetric(m *model.Model, stops []Stop) bool {
	const samples = 2048
	middle, half := m.Domain.Middle(), m.Domain.Length()/2
	x, y := make([]float64, 2*samples), make([]float64, 2*samples)
	first, second := make([]float64, 2*samples), make([]float64, 2*samples)
	for i := range samples {
		y[i] = (middle + half*(float64(i)+1/math.Pi)/samples) - middle
		y[samples+i], x[i], x[samples+i] = -y[i], middle+y[i], middle-y[i]
	}
	if m.Objective != nil {
		m.Objective(first, x)
		if !even(first) {
			return false
		}
	}
	if m.Drift != nil {
		floats.AddConst(m.YAt(middle), y)
	}
	times := probeTimes(m, stops)
	for _, s := range stops { // a short push to one side ends the symmetry
		times = append(times, After(s.T))
	}
	for _, t := range times {
		if m.Powers == nil && !(m.Coefficients(first, second, x, y, t) == nil && even(first) && even(second)) {
			return false
		}
		if m.Drift != nil && !(m.Drift(first, x, y, t) == nil && odd(first)) {
			return false
		}
	}
	return true
}

// even compares the values on the right with those on the left, which follow them.
func even(v []float64) bool {
	return slices.EqualFunc(v[:len(v)/2], v[len(v)/2:], func(a, b float64) bool { return alike(a, b, 2e-15) })
}

// odd allows for the rounding of the largest value, as terms may cancel.
func odd(v []float64) bool {
	right, left := v[:len(v)/2], v[len(v)/2:]
	size := floats.Norm(right, math.Inf(1))
	return slices.EqualFunc(right, left, func(a, b float64) bool { return math.Abs(a+b) <= 4e-15*size })
}

func alike(a, b, tol float64) bool {
	return a == b || math.Abs(a-b) <= tol*math.Abs(a) || math.IsNaN(a) && math.IsNaN(b)
}

// initialIsEven compares the point masses, the jumps, and the masses in shells of unequal widths.
func initialIsEven(m *model.Model) bool {
	const shells = 48
	initial, middle, half := m.Initial.Measure, m.Domain.Middle(), m.Domain.Length()/2
	mirrored := func(a, b float64) bool { return math.Abs(a+b-2*middle) <= 1e-14*half }
	atoms, jumps := initial.PointMasses(), initial.Jumps()
	for k, atom := range atoms {
		if twin := atoms[len(atoms)-1-k]; !mirrored(atom.X, twin.X) || !alike(atom.Mass, twin.Mass, 1e-14) {
			return false
		}
	}
	for k, jump := range jumps {
		if !mirrored(jump, jumps[len(jumps)-1-k]) {
			return false
		}
	}
	for k := range shells {
		inner, outer := half*math.Pow(float64(k)/shells, math.Phi), half*math.Pow(float64(k+1)/shells, math.Phi)
		if k == 0 {
			inner = 1e-15 * half // a point mass in the middle belongs to neither side
		}
		if !alike(initial.Between(middle-outer, middle-inner), initial.Between(middle+inner, middle+outer), 1e-12) {
			return false
		}
	}
	return true
}
