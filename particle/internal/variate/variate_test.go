package variate_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"fpsolve/internal/random"
	"fpsolve/particle/internal/variate"
)

func TestLawsHaveTheirMeansAndVariances(t *testing.T) {
	const draws = 50_000
	var r variate.Sampler
	stream := random.New(1, 0)
	r.Seed(&stream)
	chiSquare := func(freedoms int) func() float64 {
		return func() float64 {
			var sum, scratch [1]float64
			r.ChiSquares(sum[:], scratch[:], &stream, freedoms)
			return sum[0]
		}
	}
	for name, c := range map[string]struct {
		draw           func() float64
		mean, variance float64
	}{
		"gamma below 1": {func() float64 { return r.Gamma(0.4) }, 0.4, 0.4},
		"gamma":         {func() float64 { return r.Gamma(7) }, 7, 7},
		"Poisson":       {func() float64 { return r.Poisson(3) }, 3, 3},
		"noncentral":    {func() float64 { return r.NoncentralGamma(2, 1, 0.5) }, 2, 1},
		"χ² with 2":     {chiSquare(2), 2, 4},
		"χ² with 9":     {chiSquare(9), 9, 18},
	} {
		values := make([]float64, draws)
		for i := range values {
			values[i] = c.draw()
		}
		mean, variance := stat.MeanVariance(values, nil)
		if !(math.Abs(mean-c.mean) < 4*math.Sqrt(c.variance/draws) && math.Abs(variance/c.variance-1) < 0.07) {
			t.Errorf("%s: got %v and %v, want %v and %v", name, mean, variance, c.mean, c.variance)
		}
	}
}
