// Package logtail discretises the viscous Hamilton–Jacobi equation
//
//	∂u/∂t = d·(u″ + u′²) + a·u′ + r
//
// that the logarithm u of a density obeys. In a tail u is smooth however far the density is below underflow, and its cost does not
// depend on how steep that is. The scheme has differences of order 5, biased upwind, which are exact for a Gaussian. Where u
// kinks it falls back on Godunov's monotone scheme. It conserves no mass, and so serves only where there is next to none.
package logtail

import (
	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/solver/banded"
)

const (
	reach = banded.Reach
	width = 2*reach + 1
)

// stencil holds the weights of the nodes about one in its derivatives.
type stencil struct {
	first, second [width]float64
	bias          [width]float64 // half of what the first derivative gains if it is biased to the right instead of the left
}

// newStencil takes as many nodes on each side of node i as there are, up to reach. An end gets a one-sided difference.
func newStencil(y []float64, i int) (s stencil) {
	m := min(reach, i, len(y)-1-i)
	if m == 0 {
		other := 1 - 2*min(i, 1)
		s.first[reach+other] = 1 / (y[i+other] - y[i])
		s.first[reach] = -s.first[reach+other]
		return s
	}
	unit := (y[i+1] - y[i-1]) / 2
	var z, per [width]float64
	for k := reach - m; k <= reach+m; k++ {
		z[k] = (y[i+k-reach] - y[i]) / unit
		per[k] = 1 / z[k]
	}
	per[reach] = 0
	inverses := floats.Sum(per[:])
	for k := reach - m; k <= reach+m; k++ {
		if k == reach {
			continue
		}
		above, below := 1.0, z[k]
		for j := reach - m; j <= reach+m; j++ {
			if j != k && j != reach {
				above, below = above*z[j], below*(z[j]-z[k])
			}
		}
		weight := above / below / unit
		s.first[k], s.second[k] = weight, -2*weight*(inverses-per[k])/unit
		s.bias[k] = weight * z[k] * (per[reach+m] - per[reach-m]) / 2
	}
	s.first[reach], s.second[reach], s.bias[reach] = -floats.Sum(s.first[:]), -floats.Sum(s.second[:]), -floats.Sum(s.bias[:])
	return s
}

// differences returns the values about node i less its own, and 0 beyond the ends.
func differences(v []float64, i int) (d [width]float64) {
	for k := max(reach-i, 0); k < min(width, len(v)-i+reach); k++ {
		d[k] = v[i+k-reach] - v[i]
	}
	return d
}

func dot(a, b *[width]float64) float64 {
	return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[4]*b[4] + a[5]*b[5] + a[6]*b[6] + a[3]*b[3]
}
