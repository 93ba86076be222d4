package drift

import (
	"math"

	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/state"
)

const (
	maxContraction = 2   // the largest rate·Δt in any core
	limiterSlack   = 0.3 // the change in q from a bin to its edge, relative to q, that is always allowed
	ghosts         = 2   // bins beyond each end
)

// gain reconstructs the factor 1 + q by which the density speeds up the drift, on the edges and in mid-step.
type gain struct {
	state   *state.State
	onEdges []float64
	capped  []float64 // q under the cores' caps, with ghost bins
}

func newGain(s *state.State) *gain {
	n := s.Histogram.Len()
	return &gain{state: s, onEdges: make([]float64, n+1), capped: make([]float64, n+2*ghosts)}
}

func (g *gain) update(dt float64) {
	s := g.state
	if s.Problem.Beta == 0 {
		for e := range g.onEdges {
			g.onEdges[e] = 1
		}
		return
	}
	for i, q := range s.Density.Q {
		g.capped[i+ghosts] = min(q, s.Sinks.MaxGain(i, s.Histogram.X(i), s.Field.In(i), math.Inf(1))-1)
	}
	g.fillGhosts(0)
	g.fillGhosts(1)
	for e := range g.onEdges {
		g.onEdges[e] = g.onEdge(e, dt)
	}
	if s.Field.Cyclic {
		g.onEdges[s.Histogram.Len()] = g.onEdges[0]
	}
}

func (g *gain) fillGhosts(side int) {
	s, n := g.state, g.state.Histogram.Len()
	i, outward, wall := side*(n-1), 2*side-1, &s.Domain.Walls[side]
	near, far := &g.capped[ghosts+i+outward], &g.capped[ghosts+i+2*outward]
	switch inward := wall.Inward * s.Field.In(i); {
	case s.Field.Cyclic:
		*near, *far = g.capped[ghosts+(i+outward+2*n)%n], g.capped[ghosts+(i+2*outward+2*n)%n]
	case s.Problem.Alpha > 0 && (inward < 0 && !s.Histogram.Touches(side) || wall.Absorbs):
		*near, *far = 0, 0
	default:
		q := g.capped[ghosts+i]
		fall := g.fallBeyond(side, inward*(1+q))
		*near, *far = q*fall, q*fall*fall
	}
}

// fallBeyond returns the ratio of q in successive ghost bins, where the drift has the given speed toward the swarm. There q
// falls as it does where the noise balances the drift against a wall: hardly at all with much noise, and to 0 with none, which
// lets the swarm's rear thin out.
func (g *gain) fallBeyond(side int, speed float64) float64 {
	s, p, h := g.state, g.state.Problem, g.state.Histogram
	i, c := side*(h.Len()-1), s.Coefficients
	peclet := 2 * speed * h.Width(i) / (p.Sigma2 * c.Full.H2[i])
	if wall := &s.Domain.Walls[side]; wall.Power > 0 { // H² f falls at that rate, and H² makes up a part of it
		x := h.X(i)
		peclet *= c.Full.H2[i] / (c.Regular.H2[i] * s.Domain.Degeneracy(x))
		peclet -= (1 - coefficient.Sense(p.Noise)) * wall.Power * h.Width(i) / (wall.Depth(x) * wall.Length)
	}
	if exponent := p.Alpha * peclet; exponent > 0 {
		return math.Exp(-exponent)
	}
	return 1
}

// onEdge returns the 1 + q that a particle on an edge will have in mid-step.
func (g *gain) onEdge(e int, dt float64) float64 {
	p, h, f := g.state.Problem, g.state.Histogram, g.state.Field
	b, behind, side := f.B[e], e, 1
	if b*p.Beta > 0 { // waves outrun bosons, and run back through fermions
		behind, side = e-1, -1
	}
	i := min(max(behind, 0), h.Len()-1)
	q := g.upwind(behind, side, p.Alpha*math.Abs(b*g.capped[behind+ghosts])*dt/h.Width(i))
	if q*p.Beta < 0 {
		q = 0
	}
	return g.inMidStep(q, i, f.X[e], b, dt)
}

// inBin is the same for the middle of a bin, with its own q.
func (g *gain) inBin(i int, dt float64) float64 {
	return g.inMidStep(g.capped[i+ghosts], i, g.state.Histogram.X(i), g.state.Field.In(i), dt)
}

// inMidStep takes q on by half a step, for a particle at x with the drift b. On the way the drift compresses the density of
// bin i, and carries the particle to another K.
func (g *gain) inMidStep(q float64, i int, x, b, dt float64) float64 {
	s, p, h, f := g.state, g.state.Problem, g.state.Histogram, g.state.Field
	divergence := h.Slope(f.B, i)
	if p.Radial > 0 {
		divergence += (s.Domain.Dimensions() - 1) * f.In(i) / h.X(i)
	}
	kSlope := bins.FiniteOrZero(s.Coefficients.Full.KPower[i] / (h.X(i) - h.Anchor()))
	growth := bins.Clamp((f.In(i)*kSlope-p.Alpha*divergence)*(1+q)*dt/2, 0.5)
	gain := min(1+q*(1+growth*(1+growth/2)), s.Sinks.MaxGain(i, x, b, maxContraction/dt))
	// Only a point mass that the bins do not resolve could ask for more than the domain in a step.
	return bins.Clamp(gain, max(1, s.Domain.Length()/math.Abs(b*dt)))
}

// upwind returns q on an edge in mid-step.
//
// It is taken from the bin that the density waves come from, which lies on the given side of the edge. It is carried toward
// the edge along a parabola, less the way that the waves come in half a step. courant is the share of that bin which they
// cross in the whole step.
func (g *gain) upwind(behind, side int, courant float64) float64 {
	i := behind + ghosts
	q := g.capped[i]
	if courant < 1 {
		q += (1 - courant) * koren(g.capped[i-side]-q, q-g.capped[i+side], limiterSlack*math.Abs(q))
	}
	return q
}

// koren returns the change from a bin's mean to its edge, given the changes to the next bin and from the one
// before. Koren's limiter keeps a front from overshooting; the slack keeps it from acting on counting noise.
func koren(forward, backward, slack float64) float64 {
	change, limit := (2*forward+backward)/6, 0.0
	if forward > 0 == (backward > 0) {
		limit = min(math.Abs(forward), math.Abs(backward))
	}
	return bins.Clamp(change, limit+slack)
}
