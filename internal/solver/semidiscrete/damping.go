package semidiscrete

import "math"

// dampNonlinear turns Newton's correction of the cells that the nonlinear drift empties within the step into one of g^(1+α),
// in which their equations are nearly linear, and reports whether it changed any. In g the method overshoots from below,
// comes down by only a factor of α/(1+α) an iteration, and moves a front by one cell an iteration. What a cell cannot take
// goes on with the drift.
func dampNonlinear(q *Equation, masses, correction []float64, dt float64) (changed bool) {
	alpha := q.Epoch.Model.Alpha
	capacity, linear := q.Grid.Cells.Capacity[:len(masses)], 0.3/(1+alpha)
	slow, needed := q.Flux.Slow(dt), false
	for i, mass := range masses {
		if math.Abs(correction[i]) > linear*mass && mass+math.Abs(correction[i]) > slow*capacity[i] {
			needed = true
			break
		}
	}
	if !needed {
		return false
	}
	n, drift := len(masses), q.Flux.Between.Nonlinear
	for _, sweep := range [2]struct{ first, step, face int }{{0, 1, 1}, {n - 1, -1, 0}} {
		overflow := 0.0
		for i := sweep.first; i >= 0 && i < n; i += sweep.step {
			change, out := correction[i], -float64(sweep.step)*drift[i+sweep.face]
			correction[i] += overflow
			if !(out > 0) || overflow == 0 && math.Abs(change) <= linear*masses[i] {
				overflow = 0
				continue
			}
			own := correction[i]
			correction[i] = dampedChange(masses[i], change, overflow, capacity[i], out*dt, alpha)
			changed = changed || correction[i] != own
			overflow = max(own-correction[i], 0)
			if own < 0 {
				overflow = 0
			}
		}
	}
	return changed
}

// dampedChange is the change of a cell's mass m that changes m + drift·(m/capacity)^(1+α) as much as Newton's method
// expects, plus overflow.
func dampedChange(mass, change, overflow, capacity, drift, alpha float64) float64 {
	power := 1 + alpha
	emptying := drift / capacity * math.Pow(mass/capacity, alpha) // the outflow over the mass
	target := (1+emptying)*mass + (1+power*emptying)*change + overflow
	most := capacity * math.Pow(max(target, 1e-3*emptying*mass)/drift, 1/power)
	if change+overflow > 0 {
		return min(change+overflow, max(most-mass, min(change, 0)))
	}
	if emptying > 3 {
		return min(most-mass, change+overflow)
	}
	return change + overflow
}
