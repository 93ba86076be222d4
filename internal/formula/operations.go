package formula

import (
	"math"

	"fpsolve/internal/arith"
	"fpsolve/internal/vec"
)

// operation works element by element on slices of one length. dst may be any of the operands.
type operation struct {
	arity int
	run   func(dst, a, b, c []float64)
}

var (
	add      = vectorised2(arith.Add)
	subtract = vectorised2(arith.Sub)
	center   = vectorised2(arith.Sub) // of x and y; the search for features knows it better than as their difference
	multiply = vectorised2(arith.Mul)
	divide   = vectorised2(arith.Div)
	absolute = vectorised(arith.Abs)
	choose   = &operation{3, arith.Choose}
	less     = vectorised2(arith.Less)
	atMost   = vectorised2(arith.AtMost)
	equal    = pairwise(func(a, b float64) float64 { return arith.Truth(a == b) })
	unequal  = pairwise(func(a, b float64) float64 { return arith.Truth(a != b) })
	both     = pairwise(func(a, b float64) float64 { return arith.Truth(a != 0 && b != 0) })
	either   = pairwise(func(a, b float64) float64 { return arith.Truth(a != 0 || b != 0) })
	least    = vectorised2(arith.Min)
	greatest = vectorised2(arith.Max)
	modulo   = pairwise(flooredMod)

	exponential       = vectorised(vec.Exp)
	logarithm         = vectorised(vec.Log)
	exponentialM1     = vectorised(vec.Expm1)
	squareRoot        = vectorised(vec.Sqrt)
	hyperbolicTangent = vectorised(tanh)
	power             = pairwise(math.Pow)
	fixedPower        = &operation{2, func(dst, a, b, _ []float64) { vec.Pow(dst, a, b[0]) }}
)

var operators = map[string]*operation{
	"+": add, "-": subtract, "*": multiply, "/": divide, "%": modulo,
	"<": less, "<=": atMost, "==": equal, "!=": unequal,
	"&&": both, "and": both, "||": either, "or": either,
}

// onTruths has faster equivalents for operands that are 0 or 1.
var onTruths = map[*operation]*operation{both: multiply, either: greatest}

var functions = map[string]*operation{
	"abs": absolute, "sign": pointwise(sign), "sqrt": squareRoot, "cbrt": pointwise(math.Cbrt),
	"exp": exponential, "expm1": exponentialM1,
	"log": logarithm, "ln": logarithm, "log1p": vectorised(vec.Log1p),
	"log2": pointwise(math.Log2), "log10": pointwise(math.Log10),
	"sin": vectorised(vec.Sin), "cos": vectorised(vec.Cos), "tan": pointwise(math.Tan),
	"asin": pointwise(math.Asin), "acos": pointwise(math.Acos), "atan": pointwise(math.Atan),
	"sinh": pointwise(math.Sinh), "cosh": pointwise(math.Cosh), "tanh": hyperbolicTangent,
	"asinh": pointwise(math.Asinh), "acosh": pointwise(math.Acosh), "atanh": pointwise(math.Atanh),
	"erf": pointwise(math.Erf), "erfc": pointwise(math.Erfc), "gamma": pointwise(math.Gamma),
	"floor": pointwise(math.Floor), "ceil": pointwise(math.Ceil), "round": pointwise(math.Round),
	"atan2": pairwise(math.Atan2), "hypot": pairwise(math.Hypot), "mod": modulo, "pow": power,
	"min": least, "max": greatest,
}

func vectorised(f func(dst, src []float64)) *operation {
	return &operation{1, func(dst, a, _, _ []float64) { f(dst, a) }}
}

func vectorised2(f func(dst, a, b []float64)) *operation {
	return &operation{2, func(dst, a, b, _ []float64) { f(dst, a, b) }}
}

func pointwise(f func(float64) float64) *operation {
	return &operation{1, func(dst, a, _, _ []float64) {
		for i, v := range a {
			dst[i] = f(v)
		}
	}}
}

func pairwise(f func(a, b float64) float64) *operation {
	return &operation{2, func(dst, a, b, _ []float64) {
		for i, v := range a {
			dst[i] = f(v, b[i])
		}
	}}
}

// tanh is m/(m + 2) with m = expm1(2x). From x = 20 on that rounds to 1.
func tanh(dst, x []float64) {
	for i, v := range x {
		dst[i] = min(2*v, 40)
	}
	vec.Expm1(dst, dst)
	for i, m := range dst {
		dst[i] = m / (m + 2)
	}
}

func sign(v float64) float64 {
	if v == 0 || math.IsNaN(v) {
		return v
	}
	return math.Copysign(1, v)
}

// flooredMod has the sign of b, so that it is periodic in a.
func flooredMod(a, b float64) float64 {
	r := math.Mod(a, b)
	if r != 0 && (r < 0) != (b < 0) {
		return r + b
	}
	return r
}
