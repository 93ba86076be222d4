package banded

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestLUInvertsAProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 5, 40} {
		m, x, product := make(LU, n), make([]float64, n), make([]float64, n)
		for i := range x {
			x[i] = random.NormFloat64()
		}
		for i := range m {
			m[i][Reach] = 8
			for j := max(i-Reach, 0); j <= min(i+Reach, n-1); j++ {
				m[i][Reach+j-i] += 2*random.Float64() - 1
				product[i] += m[i][Reach+j-i] * x[j]
			}
		}
		m.Factor()
		if m.Solve(product); !floats.EqualApprox(product, x, 1e-13) {
			t.Errorf("got %v, want %v", product, x)
		}
	}
}
