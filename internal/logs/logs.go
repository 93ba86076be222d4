// Package logs computes with numbers that are held as their logarithms.
package logs

import "math"

// Of is math.Log, which on amd64 is wrong for subnormal numbers.
func Of(x float64) float64 {
	if x < 0x1p-1022 {
		return math.Log(x*0x1p64) - 64*math.Ln2
	}
	return math.Log(x)
}

// Add returns ln(e^a + e^b).
func Add(a, b float64) float64 {
	if a == b { // also when both are infinite
		return a + math.Ln2
	}
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}

// ExpIntegral returns ln ∫ e^(rate·t) dt, or −Inf over an empty interval.
func ExpIntegral(rate, from, to float64) float64 {
	switch {
	case from >= to:
		return math.Inf(-1)
	case rate == 0:
		return math.Log(to - from)
	}
	size := math.Abs(rate)
	return max(rate*from, rate*to) + math.Log(-math.Expm1(-size*(to-from))/size)
}
