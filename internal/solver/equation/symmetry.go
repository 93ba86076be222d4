package equation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Symmetric reports whether the problem is its own mirror image about the middle of the domain, to rounding. A
// consensus point then stays there, even where any error would drive it away.
func (e *Equation) Symmetric() bool {
	middle, half := (e.Left+e.Right)/2, (e.Right-e.Left)/2
	offCenter := e.Weight == nil && e.Drift == nil && !e.AtCenter(middle)
	if offCenter || e.Radial > 0 || e.Absorbs[0] != e.Absorbs[1] || !e.initialIsEven(middle, half) {
		return false
	}
	if e.Weight == nil && e.Drift == nil && e.PowerLaws {
		return true
	}
	const samples = 2048
	x, y, first, second := make([]float64, 2*samples), make([]float64, 2*samples), make([]float64, 2*samples), make([]float64, 2*samples)
	for i := range samples {
		y[i] = (middle + half*(float64(i)+1/math.Pi)/samples) - middle
		y[samples+i], x[i], x[samples+i] = -y[i], middle+y[i], middle-y[i]
	}
	even := func(v []float64) bool {
		return slices.EqualFunc(v[:samples], v[samples:], func(a, b float64) bool { return alike(a, b, 2e-15) })
	}
	if e.Weight != nil {
		if e.Weight.Objective(first, x); !even(first) {
			return false
		}
	}
	if e.Drift != nil {
		floats.AddConst(e.Lead(middle), y)
	}
	for _, t := range e.symmetryTimes() {
		if !e.PowerLaws && !(e.Coefficients(first, second, x, y, t) == nil && even(first) && even(second)) {
			return false
		}
		if e.Drift != nil && !(e.Drift(first, x, y, t) == nil && odd(first[:samples], first[samples:])) {
			return false
		}
	}
	return e.Kernel == nil || e.Kernel.Odd()
}

// symmetryTimes include every stop, since a short push to one side ends the symmetry.
func (e *Equation) symmetryTimes() []float64 {
	times := e.probeTimes()
	for _, s := range e.Stops {
		times = append(times, After(s.T))
	}
	return times
}

// odd allows for the rounding of the largest value, as terms may cancel.
func odd(right, left []float64) bool {
	size := floats.Norm(right, math.Inf(1))
	return slices.EqualFunc(right, left, func(a, b float64) bool { return math.Abs(a+b) <= 4e-15*size })
}

func alike(a, b, tol float64) bool {
	return a == b || math.Abs(a-b) <= tol*math.Abs(a) || math.IsNaN(a) && math.IsNaN(b)
}

// initialIsEven compares the point masses, the jumps, and the masses in shells of unequal widths.
func (e *Equation) initialIsEven(middle, half float64) bool {
	const shells = 48
	mirrored := func(a, b float64) bool { return math.Abs(a+b-2*middle) <= 1e-14*half }
	atoms, jumps := e.Initial.PointMasses(), e.Initial.Jumps()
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
		if !alike(e.Initial.Between(middle-outer, middle-inner), e.Initial.Between(middle+inner, middle+outer), 1e-12) {
			return false
		}
	}
	return true
}
