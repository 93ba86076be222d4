// Package variate draws from the laws of square-root and Bessel processes.
package variate

import (
	"math"
	"math/rand/v2"

	"fpsolve/internal/random"
)

// Sampler draws from laws that take a varying count of random numbers.
type Sampler struct {
	source rand.PCG
	rand   *rand.Rand
}

// Seed starts afresh from a chunk's stream, so that the draws do not depend on which worker makes them.
func (r *Sampler) Seed(stream *random.Stream) {
	var u [2]float64
	stream.Uniforms(u[:])
	r.source.Seed(math.Float64bits(u[0]), math.Float64bits(u[1]))
	if r.rand == nil {
		r.rand = rand.New(&r.source)
	}
}

// Uniform draws from [0, 1).
func (r *Sampler) Uniform() float64 { return r.rand.Float64() }

// Exponential has the mean 1.
func (r *Sampler) Exponential() float64 { return r.rand.ExpFloat64() }

// NoncentralGamma draws scale·Gamma(shape + Poisson), the law of a square-root process, with the given mean and
// variance. A shape too large for them is lowered to mean²/variance. The cost grows with that ratio.
func (r *Sampler) NoncentralGamma(mean, variance, shape float64) float64 {
	if mean == 0 || variance == 0 {
		return mean
	}
	plainScale := variance / mean
	plainShape := mean / plainScale
	if shape >= plainShape {
		return plainScale * r.Gamma(plainShape)
	}
	scale := plainScale / (1 + math.Sqrt(1-shape/plainShape))
	return scale * r.Gamma(shape+r.Poisson(mean/scale-shape))
}

// KilledSquareRoot steps a square-root process of the shape 1 − order that ends when it reaches 0, and returns −Inf
// if it does. The chance of that is the upper incomplete gamma function of the order, at start/scale.
func (r *Sampler) KilledSquareRoot(start, scale, order float64) float64 {
	left := start/scale - r.Gamma(order)
	if !(left > 0) {
		return math.Inf(-1)
	}
	return scale * r.Gamma(1+r.Poisson(left))
}

// Poisson inverts the distribution function, which suits a small mean.
func (r *Sampler) Poisson(mean float64) (count float64) {
	chance := math.Exp(-mean)
	for u := r.rand.Float64() - chance; u > 0 && chance > 0; u -= chance {
		count++
		chance *= mean / count
	}
	return count
}

// Gamma has the scale 1. It uses Marsaglia and Tsang's rejection, and below the shape 1 that
// Gamma(a) = Gamma(a+1)·U^(1/a).
func (r *Sampler) Gamma(shape float64) float64 {
	switch {
	case shape == 0:
		return 0
	case shape < 1:
		return r.Gamma(shape+1) * math.Exp(-r.rand.ExpFloat64()/shape)
	}
	mode := shape - 1./3
	spread := 1 / math.Sqrt(9*mode)
	for {
		z := r.rand.NormFloat64()
		root, u := 1+spread*z, r.rand.Float64()
		cube := root * root * root
		if root > 0 && (u < 1-0.0331*z*z*z*z || math.Log(u) < z*z/2+mode*(1-cube+math.Log(cube))) {
			return mode * cube
		}
		if math.IsNaN(cube) { // the caller's check of the positions reports it
			return cube
		}
	}
}

// fewFreedoms is the number up to which a sum of squared normal numbers is quicker than a gamma number.
const fewFreedoms = 3

// ChiSquares fills dst, which must be 0, with sums of squares of so many normal numbers. It overwrites scratch.
//
// The larger sums are gamma numbers, by the same rejection as above but from the stream's quick numbers. The series of
// the logarithm bounds the chance of a rejection, which is small, so that few draws need the logarithm itself.
func (r *Sampler) ChiSquares(dst, scratch []float64, stream *random.Stream, freedoms int) {
	scratch = scratch[:len(dst)]
	if freedoms <= fewFreedoms {
		for range freedoms {
			stream.Normals(scratch)
			for i, z := range scratch {
				dst[i] += z * z
			}
		}
		return
	}
	stream.Normals(dst)
	stream.Uniforms(scratch)
	shape := float64(freedoms) / 2
	mode := shape - 1./3
	spread, bound := 1/math.Sqrt(9*mode), 1/(54*mode)
	for i, z := range dst {
		root, u := 1+spread*z, scratch[i]
		cube := root * root * root
		if root > 0.5 && u < 1-bound*(z*z)*(z*z) || root > 0 && math.Log(u) < z*z/2+mode*(1-cube+math.Log(cube)) {
			dst[i] = 2 * mode * cube
		} else {
			dst[i] = 2 * r.Gamma(shape)
		}
	}
}
