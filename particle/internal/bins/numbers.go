package bins

import "math"

// Allocate gives each slice n zeros.
func Allocate(n int, slices ...*[]float64) {
	for _, s := range slices {
		*s = make([]float64, n)
	}
}

// Clamp limits |v|. It is for loops over bins, where min and max, which look out for NaN, are much slower.
func Clamp(v, limit float64) float64 {
	if math.Abs(v) > limit {
		return math.Copysign(limit, v)
	}
	return v
}

// Median returns the middle one of three.
func Median(a, b, c float64) float64 { return max(min(a, b), min(max(a, b), c)) }

// FiniteOrZero returns 0 for NaN and ±Inf.
func FiniteOrZero(v float64) float64 {
	if math.Abs(v) <= math.MaxFloat64 {
		return v
	}
	return 0
}
