package formula

import (
	"math"
	"sync"
)

// behaviour is what the search for features knows of an operation.
type behaviour struct {
	enclose func(a, b, c interval) interval
	// branch encloses a number that is constant wherever the operation is smooth; nil if it always is.
	branch func(a, b interval) interval
	// argument is the one that the operation is not linear in; nil if there is none. radius is the change of that which changes
	// the operation by a fair part of its size, on a piece of the argument's whole range. It grows where the operation has
	// become negligible, with the eighth root, as the cells of a scheme of order 8 may.
	argument func(a, b interval) interval
	radius   func(piece, whole interval) float64
	periodic bool
}

func firstOperand(a, _ interval) interval { return a }

func secondOperand(_, b interval) interval { return b }

// The radii make each function about as hard to resolve as a sine whose argument changes by 1.

// exponentialRadius counts from 0, or from the nearest that the argument comes to that.
func exponentialRadius(piece, whole interval) float64 {
	return math.Exp(piece.distance(min(max(0, whole.lo), whole.hi)) / 8)
}

// algebraicRadius is a share of the distance from a pole or a branch point at 0.
func algebraicRadius(piece, whole interval) float64 {
	radius := piece.distance(0) / 3
	if least := whole.distance(0); least > 0 {
		radius *= math.Pow(piece.distance(0)/least, 1.0/8)
	}
	return radius
}

func sigmoidRadius(piece, _ interval) float64 { return 0.4 * max(piece.distance(0), 1) }

func monotone(f func(float64) float64, domain interval) func(a, _, _ interval) interval {
	return func(a, _, _ interval) interval { return a.through(f, domain) }
}

func binary(f func(a, b interval) interval) behaviour {
	return behaviour{enclose: func(a, b, _ interval) interval { return f(a, b) }}
}

// stepwise is that of an operation which is constant between its jumps.
func stepwise(f func(a, b interval) interval) behaviour {
	b := binary(f)
	b.branch = f
	return b
}

func rounding(f func(float64) float64) behaviour {
	return stepwise(func(a, _ interval) interval { return a.through(f, everything) })
}

func extreme(pick func(a, b float64) float64) behaviour {
	b := binary(func(a, b interval) interval { return interval{pick(a.lo, b.lo), pick(a.hi, b.hi)} })
	b.branch = func(a, b interval) interval { return a.minus(b).signs() }
	return b
}

// algebraic is that of an operation which is singular where the given argument is 0.
func algebraic(enclose func(a, b, c interval) interval, argument func(a, b interval) interval) behaviour {
	branch := func(a, b interval) interval { return argument(a, b).signs() }
	return behaviour{enclose: enclose, branch: branch, argument: argument, radius: algebraicRadius}
}

func growing(enclose func(a, b, c interval) interval) behaviour {
	return behaviour{enclose: enclose, argument: firstOperand, radius: exponentialRadius}
}

func sigmoid(f func(float64) float64) behaviour {
	return behaviour{enclose: monotone(f, everything), argument: firstOperand, radius: sigmoidRadius}
}

func oscillating(enclose func(a, b, c interval) interval) behaviour {
	return behaviour{enclose: enclose, argument: firstOperand, radius: func(_, _ interval) float64 { return 1 }, periodic: true}
}

func tangent() behaviour {
	poles := func(a, _ interval) interval { return a.over(point(math.Pi)).plus(point(0.5)).floors() }
	b := oscillating(func(a, _, _ interval) interval {
		if passed := poles(a, a); passed.lo != passed.hi {
			return everything
		}
		return a.through(math.Tan, everything)
	})
	b.branch = poles
	return b
}

// variablePower is e^(b ln a).
func variablePower() behaviour {
	b := growing(func(a, b, _ interval) interval { return a.power(b) })
	b.argument = func(a, b interval) interval { return b.times(a.abs().through(math.Log, nonnegative)) }
	b.branch = func(a, _ interval) interval { return a.signs() }
	return b
}

// gammaFunction falls to its least value, and then rises. Below 0 it has poles.
func gammaFunction() behaviour {
	const least = 1.4616321449683623
	return algebraic(func(a, _, _ interval) interval {
		if a.lo <= 0 {
			return everything
		}
		return span(math.Gamma(a.lo), math.Gamma(a.hi)).hull(point(math.Gamma(min(max(least, a.lo), a.hi))))
	}, firstOperand)
}

func angle() behaviour {
	b := algebraic(func(y, x, _ interval) interval {
		if y.holds(0) && x.lo <= 0 {
			return interval{-math.Pi, math.Pi}
		}
		return span(math.Atan2(y.lo, x.lo), math.Atan2(y.lo, x.hi)).hull(span(math.Atan2(y.hi, x.lo), math.Atan2(y.hi, x.hi)))
	}, hypotenuse)
	b.branch = func(y, x interval) interval { return y.signs().times(truth(x.hi <= 0, x.lo > 0)) }
	return b
}

func hypotenuse(a, b interval) interval {
	a, b = a.abs(), b.abs()
	return interval{math.Hypot(a.lo, b.lo), math.Hypot(a.hi, b.hi)}
}

func choice(condition, a, b interval) interval {
	switch condition.nonzero() {
	case point(1):
		return a
	case point(0):
		return b
	}
	return a.hull(b)
}

// behaviours has every operation.
var behaviours = sync.OnceValue(func() map[*operation]behaviour {
	unit, fromOne := interval{-1, 1}, func(a, _ interval) interval { return a.abs().minus(point(1)) }
	logarithmic := func(f func(float64) float64) behaviour { return algebraic(monotone(f, nonnegative), firstOperand) }
	f := functions
	return map[*operation]behaviour{
		add:      binary(interval.plus),
		subtract: binary(interval.minus),
		center:   binary(interval.minus),
		multiply: binary(interval.times),
		divide:   algebraic(func(a, b, _ interval) interval { return a.over(b) }, secondOperand),
		choose:   {enclose: choice, branch: func(a, _ interval) interval { return a.signs() }},
		absolute: {enclose: func(a, _, _ interval) interval { return a.abs() }, branch: func(a, _ interval) interval { return a.signs() }},
		modulo:   {enclose: binary(interval.modulo).enclose, branch: func(a, b interval) interval { return a.over(b).floors() }},
		least:    extreme(math.Min),
		greatest: extreme(math.Max),

		less:       stepwise(func(a, b interval) interval { return truth(a.hi < b.lo, a.lo >= b.hi) }),
		atMost:     stepwise(func(a, b interval) interval { return truth(a.hi <= b.lo, a.lo > b.hi) }),
		equal:      stepwise(interval.equals),
		unequal:    stepwise(func(a, b interval) interval { return point(1).minus(a.equals(b)) }),
		both:       stepwise(func(a, b interval) interval { return a.nonzero().times(b.nonzero()) }),
		either:     stepwise(func(a, b interval) interval { return a.nonzero().plus(b.nonzero()).signs() }),
		f["sign"]:  rounding(sign),
		f["floor"]: rounding(math.Floor),
		f["ceil"]:  rounding(math.Ceil),
		f["round"]: rounding(math.Round),

		exponential:   growing(monotone(math.Exp, everything)),
		exponentialM1: growing(monotone(math.Expm1, everything)),
		f["sinh"]:     growing(monotone(math.Sinh, everything)),
		f["cosh"]:     growing(func(a, _, _ interval) interval { return a.abs().through(math.Cosh, everything) }),
		power:         variablePower(),

		squareRoot: logarithmic(math.Sqrt),
		logarithm:  logarithmic(math.Log),
		f["log2"]:  logarithmic(math.Log2),
		f["log10"]: logarithmic(math.Log10),
		f["log1p"]: algebraic(monotone(math.Log1p, interval{-1, math.Inf(1)}), func(a, _ interval) interval { return a.plus(point(1)) }),
		f["cbrt"]:  algebraic(monotone(math.Cbrt, everything), firstOperand),
		fixedPower: algebraic(binary(interval.power).enclose, firstOperand),
		f["asin"]:  algebraic(monotone(math.Asin, unit), fromOne),
		f["acos"]:  algebraic(monotone(math.Acos, unit), fromOne),
		f["atanh"]: algebraic(monotone(math.Atanh, unit), fromOne),
		f["acosh"]: algebraic(monotone(math.Acosh, interval{1, math.Inf(1)}), fromOne),
		f["hypot"]: algebraic(binary(hypotenuse).enclose, hypotenuse),
		f["atan2"]: angle(),
		f["gamma"]: gammaFunction(),

		hyperbolicTangent: sigmoid(math.Tanh),
		f["atan"]:         sigmoid(math.Atan),
		f["asinh"]:        sigmoid(math.Asinh),
		f["erf"]:          sigmoid(math.Erf),
		f["erfc"]:         sigmoid(math.Erfc),

		f["sin"]: oscillating(func(a, _, _ interval) interval { return a.wave(math.Sin, math.Pi/2) }),
		f["cos"]: oscillating(func(a, _, _ interval) interval { return a.wave(math.Cos, 0) }),
		f["tan"]: tangent(),
	}
})
