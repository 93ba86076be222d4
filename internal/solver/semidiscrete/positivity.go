package semidiscrete

import (
	"math"

	"fpsolve/internal/solver/stiff"
)

// LimitOutflow changes the increments so that no cell gives more than it has: a cell that would passes on only its own
// mass, and its neighbour on the side of the heaviest cell gets that much less. The sum is unchanged. It returns the most
// weighted mass that a cell held back, which is +Inf if the heaviest cannot bear it. What the walls have
// absorbed is held to the same rule, and stands in for the heaviest cell when the domain is all but empty.
func LimitOutflow(q *Equation, unknowns, increments, weights []float64) (held float64) {
	masses, _ := q.Split(unknowns)
	increments = increments[:len(unknowns)]
	walls := len(unknowns) - len(q.Absorbed(unknowns))
	first, last, owing := len(masses), -1, false
	for i := walls; i < len(unknowns); i++ {
		owing = owing || unknowns[i]+increments[i] < 0
	}
	for i, mass := range masses {
		if mass+increments[i] < 0 {
			first, last = min(first, i), i
		}
	}
	if last < 0 && !owing {
		return 0
	}
	heaviest, most := 0, 0.0
	for i, mass := range masses {
		if mass+increments[i] > most {
			heaviest, most = i, mass+increments[i]
		}
	}
	hold := func(i, neighbour int) {
		if lack := unknowns[i] + increments[i]; lack < 0 {
			increments[i] = -unknowns[i]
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
	if walls < len(unknowns) {
		fuller := walls
		if unknowns[walls+1]+increments[walls+1] > unknowns[walls]+increments[walls] {
			fuller++
		}
		hold(walls, heaviest)
		hold(walls+1, heaviest)
		hold(heaviest, fuller)
		heaviest = fuller
	}
	if unknowns[heaviest]+increments[heaviest] < 0 {
		return math.Inf(1)
	}
	return held
}

// keepPositive keeps Newton's correction from making a mass negative, and reports whether it still keeps their sum.
func keepPositive(q *Equation, s *stiff.Step) bool {
	masses, _ := q.Split(s.Iterate)
	correction, weights, tol := s.Correction[:len(masses)], s.Weights[:len(masses)], s.Tol
	negative, far := false, false
	for i, mass := range masses {
		if next := mass + correction[i]; next < 0 {
			negative, far = true, far || -next*weights[i] > 3*tol
		}
	}
	if !negative && !q.Epoch.Model.Domain.Absorbs() || !far && LimitOutflow(q, s.Iterate, s.Correction, s.Weights) < math.Inf(1) {
		return true
	}
	for i, mass := range masses { // far from the solution: damp. The next iteration restores the sum.
		correction[i] = max(correction[i], -0.9*mass)
	}
	return false
}
