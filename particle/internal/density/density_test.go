package density

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
)

func TestUnbiasedCountHasThePoissonMean(t *testing.T) {
	const mu = 25.0
	for _, alpha := range []float64{0.25, 1, 2.25, 3, 6} {
		mean, chance := 0.0, math.Exp(-mu)
		for n := 0.0; n < 150; n++ {
			mean += chance * math.Pow(unbiasedCount(n, alpha), alpha)
			chance *= mu / (n + 1)
		}
		if want := math.Pow(mu, alpha); !scalar.EqualWithinRel(mean, want, 1e-4) {
			t.Errorf("α = %v: mean %v, want %v", alpha, mean, want)
		}
	}
}

func TestGaussianMollifier(t *testing.T) {
	for _, n := range []int{1, 2, 3, 21} {
		src, dst := make([]float64, n), make([]float64, n)
		src[n/2] = 1
		Gaussian.Apply(dst, src)
		variance := 0.0
		for i, share := range dst {
			variance += share * float64((i-n/2)*(i-n/2))
		}
		// Binning adds 1/12 to the variance.
		if !(math.Abs(floats.Sum(dst)-1) <= 1e-14) || n == 21 && !(math.Abs(variance-13./12) <= 1e-3) {
			t.Errorf("%d bins: %v has the variance %v", n, dst, variance)
		}
	}
}
