package fv

import "math"

// crossesCells reports whether the nonlinear drift of the density f may empty a cell within the time dt.
func (l *line) crossesCells(f, dt float64) bool {
	return f > 0 && l.refinement*l.Lambda*l.Beta*l.typicalK*dt*math.Pow(f, l.Alpha) > 1
}

// restrain turns Newton's correction of the cells that the nonlinear drift governs into one of f^(1+α), in which their
// equations are linear, and reports whether it changed any. In f, the method overshoots from below, comes down by only
// a factor of α/(1+α) an iteration, and moves a front by one cell an iteration.
func (l *line) restrain(dt float64) (changed bool) {
	n := l.cells()
	for _, sweep := range [2]struct{ from, to, inward int }{{0, l.mid - 1, 1}, {n - 1, l.mid, -1}} {
		if sweep.to < 0 || sweep.to >= n {
			continue
		}
		overflow := 0.0
		for i := sweep.from; i != sweep.to; i += sweep.inward {
			mass, change := l.trial[i], l.correction[i]
			if overflow == 0 && math.Abs(change)*(1+l.Alpha) <= 0.3*mass {
				continue
			}
			l.correction[i] = l.restrained(i, overflow, dt)
			changed = changed || l.correction[i] != change
			if overflow > 0 || change > 0 {
				overflow = (change + overflow) - l.correction[i]
			}
		}
		l.correction[sweep.to] += overflow
	}
	return changed
}

// restrained is the correction of cell i, which receives overflow more than Newton's method expects.
func (l *line) restrained(i int, overflow, dt float64) float64 {
	mass, change, power := l.trial[i], l.correction[i], 1+l.Alpha
	j, byOut := i, l.fromRight[i]
	if i < l.mid {
		j, byOut = i+1, l.fromLeft[i+1]
	}
	drift := dt * l.conductance[j] * l.peclet[j] * min(l.gain[j], l.outerGain[j]) * l.Beta / l.factor[i]
	perMass := l.perVolume[i] * l.factor[i] // the drift carries off drift·(perMass·mass)^power
	if change+overflow > 0 {
		outflow := max(byOut*(mass/power+change), 0) + change + overflow
		most := math.Pow(outflow/drift, 1/power) / perMass
		if most-mass < change+overflow {
			return max(most-mass, min(change, 0))
		}
	} else if byOut > 3 && power*drift*math.Pow(mass*perMass, power) > 0.5*byOut*mass {
		return min(mass*(math.Pow(max(1+power*change/mass, 1e-3), 1/power)-1), change+overflow)
	}
	return change + overflow
}
