package plain

import "math"

// Distribution returns the mass between two positions, or between two radii in the given dimensions, at any scale.
type Distribution func(left, right, dimensions float64) float64

// Normal is a Gaussian. In space it is taken at the middle of each shell, which is as accurate as the scheme.
func Normal(mean, sd float64) Distribution {
	return func(left, right, d float64) float64 {
		if d == 1 {
			return math.Erf((right-mean)/sd/math.Sqrt2) - math.Erf((left-mean)/sd/math.Sqrt2)
		}
		z := ((left+right)/2 - mean) / sd
		return math.Exp(-z*z/2) * (math.Pow(right, d) - math.Pow(left, d))
	}
}

// Uniform has a constant density between a and b.
func Uniform(a, b float64) Distribution {
	return func(left, right, d float64) float64 {
		return math.Pow(min(max(right, a), b), d) - math.Pow(min(max(left, a), b), d)
	}
}

// Delta is a point mass on an edge, which the two cells there share.
func Delta(x float64) Distribution {
	return func(left, right, _ float64) float64 {
		if math.Abs(x-(left+right)/2) < right-left {
			return 1
		}
		return 0
	}
}
