package particle

import (
	"math"

	"fpsolve/internal/vec"
)

// limiterSlack is the change in q from a bin to its edge, relative to q, that is always allowed.
const limiterSlack = 0.3

// setDrift sets each bin's keep and shift for the drift over dt.
//
// A particle on an edge has y multiplied by e^(−rate·dt), and those between two edges move in proportion. So the
// drift neither tears the swarm nor folds it. One speed for a whole bin does both, and without noise the clumps
// that it makes run away, as denser mass moves faster.
func (s *stableScheme) setDrift(dt float64) {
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

// capCrowding fills capped. Beyond the ends q falls as it does where the noise balances the drift against a wall:
// hardly at all with much noise, and to 0 with none, which lets the swarm's rear thin out.
func (s *stableScheme) capCrowding() {
	p, n := &s.problem, len(s.counts)
	for i, q := range s.crowding.q {
		if math.Abs(s.middle(i)) < s.core.radius() {
			q = min(q, max(0, s.core.rate/p.Lambda-1))
		}
		s.capped[i+2] = q
	}
	for side, i := range [2]int{0, n - 1} {
		q, outward := s.capped[i+2], 2*side-1
		peclet := 2 * p.Lambda * (1 + q) * math.Abs(s.middle(i)) * (s.edges[i+1] - s.edges[i]) / (p.Sigma2 * s.coefficients.h2[i])
		if wall := &s.vanishing[side]; wall.power > 0 { // H² f falls at that rate, and H² makes up a part of it
			x := s.position(i)
			peclet *= s.coefficients.h2[i] / (s.regular.h2[i] * s.vanishing.factor(x))
			peclet -= wall.power * (s.edges[i+1] - s.edges[i]) / (wall.depth(x) * wall.width)
		}
		fall := 1.0
		if exponent := p.Alpha * peclet; exponent > 0 {
			fall = math.Exp(-exponent)
		}
		s.capped[i+2+outward], s.capped[i+2+2*outward] = q*fall, q*fall*fall
	}
}

// pull returns rate·dt for a particle on an edge, with the rate λ(1 + q) that it will have in mid-step.
//
// Density waves outrun the particles, so q is taken from the bin behind the edge, away from the centre. It is
// carried toward the edge along a parabola, less the way that the waves come in half a step.
func (s *stableScheme) pull(edge int, dt float64) float64 {
	y, behind, outward := s.edge(edge), edge, 1
	if y < 0 {
		y, behind, outward = -y, edge-1, -1
	}
	q := s.capped[behind+2]
	forward, backward := s.capped[behind+2-outward]-q, q-s.capped[behind+2+outward]
	bin := min(max(behind, 0), len(s.counts)-1)
	crossed := s.problem.Alpha * s.problem.Lambda * y * q * dt / (s.edges[bin+1] - s.edges[bin])
	if crossed < 1 {
		q += (1 - crossed) * towardEdge(forward, backward, limiterSlack*q)
	}
	return s.pullFor(max(q, 0), bin, y, dt)
}

// towardEdge returns the change from a bin's mean to its edge, given the changes to the next bin and from the one
// before. Koren's limits keep a front from overshooting; the slack keeps them from acting on counting noise.
func towardEdge(forward, backward, slack float64) float64 {
	change, limit := (2*forward+backward)/6, 0.0
	if forward > 0 == (backward > 0) {
		limit = min(math.Abs(forward), math.Abs(backward))
	}
	return clamp(change, limit+slack)
}

// pullFor returns rate·dt at the distance y in a bin. On the way to mid-step the drift compresses the density, and
// carries the particle to another K.
func (s *stableScheme) pullFor(q float64, bin int, y, dt float64) float64 {
	p := &s.problem
	growth := clamp((p.Alpha-s.coefficients.kPower[bin])*p.Lambda*(1+q)*dt/2, 0.5)
	rate := p.Lambda * (1 + q*(1+growth*(1+growth/2)))
	if y < s.core.radius() {
		rate = min(rate, s.core.rate)
	}
	return min(rate*dt, strongestPull)
}
