package particle

import (
	"math"

	"fpsolve/internal/vec"
)

// crowding estimates q = β K f^α, the factor by which the density adds to the drift, in each bin.
//
// A plain power of a count is too large: a particle counts itself, and counting noise raises a convex function.
// Both are corrected as for Poisson counts, but only as far as the counts are that noisy: where the drift outweighs
// the diffusion they are smoother. The weight, the square of their dispersion, was fitted to solutions of the
// equation. The whole correction vanishes as the bins fill.
type crowding struct {
	q     []float64
	power []float64 // f^α

	taps       []float64
	tapSquares float64
	own        float64 // what a particle adds to the counts that set its speed

	smooth, pooled, roughness, pooledRoughness []float64
	shells, volumes                            []float64 // of the bins, plain and mollified
	dispersion                                 []float64 // the counts' variance over their mean, in recent steps
}

const (
	poolReach   = 6     // bins on either side of one that make its pool
	sparseCount = 4     // a pool with fewer particles a bin stands in for its middle bin
	mostCrowded = 1e200 // keeps products with q finite
)

func newCrowding(s Settings) *crowding {
	c := &crowding{taps: s.Mollifier.taps()}
	allocate(s.Bins, &c.q, &c.power, &c.shells, &c.volumes, &c.smooth, &c.pooled, &c.roughness, &c.pooledRoughness, &c.dispersion)
	for _, tap := range c.taps {
		c.tapSquares += tap * tap
	}
	// On average a particle takes 7/12 of its q from its own bin, and the rest from the neighbours.
	middle := len(c.taps) / 2
	if c.own = c.taps[middle] * 7 / 12; middle > 0 {
		c.own += c.taps[middle+1] * 5 / 12
	}
	return c
}

func (c *crowding) update(sw *swarm, counts, k []float64) {
	p, n := &sw.problem, len(c.q)
	if p.Beta == 0 {
		return
	}
	mollify(c.smooth, counts, c.taps)
	sumPools(c.pooled, counts)
	c.measureDispersion(counts)
	c.measureVolumes(sw)
	mass := sw.particleMass()
	for i, pooled := range c.pooled {
		switch first, end := max(0, i-poolReach), min(n, i+poolReach+1); {
		case pooled == 0:
			c.power[i] = 0
		case pooled < float64(sparseCount*(end-first)):
			c.power[i] = unbiasedCount(pooled-1, p.Alpha) * mass / sw.volume(sw.bins.anchor, sw.edges[first], sw.edges[end])
		default:
			// A mollified count varies as a Poisson count over 1/tapSquares bins does.
			count := c.smooth[i]
			unbiased := c.tapSquares * unbiasedCount(max(0, count-c.own)/c.tapSquares, p.Alpha)
			c.power[i] = max(0, count+min(1.5, c.dispersion[i]*c.dispersion[i])*(unbiased-count)) * mass / c.volumes[i]
		}
	}
	vec.Pow(c.power, c.power, p.Alpha)
	c.weigh(p.Beta, k)
}

// weigh sets q for the present density.
func (c *crowding) weigh(beta float64, k []float64) {
	for i, power := range c.power {
		c.q[i] = clamp(beta*k[i]*min(power, mostCrowded), mostCrowded)
	}
}

// measureVolumes mollifies the volumes of shells as it does their counts, since both grow fast from the origin.
func (c *crowding) measureVolumes(sw *swarm) {
	for i := range c.volumes {
		c.volumes[i] = sw.volume(sw.bins.anchor, sw.edges[i], sw.edges[i+1])
	}
	if sw.problem.Radial > 0 {
		copy(c.shells, c.volumes)
		mollify(c.volumes, c.shells, c.taps)
	}
}

// measureDispersion compares the counts' second differences with those that Poisson noise would give.
func (c *crowding) measureDispersion(counts []float64) {
	const (
		outlier = 6   // more is the shape of the density, not noise
		renewal = 0.2 // the weight of this step among the recent ones
	)
	for i := range counts {
		c.roughness[i] = 1
		if i > 0 && i < len(counts)-1 && counts[i] >= sparseCount {
			sides := counts[i-1] + counts[i+1]
			c.roughness[i] = min(outlier, (sides-2*counts[i])*(sides-2*counts[i])/(sides+4*counts[i]))
		}
	}
	sumPools(c.pooledRoughness, c.roughness)
	for i, sum := range c.pooledRoughness {
		c.dispersion[i] += renewal * (sum/(2*poolReach+1) - c.dispersion[i])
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
