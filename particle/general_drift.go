package particle

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// setDrift sets each bin's keep and shift for the drift from t over dt, with the coefficients of mid-step.
func (g *generalFlow) setDrift(t, dt float64) error {
	p, middle := g.paths, t+dt/2
	if g.problem.Varying.K != nil && g.problem.Beta != 0 {
		if err := g.coefficients.update(g.swarm, g.layout(g.edges), middle); err != nil {
			return err
		}
		g.crowding.weigh(g.problem.Beta, g.coefficients.k)
	}
	g.capCrowding()
	for e := range p.gain {
		p.gain[e] = g.gain(e, dt)
	}
	if g.cyclic {
		p.gain[len(g.counts)] = p.gain[0]
	}
	if g.interaction != nil && dt > 0 {
		if err := g.interactInMidStep(t, dt); err != nil {
			return err
		}
	}
	if err := p.follow(dt, middle); err != nil {
		return err
	}
	for i := range g.moves {
		bend := (p.displaced[i+1] - p.displaced[i]) / g.width(i)
		g.moves[i].keep, g.moves[i].shift = 1+bend, p.displaced[i]-bend*g.edge(i)
	}
	return nil
}

// interactInMidStep takes the edges half a step on, and finds the interaction there.
func (g *generalFlow) interactInMidStep(t, dt float64) error {
	p := g.paths
	copy(p.mutual, g.before)
	if err := p.follow(dt/2, t+dt/4); err != nil {
		return err
	}
	if err := g.interaction.sum(p.mutual, floats.AddTo(g.images, p.from, p.displaced), p.inset); err != nil {
		return err
	}
	var change, way float64
	for i, count := range g.counts {
		change += count * (math.Abs(p.mutual[i]-g.before[i]) + math.Abs(p.mutual[i+1]-g.before[i+1]))
		way += count * (math.Abs(p.displaced[i]) + math.Abs(p.displaced[i+1]) + 1e-9*g.length())
	}
	g.feedback = change / way
	return nil
}

// capCrowding fills capped.
func (g *generalFlow) capCrowding() {
	n := len(g.counts)
	for i, q := range g.crowding.q {
		g.capped[i+2] = min(q, g.mostGain(i, g.position(i), g.driftIn(i), math.Inf(1))-1)
	}
	for side, i := range [2]int{0, n - 1} {
		near, far := i+2+(2*side-1), i+2+2*(2*side-1)
		switch inward := g.vanishing[side].inward * g.driftIn(i); {
		case g.cyclic:
			g.capped[near], g.capped[far] = g.capped[2+(near-2+2*n)%n], g.capped[2+(far-2+2*n)%n]
		case g.problem.Alpha > 0 && (inward < 0 && !g.touches(side) || g.vanishing[side].absorbs):
			g.capped[near], g.capped[far] = 0, 0
		default:
			g.imagineBeyond(side, inward*(1+g.capped[i+2]))
		}
	}
}

// gain returns the 1 + q that a particle on an edge will have in mid-step. On the way there the drift compresses the
// density, and carries the particle to another K.
func (g *generalFlow) gain(e int, dt float64) float64 {
	p, b, n := &g.problem, g.b[e], len(g.counts)
	if p.Beta == 0 {
		return 1
	}
	behind, side := e, 1
	if b*p.Beta > 0 { // waves outrun bosons, and run back through fermions
		behind, side = e-1, -1
	}
	i := min(max(behind, 0), n-1)
	q := g.upwind(behind, side, p.Alpha*math.Abs(b*g.capped[behind+2])*dt/g.width(i))
	if q*p.Beta < 0 {
		q = 0
	}
	divergence := g.slopeIn(g.b, i)
	if p.Radial > 0 {
		divergence += (g.dimensions() - 1) * g.driftIn(i) / g.position(i)
	}
	kSlope := finiteOrZero(g.coefficients.kPower[i] / (g.position(i) - g.bins.anchor))
	growth := clamp((g.driftIn(i)*kSlope-p.Alpha*divergence)*(1+q)*dt/2, 0.5)
	gain := min(1+q*(1+growth*(1+growth/2)), g.mostGain(i, g.paths.from[e], b, strongestPull/dt))
	// Only a point mass that the bins do not resolve could ask for more than the domain in a step.
	return clamp(gain, max(1, g.length()/math.Abs(b*dt)))
}

// slopeIn returns the slope in bin i of a velocity on the edges. It is the middle one of three, which leaves out a jump.
func (g *generalFlow) slopeIn(v []float64, i int) float64 {
	n := len(g.counts)
	i = min(max(i, min(1, n-1)), max(n-2, 0))
	slope := func(i int) float64 {
		i = min(max(i, 0), n-1)
		return (v[i+1] - v[i]) / g.width(i)
	}
	return median(slope(i-1), slope(i), slope(i+1))
}

func median(a, b, c float64) float64 { return max(min(a, b), min(max(a, b), c)) }
