package particle

import (
	"math"

	"fpsolve/fp"
)

// stableScheme splits a step into drift and noise. The noise runs half a step ahead of the drift, and waits for
// it at each row, which makes the splitting symmetric.
type stableScheme struct {
	*swarm
	largest   float64 // the caller's limit on the step
	fineness  float64 // the scheme's own errors fall as 1/fineness
	ahead     float64 // by how much the noise has run ahead of the drift
	roughened bool
	rushed    bool // a step has been too long for the density waves

	coefficients *coefficients
	regular      *coefficients // with H/√W for H; the same where the noise vanishes at no wall
	wallStep     wallStep
	crowding     *crowding
	core         core
	effective    []float64 // room for effectiveCounts
	capped       []float64 // q under the core's cap, with two imagined bins beyond each end
	kept         []float64 // at each edge, the share of y that the drift leaves
}

func newStableScheme(sw *swarm, s Settings) *stableScheme {
	scheme := &stableScheme{
		swarm: sw, largest: s.Dt, fineness: float64(max(s.Bins, 50)),
		coefficients: newCoefficients(&sw.problem, s.Bins), crowding: newCrowding(s),
	}
	if scheme.regular = scheme.coefficients; sw.vanishing.exists() {
		divided := sw.problem
		divided.H, divided.K = sw.vanishing.divide(divided.H), nil
		scheme.regular = newCoefficients(&divided, s.Bins)
	}
	if s.Dt == 0 {
		scheme.largest = math.Inf(1)
	}
	scheme.capped, scheme.kept = make([]float64, s.Bins+4), make([]float64, s.Bins+1)
	return scheme
}

func (s *stableScheme) start() error {
	s.core.width = s.coreWidthFor(s.spread())
	return s.count(s.nextBins(0), false)
}

// spread is the root mean square distance from the centre.
func (s *stableScheme) spread() float64 {
	squares := s.sum(func(x []float64) (sums [3]float64) {
		_, sums[0], _ = moments(x, s.center)
		return sums
	})
	return math.Sqrt(squares[0] / float64(s.size))
}

func (s *stableScheme) advance(t, until float64) (float64, error) {
	if err := s.roughen(); err != nil {
		return t, err
	}
	dt, err := s.plan(t, until)
	if err == nil && s.ahead == 0 && s.problem.Sigma2 > 0 {
		s.ahead = dt / 2
		if err = s.split(0, s.ahead); err == nil {
			dt, err = s.plan(t, until)
		}
	}
	if err != nil {
		return t, err
	}
	end, noiseTime := t+dt, max(0, 1.5*dt-s.ahead)
	if until-end <= 1e-6*dt {
		end, dt, noiseTime = until, until-t, max(0, until-t-s.ahead)
	}
	if s.ahead += noiseTime - dt; end == until {
		s.ahead = 0
	}
	return end, s.split(dt, noiseTime)
}

// roughen moves each particle, once, by a thousandth of its distance from the centre. Particles at one point would
// share a bin and a speed for ever, whereas the equation spreads a point mass off the centre at once.
func (s *stableScheme) roughen() error {
	if s.roughened || s.problem.Alpha == 0 || s.problem.Beta == 0 {
		return nil
	}
	s.roughened = true
	const size = 1e-3
	s.setMoves(1, size)
	reach := max(s.high-s.center, s.center-s.low)
	return s.move(step{motion: motion{center: s.center, slope: 1, binning: s.nextBins(4 * size * reach)}})
}

// plan brings the coefficients and the density up to date, and returns a step that divides the time left evenly.
func (s *stableScheme) plan(t, until float64) (float64, error) {
	if math.Abs(s.center-s.bins.anchor) > s.core.width/2 { // the centre has jumped
		if err := s.count(s.nextBins(0), false); err != nil {
			return 0, err
		}
	}
	if err := s.coefficients.update(s.swarm); err != nil {
		return 0, err
	}
	if s.vanishing.exists() {
		if err := s.regular.update(s.swarm); err != nil {
			return 0, err
		}
	}
	s.crowding.update(s.swarm, s.effectiveCounts(), s.coefficients.k)
	dt := min(s.largest, s.accurateStep(t, until))
	if steps := (until - t) / dt; steps < 1e9 {
		dt = (until - t) / max(1, math.Ceil(steps-1e-6))
	}
	return dt, nil
}

// nextBins lays the bins over the swarm and a margin into which it may spread.
func (s *stableScheme) nextBins(margin float64) binning {
	left, right := s.problem.Domain[0], s.problem.Domain[1]
	// Bins must stay wider than the spacing of floating-point numbers, both in x and in y.
	margin = max(margin, 1e-13*s.fineness*max(math.Abs(s.low), math.Abs(s.high)), 1e-100*(right-left))
	if inY := 1e-13 * s.fineness * math.Abs(s.center); s.high-s.low+margin < inY/100 {
		margin = inY
	}
	finest := s.core.width / binsInCore
	if len(s.crowding.taps) > 1 {
		finest /= 2
	}
	return gradedBins(max(left, s.low-margin), min(right, s.high+margin), s.center, finest, len(s.counts))
}

// split moves the swarm by the drift over driftTime, and then by the noise over noiseTime.
func (s *stableScheme) split(driftTime, noiseTime float64) error {
	p, c := &s.problem, s.regular
	s.setDrift(driftTime)
	next := step{motion: motion{center: s.center, base: 1}, still: p.Sigma2 == 0}
	size := math.Sqrt(p.Sigma2 * noiseTime)
	proportional := p.Kind() == fp.CBO // the kernel has H = |y| exactly
	if proportional {
		next.base, next.slope, size = 0, 1, math.Sqrt(math.Expm1(min(p.Sigma2*noiseTime, 1))) // the exact variance
	}
	// H is taken where the drift ends.
	for i := range s.moves {
		kept := (s.kept[i] + s.kept[i+1]) / 2
		if !proportional {
			kept = math.Sqrt(c.h2[i]) * (1 + clamp((kept-1)*c.hPower[i], 0.5))
		}
		s.moves[i].kick = size * kept
	}
	next.binning = s.nextBins(s.margin(next.motion))
	if s.vanishing.exists() {
		s.aimWallStep(noiseTime)
		next.center, next.prepare = 0, s.wallStep.prepare
	}
	return s.move(next)
}

func (s *stableScheme) aimWallStep(noiseTime float64) {
	s.wallStep = wallStep{vanishing: s.vanishing, center: s.center}
	for side, q := range [2]float64{s.capped[1], s.capped[len(s.counts)+2]} {
		s.wallStep.inflow[side] = s.problem.Lambda * (1 + q) * s.vanishing[side].depth(s.center) * noiseTime
	}
}

// margin is about as far beyond the swarm as its outermost particles may go in a step.
func (s *stableScheme) margin(m motion) float64 {
	margin := 0.0
	for side, x := range [2]float64{s.low, s.high} {
		move, y := s.moves[s.bins.bin(x)], x-s.center
		outward := float64(2*side-1) * ((move.keep-1)*y + move.shift)
		margin = max(margin, 2*move.kick*math.Sqrt(s.vanishing.factor(x))*(m.base+m.slope*math.Abs(y))+max(0, outward))
	}
	return margin
}

// edge is the distance, with its sign, from the centre to the left edge of bin i.
func (s *stableScheme) edge(i int) float64 { return s.edges[i] + (s.bins.anchor - s.center) }

// middle is the distance, with its sign, from the centre to the middle of bin i.
func (s *stableScheme) middle(i int) float64 {
	return (s.edges[i]+s.edges[i+1])/2 + (s.bins.anchor - s.center)
}

// position is the middle of bin i.
func (s *stableScheme) position(i int) float64 { return (s.edges[i]+s.edges[i+1])/2 + s.bins.anchor }

// clamp limits |v|. It is in the loops over bins, where min and max, which look out for NaN, are much slower.
func clamp(v, limit float64) float64 {
	if math.Abs(v) > limit {
		return math.Copysign(limit, v)
	}
	return v
}
