package fv

import "math"

// predict sets up the equations of a step and a first guess. It returns the weighted mass by which the formula's
// memory of past fluxes had to be limited to stay nonnegative.
func (l *line) predict(f *formula) (held float64) {
	least := l.kernels.Predict(l.trial, l.remembered, l.mass, l.lost, &l.past, &f.predict, &f.remember)
	if l.moving != nil {
		l.moving.predict(f)
	}
	if least >= 0 {
		return 0
	}
	held, ok := limitOutflow(l.mass, l.remembered, l.weights)
	if !ok {
		return math.Inf(1)
	}
	return held
}

// correct runs Newton's method from trial, until the error that is left is below tol.
func (l *line) correct(dt, tol float64, iterations int) (converged bool, err error) {
	previous := math.Inf(1)
	// Cells of little mass may take longer to settle, and a shorter step would not help them.
	for iteration := 0; iteration < iterations || previous < 30*tol && iteration < iterations+40; iteration++ {
		l.iterations++
		if err := l.linearize(dt, iteration == 0); err != nil {
			return false, err
		}
		l.kernels.Source(l.correction, l.mass, l.trial, l.remembered)
		l.solve(l.correction, l.moved)
		size := 0.0
		if l.moving != nil {
			size = l.moving.correct()
		}
		change, settled := l.applyCorrection(dt, tol)
		if size += change; !(size < math.Inf(1)) {
			return false, nil
		}
		if iteration > 0 {
			l.convergence = max(size/previous, l.convergence/5)
		} else {
			l.convergence = min(1.2*l.convergence, 1) // so that it is measured again soon
		}
		rounding := size < 1e-15 || iteration > 5 && size < 1e-10 && size >= previous
		if settled && (size*min(l.convergence, 1) <= tol || rounding) {
			return true, nil
		}
		previous = size
	}
	l.convergence = 1
	return false, nil
}

func (l *line) linearize(dt float64, first bool) error {
	if l.moving != nil {
		return l.moving.linearize(dt, first)
	}
	l.evaluate(l.trial, dt)
	return l.interrupted()
}

// applyCorrection adds the correction to trial, leaves its rounding error in its place, and returns its size.
// The iterate is settled if it keeps the mass, and no cell that steers a flux has left the range of its linearization.
func (l *line) applyCorrection(dt, tol float64) (size float64, settled bool) {
	linear := 0.1 / (1 + l.Alpha)
	size, steering, surge, least := l.kernels.Measure(l.correction, l.trial, l.weights, l.perVolume, l.fromRight, l.fromLeft[1:], linear)
	// A wrong flux does little harm in one short step, but would spoil the guesses for the longer ones that follow.
	settled = !l.nonlinear() || steering <= 1000*tol*min(100*dt/l.time, 1)
	if l.nonlinear() && (!settled || l.crossesCells(surge, dt)) {
		settled = !l.restrain(dt) && settled
	}
	if least < 0 {
		lacking := 0.0
		for i, mass := range l.trial {
			lacking = -lesser(-lacking, (mass+l.correction[i])*l.weights[i])
		}
		if lacking <= 30*tol {
			limitOutflow(l.trial, l.correction, l.weights)
		} else { // far from the solution: damp. The next iteration restores the mass.
			settled = false
			for i, mass := range l.trial {
				l.correction[i] = max(l.correction[i], -0.9*mass)
			}
		}
	}
	l.kernels.Add(l.trial, l.correction)
	return size, settled
}

// predictionError is the weighted distance of the solved step from its prediction.
func (l *line) predictionError(f *formula) float64 {
	size := l.kernels.Miss(l.trial, l.mass, l.weights, &l.past, &f.predict)
	if l.moving != nil {
		size += l.moving.predictionError(f)
	}
	return size
}

// accept makes the solved step the state, and returns the sizes of the new differences.
func (l *line) accept(f *formula) sizes {
	var s sizes
	s[0], s[1], s[2], s[3], s[4] = l.kernels.Push(l.trial, l.mass, l.correction, l.lost, l.weights, &l.past, &f.rescale)
	l.time += f.spans[0]
	l.mass, l.trial = l.trial, l.mass
	l.lost, l.correction = l.correction, l.lost
	if l.moving != nil {
		l.moving.accept(f, &s)
	}
	return s
}

// forget drops the past, as at the start or after a jump.
func (l *line) forget() {
	for _, past := range l.past {
		clear(past)
	}
	if l.moving != nil {
		l.moving.past = differences{}
	}
}
