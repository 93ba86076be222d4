package particle

import "math"

func (s *confinedFlow) accurateStep(t, until float64) float64 {
	p := &s.problem
	// A point mass has no scale, and would ask for steps without end. No limit from the noise goes below this one.
	horizon := min(math.Sqrt(until)*math.Sqrt(p.Time), 6/p.Lambda)
	shortest := min(s.largest, horizon/(mostSteps*s.fineness))

	variance, noise := s.averages()
	balance := s.sizeCore(variance, shortest)
	outside := s.limitsOutsideCore(math.Sqrt(variance))
	s.core.rate = math.Inf(1)
	byNoise := min(outside.noiseStep, 2*change/s.fineness*variance/noise)
	if balance > 0 {
		s.core.rate = max(balance, 2*outside.rate)
		byNoise = min(byNoise, corePull/s.rateInCore(balance, variance))
	}
	if !(byNoise > shortest) { // NaN for a point mass without noise
		byNoise = shortest
	}
	if noise == 0 {
		byNoise = math.Inf(1)
	}
	// Waves slow down as time goes on, so only a swarm that the bins cannot resolve meets this floor.
	byDrift := max(outside.driftStep, min(t, horizon)/(mostSteps*s.fineness), t*1e-14)
	dt := min(byNoise, byDrift, change/s.fineness/p.Lambda)
	s.rushed = s.rushed || min(dt, s.largest) > 4*outside.driftStep
	s.rushed = s.rushed || s.vanishing.exists() && min(dt, s.largest) > 10*outside.noiseStep
	return dt
}

// averages returns the swarm's means of y² and of σ²H².
func (s *confinedFlow) averages() (variance, noise float64) {
	for i, count := range s.counts {
		y := s.middle(i)
		variance += count * y * y
		noise += count * s.coefficients.h2[i]
	}
	return variance / float64(s.size), s.problem.Sigma2 * noise / float64(s.size)
}

// sizeCore sets the core's width. It returns the rate that balances the noise there, or 0 if the centre absorbs.
func (s *confinedFlow) sizeCore(variance, shortest float64) (balance float64) {
	h2, at := s.coefficients.h2, s.bins.bin(s.center)
	s.core.width, s.core.share = s.coreWidthFor(math.Sqrt(variance)), 0
	if s.center >= s.low && s.center <= s.high {
		s.core.width = max(s.core.width, s.edges[at+1]-s.edges[at])
	}
	if s.problem.Sigma2 == 0 || h2[at] == 0 {
		return 0
	}
	noise := s.problem.Sigma2 * max(h2[s.bins.bin(s.center-s.core.width)], h2[s.bins.bin(s.center+s.core.width)])
	s.core.width = max(s.core.width, math.Sqrt(noise*shortest/(2*corePull)))
	return noise / (2 * s.core.width * s.core.width)
}

// rateInCore returns the rate that the step must resolve in the core, and notes what the cap does to V.
func (s *confinedFlow) rateInCore(balance, variance float64) float64 {
	fastest, capped := 0.0, 0.0
	first, last := s.bins.bin(s.center-s.core.radius()), s.bins.bin(s.center+s.core.radius())
	h2 := s.regular.h2
	for i := first; i <= last; i++ {
		rate := s.problem.Lambda * (1 + s.crowding.q[i])
		if rate > s.core.rate {
			capped += s.counts[i]
		}
		if math.Abs(h2[i]-h2[first]) > 0.1*h2[first] { // a kick must not jump over a dip of H
			rate = max(rate, balance)
		}
		if s.counts[i] > 0 {
			fastest = max(fastest, rate)
		}
	}
	s.core.share = capped / float64(s.size) * s.core.width * s.core.width * (balance / s.core.rate) / variance
	return min(fastest, s.core.rate)
}

// limits is what the occupied bins outside the core ask of a step.
type limits struct {
	rate      float64 // the greatest
	driftStep float64
	noiseStep float64
}

func (s *confinedFlow) limitsOutsideCore(spread float64) limits {
	p, c := &s.problem, s.coefficients
	var crowding, crossings, bending float64
	for i, count := range s.counts {
		y := math.Abs(s.middle(i))
		if count == 0 || y < s.core.radius() {
			continue
		}
		q, slope := s.crowding.q[i], s.regular.hPower[i]/y
		if s.vanishing.exists() {
			slope = math.Abs(slope) + s.vanishing.steepness(s.position(i), spread)
		}
		crowding = max(crowding, q)
		crossings = max(crossings, q*y/(s.edges[i+1]-s.edges[i]))
		bending = max(bending, slope*slope*c.h2[i]) // H'²
	}
	if p.Alpha == 0 { // there are no density waves
		crossings = crowding * s.fineness / (4 * change)
	}
	return limits{
		rate:      p.Lambda * (1 + crowding),
		driftStep: courant / (p.Lambda * (1 + p.Alpha) * crossings),
		noiseStep: change / s.fineness / (p.Sigma2 * bending),
	}
}
