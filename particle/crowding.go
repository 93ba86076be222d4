package particle

import (
	"math"

	"fpsolve/internal/vec"
)

// crowding estimates β K f^α, the factor by which the density adds to the drift, for the particles of each bin.
type crowding struct {
	q       []float64
	density []float64 // the histogram, in particles per length

	taps       []float64
	tapSquares float64
	smooth     []float64
}

const (
	// Where the bins within sparseReach of one hold fewer than sparseCount particles each, they are pooled.
	sparseReach, sparseCount = 6, 4
	// mostCrowded keeps products with q finite.
	mostCrowded = 1e200
)

func newCrowding(s Settings) *crowding {
	c := &crowding{taps: s.Mollifier.taps()}
	allocate(s.Bins, &c.q, &c.density, &c.smooth)
	for _, tap := range c.taps {
		c.tapSquares += tap * tap
	}
	return c
}

// update estimates f^α from the other particles only, and without the bias that their counting noise would give.
func (c *crowding) update(sw *swarm, k []float64) {
	p, n := &sw.problem, len(c.q)
	if p.Beta == 0 {
		return
	}
	mollify(c.smooth, sw.counts, c.taps)
	own, mass := c.taps[len(c.taps)/2], sw.particleMass()
	pooled, first, end := 0.0, 0, 0
	for i := range n {
		for ; end < min(n, i+sparseReach+1); end++ {
			pooled += sw.counts[end]
		}
		if i > sparseReach {
			pooled -= sw.counts[first]
			first++
		}
		width := sw.edges[i+1] - sw.edges[i]
		c.density[i] = sw.counts[i] / width
		// The mollified count varies as a Poisson count in a window of 1/tapSquares bins does.
		others, window := max(0, c.smooth[i]-own)/c.tapSquares, width/c.tapSquares
		if pooled < float64(sparseCount*(end-first)) {
			others, window = max(0, pooled-1), sw.edges[end]-sw.edges[first]
		}
		c.q[i] = 0
		if pooled > 0 {
			c.q[i] = unbiasedCount(others, p.Alpha) * mass / window
		}
	}
	vec.Pow(c.q, c.q, p.Alpha)
	for i := range n {
		c.q[i] = min(p.Beta*k[i]*min(c.q[i], mostCrowded), mostCrowded)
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
