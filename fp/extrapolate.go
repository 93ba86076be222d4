package fp

import "math"

// estimate is a value with its absolute error, which is NaN when there is nothing to compare.
type estimate struct{ value, err float64 }

// ladder is one quantity on up to four meshes, each with half the cell size of the one before.
type ladder struct {
	values [4]float64
	n      int
	shocks bool // the solution had some, which can hide an error of first order under one of second
}

func (j *judge) ladderOf(value func(level int) float64) ladder {
	l := ladder{n: len(j.traces), shocks: j.finest().Shocks}
	for level := range l.n {
		l.values[level] = value(level)
	}
	return l
}

func (l *ladder) finest() float64 { return l.values[l.n-1] }

// step is the change on the way to the mesh that is back places before the finest.
func (l *ladder) step(back int) float64 { return l.values[l.n-1-back] - l.values[l.n-2-back] }

// residue is how much that mesh changed the second-order extrapolation.
func (l *ladder) residue(back int) float64 { return (4*l.step(back) - l.step(back+1)) / 3 }

// limit removes the second-order error, and most of a third- or fourth-order one.
func (l *ladder) limit() float64 {
	if l.n < 3 {
		return l.finest()
	}
	return l.finest() + l.step(0)/3 + l.residue(0)/8
}

// changes are the sizes of a ladder's last two steps and residues, or their sums over many ladders.
type changes struct {
	step, residue [2]float64 // the earlier residue is 0 with three meshes
}

func (l *ladder) changes() changes {
	c := changes{step: [2]float64{l.step(0), l.step(1)}, residue: [2]float64{l.residue(0)}}
	if l.n == 4 {
		c.residue[1] = l.residue(1)
	}
	return c
}

// remainder estimates the error of the limit from the observed orders.
//
// Residues that fall by the factor q add up to 1/(q−1) of the last. With three meshes q is not seen: steps that fall
// by 4 show second order, so that the residues are of a higher one, and otherwise the steps' own factor stands in.
func (c changes) remainder() float64 {
	ratio := c.step[1] / (c.step[0] + 1e-300)
	fall := max(min(ratio, 2), 1.25)
	switch seen := c.residue[1] / (c.residue[0] + 1e-300); {
	case c.residue[1] != 0 && ratio > 2.5:
		fall = min(max(math.Abs(seen), 2), 6)
	case seen > 7 && seen < 24 && ratio < 1.4: // third or fourth order, beside a second-order term that is small by chance
		fall = 6
	case ratio > 3.4 && ratio < 5:
		fall = 4
	case ratio < 0:
		fall = 2
	}
	// The other terms guard against a residue that is small by chance, as is likely until the steps fall by 4.
	guard := 60.0
	if ratio > 1.4 && ratio < 3.5 {
		guard = 15
	}
	return max(1.2*math.Abs(c.residue[0])/(fall-1), math.Abs(c.residue[1])/guard, math.Abs(c.step[0])/400)
}

func (l *ladder) extrapolate() estimate {
	if l.n < 3 {
		return estimate{l.finest(), math.NaN()}
	}
	c := l.changes()
	if l.n == 4 {
		// Shocks converge at first order. Where three ratios agree on that, remove this error too.
		firstOrder := func(ratio float64) bool { return ratio > 1.8 && ratio < 2.5 }
		fall := c.residue[1] / c.residue[0]
		if firstOrder(fall) && firstOrder(l.step(1)/l.step(0)) && firstOrder(l.step(2)/l.step(1)) {
			return estimate{l.finest() + c.step[0]/3 + c.residue[0]/(fall-1), 0.4 * math.Abs(c.residue[0])}
		}
	}
	if l.shocks {
		return estimate{l.limit(), max(c.remainder(), math.Abs(c.step[0])/8)}
	}
	return estimate{l.limit(), c.remainder()}
}

// positive is extrapolate for a quantity that cannot be negative. Where extrapolation would change it by more than
// half, it is not to be trusted, and the finest value stands with that change as a further error.
func (l *ladder) positive() estimate {
	e := l.extrapolate()
	if change := math.Abs(e.value - l.finest()); change > l.finest()/2 {
		return estimate{l.finest(), e.err + change}
	}
	return e
}

// resolved is the extrapolated value of a quantity that has no error key, or NaN if it is not known to 1%.
func (l *ladder) resolved() float64 {
	for meshes := l.n; meshes >= 3 && math.IsNaN(l.values[0]); { // leave out the meshes that are too coarse for it
		if copy(l.values[:], l.values[1:l.n]); l.n == 2 {
			return math.NaN()
		}
		l.n--
		if l.n == 2 && !(math.Abs(l.step(0)) < 0.01*l.finest()) {
			return math.NaN()
		}
	}
	if e := l.positive(); !(e.err > 0.01*e.value) {
		return e.value
	}
	return math.NaN()
}
