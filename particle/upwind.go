package particle

import "math"

// limiterSlack is the change in q from a bin to its edge, relative to q, that is always allowed.
const limiterSlack = 0.3

// upwind returns q on an edge in mid-step.
//
// Density waves move against the particles, so q is taken from the bin that they come from, which lies on the given
// side of the edge. It is carried toward the edge along a parabola, less the way that the waves come in half a step.
// They cross a share of that bin in the whole step.
func (s *stableScheme) upwind(behind, side int, crossed float64) float64 {
	q := s.capped[behind+2]
	if crossed < 1 {
		forward, backward := s.capped[behind+2-side]-q, q-s.capped[behind+2+side]
		q += (1 - crossed) * towardEdge(forward, backward, limiterSlack*math.Abs(q))
	}
	return q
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

// imagineBeyond fills capped beyond one end, where the drift has the given speed toward the swarm. There q falls as it
// does where the noise balances the drift against a wall: hardly at all with much noise, and to 0 with none, which lets
// the swarm's rear thin out.
func (s *stableScheme) imagineBeyond(side int, speed float64) {
	p, i, outward := &s.problem, side*(len(s.counts)-1), 2*side-1
	q := s.capped[i+2]
	peclet := 2 * speed * s.width(i) / (p.Sigma2 * s.coefficients.h2[i])
	if wall := &s.vanishing[side]; wall.power > 0 { // H² f falls at that rate, and H² makes up a part of it
		x := s.position(i)
		peclet *= s.coefficients.h2[i] / (s.regular.h2[i] * s.vanishing.factor(x))
		peclet -= (1 - sense(p.Noise)) * wall.power * s.width(i) / (wall.depth(x) * wall.width)
	}
	fall := 1.0
	if exponent := p.Alpha * peclet; exponent > 0 {
		fall = math.Exp(-exponent)
	}
	s.capped[i+2+outward], s.capped[i+2+2*outward] = q*fall, q*fall*fall
}
