// Package density estimates the nonlinear term q = β K f^α from the swarm's histogram.
package density

import (
	"math"

	"fpsolve/fp"
	"fpsolve/internal/vec"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/domain"
)

// Estimator gives q in each bin.
//
// A plain power of a count is too large: a particle counts itself, and counting noise raises a convex function.
// Both are corrected as for Poisson counts, but only as far as the counts are that noisy: where the drift outweighs
// the diffusion they are smoother. The weight, the square of their dispersion, was fitted to solutions of the
// equation. The whole correction vanishes as the bins fill.
type Estimator struct {
	Q         []float64
	Mollifier Mollifier

	problem      *fp.Problem
	domain       *domain.Domain
	histogram    *bins.Histogram
	coefficients *coefficient.Set

	tapSquares float64
	own        float64 // what a particle adds to the counts that set its speed

	power                                      []float64 // f^α
	effective                                  []float64 // the counts, with those of boundary layers changed
	smooth, pooled, roughness, pooledRoughness []float64
	shells, volumes                            []float64 // of the bins, plain and mollified
	dispersion                                 []float64 // the counts' variance over their mean, in recent steps
}

const (
	poolReach   = 6     // bins on either side of one that make its pool
	sparseCount = 4     // a pool with fewer particles a bin stands in for its middle bin
	maxQ        = 1e200 // keeps products with q finite
)

// NewEstimator returns one that has still to be updated.
func NewEstimator(p *fp.Problem, d *domain.Domain, h *bins.Histogram, c *coefficient.Set, m Mollifier) *Estimator {
	e := &Estimator{Mollifier: m, problem: p, domain: d, histogram: h, coefficients: c}
	bins.Allocate(h.Len(), &e.Q, &e.power, &e.shells, &e.volumes, &e.smooth, &e.pooled, &e.roughness, &e.pooledRoughness, &e.dispersion)
	for _, tap := range m {
		e.tapSquares += tap * tap
	}
	// On average a particle takes 7/12 of its q from its own bin, and the rest from the neighbours.
	middle := len(m) / 2
	e.own = m[middle] * 7 / 12
	if middle > 0 {
		e.own += m[middle+1] * 5 / 12
	}
	return e
}

// ParticlesPerBin keeps the effect of counting noise on f^α, about α(α+1)/(2n) in a bin of n, below 5%.
func ParticlesPerBin(alpha float64) float64 { return math.Ceil(10 * max(1, alpha*(alpha+1))) }

// Update estimates from the present histogram, given the speeds at which the drift leaves the bins at the walls.
func (e *Estimator) Update(inflow [2]float64) {
	h, alpha := e.histogram, e.problem.Alpha
	if e.problem.Beta == 0 {
		return
	}
	counts := e.effectiveCounts(inflow)
	e.Mollifier.Apply(e.smooth, counts)
	sumPools(e.pooled, counts)
	e.measureDispersion(counts)
	e.measureVolumes()
	for i, pooled := range e.pooled {
		switch first, end := max(0, i-poolReach), min(h.Len(), i+poolReach+1); {
		case pooled == 0:
			e.power[i] = 0
		case pooled < float64(sparseCount*(end-first)):
			e.power[i] = unbiasedCount(pooled-1, alpha) * h.ParticleMass / e.domain.Volume(h.Anchor(), h.Edges[first], h.Edges[end])
		default:
			// A mollified count varies as a Poisson count over 1/tapSquares bins does.
			count := e.smooth[i]
			unbiased := e.tapSquares * unbiasedCount(max(0, count-e.own)/e.tapSquares, alpha)
			e.power[i] = max(0, count+min(1.5, e.dispersion[i]*e.dispersion[i])*(unbiased-count)) * h.ParticleMass / e.volumes[i]
		}
	}
	vec.Pow(e.power, e.power, alpha)
	e.ApplyK()
}

// ApplyK sets Q from the last estimate of the density and the present K.
func (e *Estimator) ApplyK() {
	beta, k := e.problem.Beta, e.coefficients.Full.K
	for i, power := range e.power {
		e.Q[i] = bins.Clamp(beta*k[i]*min(power, maxQ), maxQ)
	}
}

// measureVolumes mollifies the volumes of shells as it does their counts, since both grow fast from the origin.
func (e *Estimator) measureVolumes() {
	h := e.histogram
	for i := range e.volumes {
		e.volumes[i] = e.domain.Volume(h.Anchor(), h.Edges[i], h.Edges[i+1])
	}
	if e.domain.Radial > 0 {
		copy(e.shells, e.volumes)
		e.Mollifier.Apply(e.volumes, e.shells)
	}
}

// measureDispersion compares the counts' second differences with those that Poisson noise would give.
func (e *Estimator) measureDispersion(counts []float64) {
	const (
		outlier = 6   // more is the shape of the density, not noise
		renewal = 0.2 // the weight of this step among the recent ones
	)
	for i := range counts {
		e.roughness[i] = 1
		if i > 0 && i < len(counts)-1 && counts[i] >= sparseCount {
			sides := counts[i-1] + counts[i+1]
			e.roughness[i] = min(outlier, (sides-2*counts[i])*(sides-2*counts[i])/(sides+4*counts[i]))
		}
	}
	sumPools(e.pooledRoughness, e.roughness)
	for i, sum := range e.pooledRoughness {
		e.dispersion[i] += renewal * (sum/(2*poolReach+1) - e.dispersion[i])
	}
}

// sumPools sets dst[i] to the sum of src over the pool of bin i.
func sumPools(dst, src []float64) {
	sum := 0.0
	for i := -poolReach; i < len(src); i++ {
		if i+poolReach < len(src) {
			sum += src[i+poolReach]
		}
		if i > poolReach {
			sum -= src[i-poolReach-1]
		}
		if i >= 0 {
			dst[i] = sum
		}
	}
}

// unbiasedCount returns (Γ(n+1)/Γ(n+1−α))^(1/α). For a Poisson count n with the mean μ, its α-th power has the
// mean μ^α, up to a term that falls like e^(−μ).
func unbiasedCount(n, alpha float64) float64 {
	middle := n + (1-alpha)/2
	switch {
	case n <= alpha-1:
		return 0
	case middle > alpha+2 || alpha < 1e-6:
		return middle - (alpha*alpha-1)/(24*middle)
	}
	above, _ := math.Lgamma(n + 1)
	below, _ := math.Lgamma(n + 1 - alpha)
	return math.Exp((above - below) / alpha)
}
