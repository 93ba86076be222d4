package analysis

import (
	"math"
	"slices"
)

// Wall is the behaviour at a distance s from a wall, where H² goes like s^Noise and the shape is s^(−Cusp).
type Wall struct {
	Noise, Cusp float64
	// Order is the power of s with which g departs from its value at a wall that absorbs, if the noise vanishes there or the
	// drift has a pole; otherwise 0.
	Order     float64
	Drift     float64 // the power of s in that, without the interaction
	Unreached bool    // it would absorb, but no mass gets there
}

// Singular reports whether the noise vanishes there, or the drift has a pole.
func (w Wall) Singular() bool {
	return w.Noise != 0 || w.Cusp != 0 || w.Order != 0
}

// pointLike is the cusp of a wall that holds a point mass.
const pointLike = 1 - 1e-9

// Traps returns the walls that reflect, and yet keep all mass that reaches them. A radial origin counts as one.
func (e *Epoch) Traps() (traps []float64) {
	m, c := e.Model, e.Central
	drawsIn := c.Regime == Bounded && c.Attraction > 0 && c.Power == 2*c.Eta-1 && c.Attraction >= (c.dim-2*c.Eta*(1-m.Convention))*m.Diffusion*c.H2
	for side, wall := range m.Domain.Walls() {
		if e.Walls[side].Cusp == pointLike || m.Domain.IsOrigin(wall) && drawsIn {
			traps = append(traps, wall)
		}
	}
	return traps
}

// measureWall finds the laws at one, over a span.
func measureWall(e *Epoch, side int, s span) Wall {
	m := e.Model
	wall := m.Domain.Walls()[side]
	if m.Diffusion == 0 && !e.Region.Open(side) || m.Domain.IsOrigin(wall) || hasOwnLaws(e, wall) {
		return Wall{}
	}
	periodic := m.Domain.Periodic && !e.Region.Reduced
	if e.Region.Open(side) && !periodic {
		return measureOpenWall(e, side, s)
	}
	l := lawsAtWall(e, side, s.probes[0])
	carriedAcross := periodic && (l.noise.power >= 1 || l.drift.power < 0) // by the drift, as it is across a break
	if l.noise.factor == 0 || carriedAcross {
		return Wall{}
	}
	return l.reflecting(e)
}

// measureOpenWall takes the worst of each property over the span.
func measureOpenWall(e *Epoch, side int, s span) Wall {
	w := lawsAtWall(e, side, s.probes[0]).absorbing()
	for _, t := range s.probes[1:] {
		other := lawsAtWall(e, side, t).absorbing()
		w.Unreached, w.Drift = w.Unreached && other.Unreached, min(w.Drift, other.Drift)
	}
	w.Unreached = w.Unreached && e.Weight == nil && e.Kernel == nil
	return w
}

// wallLaws are those of D H², K and the drift toward a wall.
type wallLaws struct{ noise, k, drift powerLaw }

func lawsAtWall(e *Epoch, side int, t float64) (l wallLaws) {
	m := e.Model
	wall, inward := m.Domain.Walls()[side], float64(1-2*side)
	y := wall - e.Center
	l.noise, l.k, l.drift = lawsAt(e, y, inward*lengthAt(e, wall), t)
	if l.noise.power < 1e-3 {
		l.noise.power = 0
	}
	l.noise.factor *= m.Diffusion
	if e.Kernel != nil && l.drift.power >= 0 {
		initialVelocity := m.Mass * e.Kernel.Mean(wall, m.Initial.Quantiles[:])
		l.drift = powerLaw{0, inward * (m.At(e.Center, y, t).Advection - initialVelocity)}
	}
	if m.Alpha == 0 && l.k.power == 0 {
		l.drift.factor *= 1 + m.Beta*l.k.factor
	}
	return l
}

// reflecting finds the power with which the density is infinite where the noise dies out too slowly to keep mass away.
func (l wallLaws) reflecting(e *Epoch) Wall {
	m, noise, drift := e.Model, l.noise, l.drift
	w := Wall{Noise: noise.power, Drift: min(drift.power, 0)}
	switch cusp := noise.power * (1 - m.Convention); {
	case drift.power == noise.power-1 && e.Weight == nil: // the drift and the noise are of one order
		w.Cusp = min(max(cusp+drift.factor/noise.factor, 0), pointLike)
	case (drift.factor == 0 || drift.power > noise.power-1) && noise.power < 2:
		w.Cusp = min(cusp, pointLike)
	}
	if m.Nonlinear() && l.k.factor > 0 && drift.factor != 0 && l.k.power+drift.power+1-noise.power <= m.Alpha*w.Cusp {
		w.Cusp = 0 // the nonlinear drift levels the density off, or makes a singular point of the wall
	}
	return w
}

// absorbing follows Feller's classification. For H² ~ s^p with p < 2, a density that carries a constant flux into the wall goes
// like s^(1−p), unless the drift is stronger than s^(p−1). With that as the shape, the flux is exact for a constant g, and
// vanishes by itself where the drift keeps mass away.
func (l wallLaws) absorbing() Wall {
	p, drift := l.noise.power, l.drift
	w := Wall{Noise: p, Drift: drift.power}
	if drift.factor == 0 {
		drift.power = math.Inf(1)
	}
	switch lead := drift.power - (p - 1); {
	case l.noise.factor == 0:
		w = Wall{Unreached: drift.power >= 1}
	case p == 0 && drift.power >= 0:
		w = Wall{}
	case p >= 2 && drift.power >= 1: // the way to the wall takes for ever
		w.Unreached = true
	case lead == 0:
		w.Cusp, w.Order = p-1, min(2-p, 1)
	case lead > 0:
		w.Cusp, w.Order = p-1, min(2-p, lead, 1)
	default:
		w.Order = min(-lead, 1)
	}
	return w
}

// hasOwnLaws reports whether a singular point on a wall describes it already.
func hasOwnLaws(e *Epoch, wall float64) bool {
	return !e.CenterMoves() && slices.ContainsFunc(e.Points, func(p *SingularPoint) bool {
		return indistinct(e.Model.Domain, wall, p.x) && (p.At == 0 || p.Degenerate)
	})
}
