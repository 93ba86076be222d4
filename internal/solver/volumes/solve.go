package volumes

import "gonum.org/v1/gonum/floats"

// factor eliminates Newton's equations for the last evaluated flux. The passages and the leading terms of the interaction
// border the band.
func (l *Line) factor(dt float64) {
	l.factors.Factor(l.Flux.Jacobian(), dt)
	n, c := l.Cells.Cells(), &l.coefficients
	l.border.Reset(len(l.passages)+l.swaying(), n)
	if len(l.border.Amplitudes) == 0 {
		return
	}
	for k := range l.border.Amplitudes {
		row, response := l.border.Term(k)
		if k < len(l.passages) {
			p := &l.passages[k]
			row[0], row[n-1], response[0], response[n-1] = dt*p.byEnds[0], dt*p.byEnds[1], p.into[0], p.into[1]
			l.factors.Solve(response, l.Flux.Flux, 0)
			continue
		}
		copy(row, l.field.Rows[k-len(l.passages)])
		c.work[0], c.work[n] = 0, 0
		floats.MulTo(c.work[1:n], c.byPush[1:n], l.field.Columns[k-len(l.passages)])
		l.factors.Solve(response, c.work, dt)
	}
	l.border.Factor()
}

// solve replaces the sources of the masses and of what was absorbed by their changes, for the given transfers times scale.
// The passages' own rates count for the time dt.
func (l *Line) solve(unknowns, transfer []float64, scale, dt float64) {
	masses, _ := l.Split(unknowns)
	l.factors.Solve(masses, transfer, scale)
	amplitudes := l.border.Amplitudes
	if len(amplitudes) == 0 {
		return
	}
	clear(amplitudes)
	for k, p := range l.passages {
		amplitudes[k] = dt * p.rate
	}
	l.border.Solve(masses)
	for k, p := range l.passages {
		if p.counter >= 0 {
			l.Absorbed(unknowns)[p.counter] += amplitudes[k]
		}
	}
}
