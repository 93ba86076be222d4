package stepsize

import (
	"math"

	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/coefficient"
)

// driftRates returns the swarm's means of |v′| without the jumps of v and with them, and of |v|, for the velocity v that
// the density does not change. A reflecting wall is a jump to 0.
func (c *Controller) driftRates() (smooth, abrupt, speed float64) {
	s, h, v := c.state, c.state.Histogram, c.scratch
	n := h.Len()
	for e, b := range s.Field.B {
		v[e] = b + s.Field.Induced[e]
		if s.Problem.Alpha == 0 {
			v[e] += b * s.Density.Q[min(e, n-1)]
		}
	}
	var atWall [2]float64
	for side := range atWall {
		if h.Touches(side) && s.Domain.Reflects(side) && s.Domain.Walls[side].Power == 0 {
			atWall[side] = math.Abs(v[side*n])
		}
	}
	for i, count := range h.Counts {
		if count == 0 {
			continue
		}
		variation := math.Abs(v[i+1] - v[i])
		if i == 0 {
			variation += atWall[0]
		}
		if i == n-1 {
			variation += atWall[1]
		}
		smooth += count * math.Abs(h.Slope(v, i))
		abrupt += count * (variation / h.Width(i))
		speed += count * (math.Abs(v[i]+v[i+1]) / 2)
	}
	particles := float64(h.Particles)
	return smooth / particles, abrupt / particles, speed / particles
}

// noiseGradient is the swarm's mean of H′², and of the like term from the outward drift of a radius.
func (c *Controller) noiseGradient(variance float64) float64 {
	coefficients, h, d := c.state.Coefficients, c.state.Histogram, c.state.Domain
	if coefficients.Full.Constant {
		return 0
	}
	h2, spread := coefficients.Regular.H2, math.Sqrt(variance)
	return h.Mean(func(i int) float64 {
		left, right, x := max(i-1, 0), min(i+1, h.Len()-1), h.X(i)
		if coefficients.NearJump(x) {
			return 0
		}
		factor := math.Sqrt(d.Degeneracy(x))
		size := factor * math.Sqrt(h2[i])
		regularSlope := bins.FiniteOrZero(math.Abs(math.Sqrt(h2[right])-math.Sqrt(h2[left])) / (h.Y(right) - h.Y(left)))
		slope := factor*regularSlope + size*d.Steepness(x, spread)
		if d.Radial > 0 {
			return slope * (slope + (d.Dimensions()-1)*size/x)
		}
		return slope * slope
	})
}

// noiseLayers stands for H′² in thin layers, which hold few particles but part the swarm. A step errs in ln f by about
// σ² Δt ∫ H′² d ln H across one, so this is twice the swarm's mean deviation of that integral.
func (c *Controller) noiseLayers() float64 {
	s, h := c.state, c.state.Histogram
	if !coefficient.MayJump(s.Problem) {
		return 0
	}
	h2, integral := s.Coefficients.Regular.H2, c.scratch
	integral[0] = 0
	for i := 1; i < h.Len(); i++ {
		integral[i] = integral[i-1]
		if x := h.X(i); !s.Coefficients.NearJump(x) {
			left, right := math.Sqrt(h2[i-1]), math.Sqrt(h2[i])
			slope := (right - left) / (h.Y(i) - h.Y(i-1))
			integral[i] += bins.FiniteOrZero(s.Domain.Degeneracy(x) * slope * slope * 2 * (right - left) / (right + left))
		}
	}
	mean := h.Mean(func(i int) float64 { return integral[i] })
	return 2 * h.Mean(func(i int) float64 { return math.Abs(integral[i] - mean) })
}

// atJumps is the longest step in which an increment seldom meets both a jump of H and the next one or a wall, and the drift
// at a jump stays small beside the increment.
func (c *Controller) atJumps() float64 {
	const deviations = 3
	s, p, jumps := c.state, c.state.Problem, c.state.Coefficients.Jumps
	longest := math.Inf(1)
	for k, j := range jumps {
		ends, i := p.Domain, s.Histogram.Bin(j.At)
		if k+1 < len(jumps) {
			ends[1] = jumps[k+1].At
		}
		if k > 0 {
			ends[0] = jumps[k-1].At
		}
		for side, end := range ends {
			noise := p.Sigma2 * j.H[side] * j.H[side]
			speed := math.Abs(s.Field.In(i) * (1 + s.Density.Q[i]))
			if p.Radial > 0 {
				speed += (s.Domain.Dimensions() - 1) * noise / (2 * j.At)
			}
			if gap := (end - j.At) / deviations; gap != 0 && noise > 0 {
				longest = min(longest, gap*gap/noise, change/s.Histogram.Fineness()*noise/(speed*speed))
			}
		}
	}
	return longest
}
