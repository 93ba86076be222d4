package kernel

import "math"

// Weights holds sums over w = e^(−γ(F − least)), where least is the least F of the same particles.
type Weights struct {
	Least, Sum, Moment, Squares float64 // Σw, Σw·(x − about), Σw²
}

// negligible is the exponent below which a weight is 0, long before its square is a slow denormal number.
const negligible = -300

func weighPortable(x, values []float64, gamma, about float64) Weights {
	w := Weights{Least: math.Inf(1)}
	for _, v := range values {
		if v < w.Least {
			w.Least = max(v, -math.MaxFloat64)
		}
	}
	for i, v := range values {
		if exponent := gamma * (w.Least - max(v, -math.MaxFloat64)); exponent > negligible { // not for NaN or +Inf
			weight := math.Exp(exponent)
			w.Sum += weight
			w.Moment += weight * (x[i] - about)
			w.Squares += weight * weight
		}
	}
	return w
}

// Merge adds the sums over other particles.
func (w *Weights) Merge(other Weights, gamma float64) {
	if other.Least < w.Least {
		*w, other = other, *w
	}
	if exponent := gamma * (w.Least - other.Least); other.Sum > 0 && exponent > negligible {
		factor := math.Exp(exponent)
		w.Sum += factor * other.Sum
		w.Moment += factor * other.Moment
		w.Squares += factor * factor * other.Squares
	}
}

// momentsPortable sums powers of x − about.
func momentsPortable(x []float64, about float64) (first, second, fourth float64) {
	for _, v := range x {
		d := v - about
		first += d
		second += d * d
		fourth += d * d * (d * d)
	}
	return first, second, fourth
}
