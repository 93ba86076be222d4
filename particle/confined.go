package particle

import (
	"math"

	"fpsolve/fp"
)

// confinedFlow is the flow of the paper's equation. Its drift multiplies the distance from the centre, which is the
// only sink, so it needs no paths and no search.
type confinedFlow struct {
	*stableScheme
	core core
	kept []float64 // at each edge, the share of y that the drift leaves
}

func (s *confinedFlow) start() error {
	s.core.width = s.coreWidthFor(s.spread())
	return s.count(s.nextBins(0), false)
}

// spread is the root mean square distance from the centre.
func (s *confinedFlow) spread() float64 {
	squares := s.sum(func(x []float64) (sums [3]float64) {
		_, sums[0], _ = moments(x, s.center)
		return sums
	})
	return math.Sqrt(squares[0] / float64(s.size))
}

// roughen moves each particle by a thousandth of its distance from the centre.
func (s *confinedFlow) roughen() error {
	const size = 1e-3
	s.setMoves(1, size)
	reach := max(s.high-s.center, s.center-s.low)
	return s.move(step{motion: motion{center: s.center, slope: 1, binning: s.nextBins(4 * size * reach)}})
}

func (s *confinedFlow) survey(float64) error {
	if math.Abs(s.center-s.bins.anchor) > s.core.width/2 { // the centre has jumped
		if err := s.count(s.nextBins(0), false); err != nil {
			return err
		}
	}
	if err := s.coefficients.update(s.swarm, s.layout(), 0); err != nil || !s.vanishing.exists() {
		return err
	}
	return s.regular.update(s.swarm, s.layout(), 0)
}

// layout takes the anchor for the centre, which has moved little since the bins were laid.
func (s *confinedFlow) layout() layout {
	return layout{edges: s.edges, anchor: s.bins.anchor, cusp: s.bins.offset}
}

func (s *confinedFlow) inflow(side int) float64 {
	i, wall := side*(len(s.counts)-1), &s.vanishing[side]
	if wall.depth(s.center) < 2*wall.depth(s.edges[i+1-side]+s.bins.anchor) {
		return 0
	}
	return s.problem.Lambda * math.Abs(s.middle(i))
}

// nextBins lays the bins over the swarm and a margin into which it may spread.
func (s *confinedFlow) nextBins(margin float64) binning {
	low, high := s.cover(s.low, s.high, margin)
	return gradedBins(low, high, s.center, s.finestFor(s.core.width), len(s.counts))
}

func (s *confinedFlow) split(in interval) error {
	p, c, noiseTime := &s.problem, s.regular, in.noise
	s.setDrift(in.drift)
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

func (s *confinedFlow) aimWallStep(noiseTime float64) {
	s.wallStep = wallStep{vanishing: s.vanishing, center: s.center}
	for side, q := range [2]float64{s.capped[1], s.capped[len(s.counts)+2]} {
		s.wallStep.inflow[side] = s.problem.Lambda * (1 + q) * s.vanishing[side].depth(s.center) * noiseTime
	}
}

// margin is about as far beyond the swarm as its outermost particles may go in a step.
func (s *confinedFlow) margin(m motion) float64 {
	margin := 0.0
	for side, x := range [2]float64{s.low, s.high} {
		move, y := s.moves[s.bins.bin(x)], x-s.center
		outward := float64(2*side-1) * ((move.keep-1)*y + move.shift)
		margin = max(margin, 2*move.kick*math.Sqrt(s.vanishing.factor(x))*(m.base+m.slope*math.Abs(y))+max(0, outward))
	}
	return margin
}

func (s *confinedFlow) widening() float64 { return s.core.share }
