package fv

import "math"

// predict sets up the equations of a step and a first guess. It returns the weighted mass by which the formula's
// memory of past fluxes had to be limited to stay nonnegative.
func (l *line) predict(f *formula) (held float64) {
	negative := false
	n := len(l.mass)
	past, lost, remembered, trial := l.past[:n], l.lost[:n], l.remembered[:n], l.trial[:n]
	for i, mass := range l.mass {
		remembered[i] = past[i].dot(&f.remember) + lost[i]
		if mass+remembered[i] < 0 {
			negative = true
		}
		if trial[i] = mass + past[i].dot(&f.predict); trial[i] < mass/8 {
			trial[i] = mass / 8
		}
	}
	if l.moving != nil {
		l.moving.predict(f)
	}
	if !negative {
		return 0
	}
	held, ok := limitOutflow(l.mass, remembered, l.weights)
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
	n := len(l.trial)
	correction, weights, fromRight, fromLeft := l.correction[:n], l.weights[:n], l.fromRight[:n], l.fromLeft[1:][:n]
	linearRange := 0.1 / (1 + l.Alpha)
	settled = true
	negative := 0.0
	for i, mass := range l.trial {
		change := math.Abs(correction[i])
		size += change * weights[i]
		if change > linearRange*mass {
			if change*(fromRight[i]+fromLeft[i])*weights[i] > 1000*tol && l.nonlinear() {
				settled = false
			}
			negative = max(negative, -(mass+correction[i])*weights[i])
		}
	}
	if negative > 30*tol { // far from the solution: damp. The next iteration restores the mass.
		settled = false
		for i, mass := range l.trial {
			correction[i] = max(correction[i], -0.9*mass)
		}
	} else if negative > 0 {
		limitOutflow(l.trial, correction, weights)
	}
	for i, mass := range l.trial {
		l.trial[i] = mass + correction[i]
		correction[i] -= l.trial[i] - mass
	}
	return size, settled
}

func (l *line) increment(i int) float64 {
	return (l.trial[i] - l.mass[i]) + (l.correction[i] - l.lost[i])
}

// predictionError is the weighted distance of the solved step from its prediction.
func (l *line) predictionError(f *formula) float64 {
	size := 0.0
	n := len(l.mass)
	past, trial, weights := l.past[:n], l.trial[:n], l.weights[:n]
	for i, mass := range l.mass {
		size += weights[i] * math.Abs(trial[i]-mass-past[i].dot(&f.predict))
	}
	if l.moving != nil {
		size += l.moving.predictionError(f)
	}
	return size
}

// accept makes the solved step the state, and returns the sizes of the new differences.
func (l *line) accept(f *formula) sizes {
	var s sizes
	for i := range l.past {
		l.past[i].push(l.increment(i), &f.rescale, l.weights[i], &s)
	}
	l.mass, l.trial = l.trial, l.mass
	l.lost, l.correction = l.correction, l.lost
	if l.moving != nil {
		l.moving.accept(f, &s)
	}
	return s
}

// forget drops the past, as at the start or after a jump.
func (l *line) forget() {
	clear(l.past)
	if l.moving != nil {
		l.moving.past = differences{}
	}
}
