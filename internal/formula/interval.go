package formula

import (
	"math"

	"fpsolve/internal/arith"
)

// interval encloses the values of a node over a part of its arguments' range. It is NaN where the node has no value. Rounding
// is not directed, as it only moves a feature by as much.
type interval struct{ lo, hi float64 }

var everything = interval{math.Inf(-1), math.Inf(1)}

func point(v float64) interval { return interval{v, v} }

func span(a, b float64) interval { return interval{min(a, b), max(a, b)} }

func (a interval) width() float64 { return a.hi - a.lo }

func (a interval) holds(v float64) bool { return a.lo <= v && v <= a.hi }

// distance is that of the nearest value from v.
func (a interval) distance(v float64) float64 { return max(a.lo-v, v-a.hi, 0) }

func (a interval) plus(b interval) interval { return interval{a.lo + b.lo, a.hi + b.hi} }

func (a interval) minus(b interval) interval { return interval{a.lo - b.hi, a.hi - b.lo} }

func (a interval) abs() interval { return interval{a.distance(0), max(-a.lo, a.hi)} }

func (a interval) times(b interval) interval {
	product := func(u, v float64) float64 {
		if u == 0 || v == 0 { // an infinite end is only a bound
			return 0
		}
		return u * v
	}
	return span(product(a.lo, b.lo), product(a.lo, b.hi)).hull(span(product(a.hi, b.lo), product(a.hi, b.hi)))
}

func (a interval) over(b interval) interval {
	switch {
	case b.lo < 0 && b.hi > 0 || b == point(0):
		return everything
	case b.lo == 0:
		return a.times(interval{1 / b.hi, math.Inf(1)})
	case b.hi == 0:
		return a.times(interval{math.Inf(-1), 1 / b.lo})
	case b.lo == b.hi: // rounded as the formula is
		return span(a.lo/b.lo, a.hi/b.lo)
	}
	return a.times(interval{1 / b.hi, 1 / b.lo})
}

func (a interval) hull(b interval) interval {
	switch {
	case math.IsNaN(a.lo):
		return b
	case math.IsNaN(b.lo):
		return a
	}
	return interval{min(a.lo, b.lo), max(a.hi, b.hi)}
}

// through encloses a function that is monotone on its domain.
func (a interval) through(f func(float64) float64, domain interval) interval {
	if a.hi < domain.lo || a.lo > domain.hi {
		return point(math.NaN())
	}
	return span(f(max(a.lo, domain.lo)), f(min(a.hi, domain.hi)))
}

func (a interval) signs() interval { return interval{sign(a.lo), sign(a.hi)} }

func (a interval) floors() interval { return interval{math.Floor(a.lo), math.Floor(a.hi)} }

// truth encloses a condition that is sure to hold, sure to fail, or neither.
func truth(holds, fails bool) interval { return interval{arith.Truth(holds), 1 - arith.Truth(fails)} }

func (a interval) nonzero() interval { return truth(!a.holds(0), a == point(0)) }

func (a interval) equals(b interval) interval {
	return truth(a == b && a.lo == a.hi, a.hi < b.lo || a.lo > b.hi)
}

// wave encloses a sine or cosine, which has a crest at the given phase.
func (a interval) wave(f func(float64) float64, crest float64) interval {
	passes := func(phase float64) bool {
		turns := a.minus(point(phase)).over(point(2 * math.Pi)).floors()
		return turns.lo != turns.hi
	}
	if !(a.width() < 2*math.Pi) {
		return interval{-1, 1}
	}
	values := span(f(a.lo), f(a.hi))
	if passes(crest) {
		values.hi = 1
	}
	if passes(crest + math.Pi) {
		values.lo = -1
	}
	return values
}

func (a interval) modulo(b interval) interval {
	if periods := a.over(b).floors(); periods.lo == periods.hi {
		return a.minus(periods.times(b))
	}
	return point(0).hull(b)
}

func (a interval) power(b interval) interval {
	if b.lo == b.hi && b.lo == math.Trunc(b.lo) && a.lo < 0 { // a whole power has values for a negative base too
		ends := span(math.Pow(a.lo, b.lo), math.Pow(a.hi, b.lo))
		if a.hi >= 0 {
			return ends.hull(span(math.Pow(0, b.lo), math.Pow(math.Copysign(0, -1), b.lo)))
		}
		return ends
	}
	byExponent := func(p float64) interval {
		return a.through(func(v float64) float64 { return math.Pow(v, p) }, nonnegative)
	}
	return byExponent(b.lo).hull(byExponent(b.hi))
}

var nonnegative = interval{0, math.Inf(1)}
