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
	for iteration := range iterations {
		if err := l.linearize(dt, iteration == 0); err != nil {
			return false, err
		}
		n := len(l.mass)
		correction, trial, remembered := l.correction[:n], l.trial[:n], l.remembered[:n]
		for i, mass := range l.mass {
			correction[i] = (mass - trial[i]) + remembered[i]
		}
		solveTransfers(correction, l.moved, l.fromRight, l.fromLeft, l.upwinding)
		size := 0.0
		if l.moving != nil {
			size = l.moving.correct()
		}
		change, settled := l.applyCorrection(tol)
		if size += change; !(size < math.Inf(1)) {
			return false, nil
		}
		if iteration > 0 {
			l.contraction = max(size/previous, l.contraction/5)
		} else {
			l.contraction = min(1.2*l.contraction, 1) // so that it is measured again soon
		}
		if settled && (size*min(l.contraction, 1) <= tol || size < 1e-15) {
			return true, nil
		}
		previous = size
	}
	l.contraction = 1
	return false, nil
}

func (l *line) linearize(dt float64, first bool) error {
	if l.moving != nil {
		return l.moving.linearize(dt, first)
	}
	l.evaluate(l.trial, dt)
	return nil
}

// applyCorrection adds the correction to trial, leaves its rounding error in its place, and returns its size.
// The iterate is settled if it keeps the mass, and no cell that steers a flux has left the range of its linearization.
func (l *line) applyCorrection(tol float64) (size float64, settled bool) {
	size, steering, least := l.kernels.Measure(l.correction, l.trial, l.weights, l.fromRight, l.fromLeft[1:], 0.1/(1+l.Alpha))
	settled = steering <= 1000*tol || !l.nonlinear()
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
