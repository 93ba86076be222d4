package stiff

import "math"

// newton is what Newton's method keeps from step to step.
type newton struct {
	factored float64 // the Dt of the system's factors; 0 if it has none
	rate     float64 // of convergence, as last seen
	age      int     // of the factors, in steps
}

// solve iterates from Iterate until the error that is left is below tol, and gives up at a divergent correction. It keeps
// old factors while they serve.
func (s *Stepper) solve(tol, divergent float64, iterations int) (converged bool, err error) {
	const oldest, slow = 8, 0.05
	n := &s.newton
	mismatch := math.Abs(s.Dt/n.factored - 1)
	fresh := !(mismatch < slow) || n.rate > slow || n.age >= oldest
	n.age++
	previous := math.Inf(1)
	for iteration, most := 0, iterations+32; iteration < min(iterations, most); iteration++ {
		if fresh {
			n.factored, n.age, mismatch = s.Dt, 0, 0
		}
		s.Iteration = iteration
		s.Iterations++
		s.kernels.source(s.Correction, s.State, s.Iterate, s.History)
		undamped, err := s.system.Correct(&s.Step, fresh)
		size := s.normInFrames(s.Correction)
		if err != nil || !(size < divergent) {
			n.rate = 1
			return false, err
		}
		s.kernels.add(s.Iterate, s.Correction)
		if iteration > 0 {
			n.rate = max(size/(previous+1e-300), n.rate/5)
		} else {
			n.rate = min(1.3*n.rate+1e-3, 1) // so that it is measured again soon
		}
		rounding := size < 1e-15 || iteration > 5 && size < 1e-10 && size >= previous
		if undamped && (size*min(n.rate+mismatch, 1) <= tol || rounding) {
			return true, nil
		}
		if !undamped { // it is still on its way
			iterations++
		}
		fresh, previous = !undamped || iteration > 0 && n.rate > 2*slow || size > 1e4*tol && n.rate > slow, size
	}
	n.rate = 1
	return false, nil
}
