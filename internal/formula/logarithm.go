package formula

import "math"

// signedLog stands for the value sign·exp(log). The sign is 1, −1 or NaN, and says nothing where log is −∞.
type signedLog struct{ sign, log id }

// logarithmOf returns a node for ln root that forms no value which might underflow or overflow, as far as the operations allow.
func (g *graph) logarithmOf(root id) id {
	order, _ := g.needed(root)
	logs := make(map[id]signedLog, len(order))
	steep := map[id]bool{} // an operation in it can leave the range of a float64 for ordinary operands
	for _, at := range order {
		n := g.nodes[at]
		steep[at] = n.op == exponential || n.op == power || n.op == fixedPower || logOfMagnitude[n.op] != nil
		for k := 0; n.op != nil && k < n.op.arity; k++ {
			steep[at] = steep[at] || steep[n.operands[k]]
		}
		if n.op == multiply || n.op == divide || steep[at] {
			logs[at] = g.logByRule(at, logs)
		} else { // a sum such as x − 1 keeps more digits as it is
			logs[at] = g.logOfValue(at)
		}
	}
	return g.apply(logIfPositive, logs[root].sign, logs[root].log)
}

func (g *graph) logOfValue(at id) signedLog {
	return signedLog{g.apply(unitSign, at), g.apply(logarithm, g.apply(absolute, at))}
}

// logByRule finds that of an operation from those of its operands.
func (g *graph) logByRule(at id, logs map[id]signedLog) signedLog {
	n, one := g.nodes[at], g.constant(1)
	a, b := logs[n.operands[0]], logs[n.operands[1]]
	switch n.op {
	case exponential:
		return signedLog{one, n.operands[0]}
	case absolute:
		return signedLog{one, a.log}
	case multiply:
		return signedLog{g.apply(multiply, a.sign, b.sign), g.apply(add, a.log, b.log)}
	case divide:
		return signedLog{g.apply(multiply, a.sign, b.sign), g.apply(subtract, a.log, b.log)}
	case squareRoot:
		return g.logOfPower(a, g.constant(0.5))
	case power, fixedPower:
		return g.logOfPower(a, n.operands[1])
	case add:
		return g.logOfSum(a, b)
	case subtract:
		return g.logOfDifference(a, b)
	case choose:
		return g.logOfChoice(n.operands[0], b, logs[n.operands[2]])
	case least, greatest:
		below := g.apply(less, g.logOfDifference(a, b).sign, g.constant(0))
		if n.op == greatest {
			a, b = b, a
		}
		return g.logOfChoice(below, a, b)
	}
	direct := g.logOfValue(at)
	if op := logOfMagnitude[n.op]; op != nil {
		direct.log = g.apply(op, n.operands[0])
	}
	return direct
}

func (g *graph) logOfPower(base signedLog, exponent id) signedLog {
	log := g.apply(choose, exponent, g.apply(multiply, exponent, base.log), g.constant(0)) // 0⁰ is 1
	return signedLog{g.apply(power, base.sign, exponent), log}
}

func (g *graph) logOfSum(a, b signedLog) signedLog {
	sign := g.apply(choose, g.apply(less, a.log, b.log), b.sign, a.sign)
	return signedLog{sign, g.apply(logSumExp, a.log, b.log, g.apply(multiply, a.sign, b.sign))}
}

func (g *graph) logOfDifference(a, b signedLog) signedLog {
	return g.logOfSum(a, signedLog{g.negative(b.sign), b.log})
}

func (g *graph) logOfChoice(condition id, a, b signedLog) signedLog {
	return signedLog{g.apply(choose, condition, a.sign, b.sign), g.apply(choose, condition, a.log, b.log)}
}

var (
	unitSign = pointwise(func(v float64) float64 { return math.Copysign(1, v) })

	logIfPositive = pairwise(func(sign, log float64) float64 {
		if sign > 0 || math.IsInf(log, -1) {
			return log
		}
		return math.NaN()
	})

	// logSumExp is ln|eᵃ + s eᵇ| for s = ±1.
	logSumExp = &operation{3, func(dst, a, b, s []float64) {
		for i := range dst {
			high, low := max(a[i], b[i]), min(a[i], b[i])
			switch {
			case math.IsInf(low, -1) || math.IsInf(high, 1):
				dst[i] = high
			case s[i] < 0:
				dst[i] = high + math.Log(-math.Expm1(low-high))
			default:
				dst[i] = high + math.Log1p(s[i]*math.Exp(low-high))
			}
		}
	}}
)

// logOfMagnitude has ln|f| for the other functions f that grow or decay exponentially.
var logOfMagnitude = map[*operation]*operation{
	exponentialM1: pointwise(func(v float64) float64 { return max(v, 0) + math.Log(-math.Expm1(-math.Abs(v))) }),
	functions["sinh"]: pointwise(func(v float64) float64 {
		return math.Abs(v) + math.Log(-math.Expm1(-2*math.Abs(v))/2)
	}),
	functions["cosh"]: pointwise(func(v float64) float64 {
		return math.Abs(v) + math.Log1p(math.Expm1(-2*math.Abs(v))/2)
	}),
	functions["erfc"]: pointwise(logErfc),
}

// logErfc takes the asymptotic series where erfc is about to underflow. The first term left out is then below 1e-14.
func logErfc(v float64) float64 {
	if v < 25 {
		return math.Log(math.Erfc(v))
	}
	u := 1 / (2 * v * v)
	return -v*v - math.Log(v*math.SqrtPi) + math.Log1p(-u*(1-3*u*(1-5*u*(1-7*u*(1-9*u)))))
}
