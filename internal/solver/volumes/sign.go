package volumes

import "math"

// LimitOutflow changes the increments so that no cell gives more than it has: a cell that would passes on only its own
// mass, and its neighbour on the side of the heaviest cell gets that much less. The sum is unchanged. It returns the most
// weighted mass that a cell held back, which is +Inf if the heaviest cannot bear it.
func LimitOutflow(masses, increments, weights []float64) (held float64) {
	increments = increments[:len(masses)]
	first, last := len(masses), -1
	for i, mass := range masses {
		if mass+increments[i] < 0 {
			first, last = min(first, i), i
		}
	}
	if last < 0 {
		return 0
	}
	heaviest, most := 0, 0.0
	for i, mass := range masses {
		if mass+increments[i] > most {
			heaviest, most = i, mass+increments[i]
		}
	}
	hold := func(i, neighbour int) {
		if lack := masses[i] + increments[i]; lack < 0 {
			increments[i] = -masses[i]
			increments[neighbour] += lack
			held = max(held, -lack*weights[i])
		}
	}
	for i := first; i < heaviest; i++ {
		hold(i, i+1)
	}
	for i := last; i > heaviest; i-- {
		hold(i, i-1)
	}
	if masses[heaviest]+increments[heaviest] < 0 {
		return math.Inf(1)
	}
	return held
}

// keepSign keeps Newton's correction from making a mass negative, and reports whether it still keeps their sum.
func keepSign(masses, correction, weights []float64, tol float64) bool {
	correction, weights = correction[:len(masses)], weights[:len(masses)]
	negative, far := false, false
	for i, mass := range masses {
		if next := mass + correction[i]; next < 0 {
			negative, far = true, far || -next*weights[i] > 3*tol
		}
	}
	if !negative || !far && LimitOutflow(masses, correction, weights) < math.Inf(1) {
		return true
	}
	for i, mass := range masses { // far from the solution: damp. The next iteration restores the sum.
		correction[i] = max(correction[i], -0.9*mass)
	}
	return false
}
