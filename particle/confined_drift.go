package particle

import (
	"math"

	"fpsolve/internal/vec"
)

// setDrift sets each bin's keep and shift for the drift over dt.
//
// A particle on an edge has y multiplied by e^(−rate·dt), and those between two edges move in proportion. So the
// drift neither tears the swarm nor folds it. One speed for a whole bin does both, and without noise the clumps
// that it makes run away, as denser mass moves faster.
func (s *confinedFlow) setDrift(dt float64) {
	s.capCrowding()
	for i := range s.kept {
		s.kept[i] = -s.pull(i, dt)
	}
	vec.Exp(s.kept, s.kept)
	for i := range s.moves {
		left, right, m := s.edge(i), s.edge(i+1), &s.moves[i]
		keptLeft, keptRight := s.kept[i], s.kept[i+1]
		if width := right - left; max(left, -right) > width/2 {
			bend := (keptRight - keptLeft) / width
			m.keep, m.shift = keptRight+bend*left, -bend*left*right
		} else { // the centre is in or beside this bin, and stays where it is
			m.keep, m.shift = math.Exp(-s.pullFor(s.capped[i+2], i, 0, dt)), 0
		}
	}
}

// capCrowding fills capped.
func (s *confinedFlow) capCrowding() {
	p, n := &s.problem, len(s.counts)
	for i, q := range s.crowding.q {
		if math.Abs(s.middle(i)) < s.core.radius() {
			q = min(q, max(0, s.core.rate/p.Lambda-1))
		}
		s.capped[i+2] = q
	}
	for side, i := range [2]int{0, n - 1} {
		s.imagineBeyond(side, p.Lambda*(1+s.capped[i+2])*math.Abs(s.middle(i)))
	}
}

// pull returns rate·dt for a particle on an edge, with the rate λ(1 + q) that it will have in mid-step.
// Density waves outrun the particles, so they come from the side away from the centre.
func (s *confinedFlow) pull(edge int, dt float64) float64 {
	y, behind, outward := s.edge(edge), edge, 1
	if y < 0 {
		y, behind, outward = -y, edge-1, -1
	}
	bin := min(max(behind, 0), len(s.counts)-1)
	crossed := s.problem.Alpha * s.problem.Lambda * y * s.capped[behind+2] * dt / s.width(bin)
	return s.pullFor(max(s.upwind(behind, outward, crossed), 0), bin, y, dt)
}

// pullFor returns rate·dt at the distance y in a bin. On the way to mid-step the drift compresses the density, and
// carries the particle to another K.
func (s *confinedFlow) pullFor(q float64, bin int, y, dt float64) float64 {
	p := &s.problem
	growth := clamp((p.Alpha-s.coefficients.kPower[bin])*p.Lambda*(1+q)*dt/2, 0.5)
	rate := p.Lambda * (1 + q*(1+growth*(1+growth/2)))
	if y < s.core.radius() {
		rate = min(rate, s.core.rate)
	}
	return min(rate*dt, strongestPull)
}
