package analysis

import "slices"

// Wall is the behaviour at a distance s from a wall, where H² goes like s^Noise and the shape is s^(−Cusp).
type Wall struct{ Noise, Cusp float64 }

// pointLike is the cusp of a wall that holds a point mass.
const pointLike = 1 - 1e-9

// Traps returns the walls that reflect, and yet keep all mass that reaches them. A radial origin counts as one.
func (e *Epoch) Traps() (traps []float64) {
	m, c := e.Model, e.Central
	drawsIn := c.Regime == Bounded && c.Attraction > 0 && c.Power == 2*c.Eta-1 && c.Attraction >= (c.dim-c.Cusp)*m.Diffusion*c.H2
	for side, wall := range m.Domain.Walls() {
		if e.Walls[side].Cusp == pointLike || m.Domain.IsOrigin(wall) && drawsIn {
			traps = append(traps, wall)
		}
	}
	return traps
}

// measureWall finds the power with which the density is infinite where the noise dies out too slowly to keep mass away.
func measureWall(e *Epoch, side int, t float64) Wall {
	m := e.Model
	wall, inward := m.Domain.Walls()[side], float64(1-2*side)
	if m.Diffusion == 0 || m.Domain.IsOrigin(wall) || hasOwnLaws(e, wall) {
		return Wall{}
	}
	y := wall - e.Center
	noise, k, drift := lawsAt(e, y, inward*m.Domain.Length(), t)
	if noise.power < 1e-3 {
		noise.power = 0
	}
	if e.Kernel != nil && drift.power >= 0 {
		initialVelocity := m.Mass * e.Kernel.Mean(wall, m.Initial.Quantiles[:])
		drift = powerLaw{0, inward * (m.At(e.Center, y, t).Advection - initialVelocity)}
	}
	if m.Alpha == 0 && k.power == 0 {
		drift.factor *= 1 + m.Beta*k.factor
	}
	w := Wall{Noise: noise.power}
	switch cusp := noise.power * (1 - m.Convention); {
	case e.Region.Open(side) || noise.factor == 0:
	case drift.power == noise.power-1 && e.Weight == nil: // the drift and the noise are of one order
		w.Cusp = min(max(cusp+drift.factor/(m.Diffusion*noise.factor), 0), pointLike)
	case (drift.factor == 0 || drift.power > noise.power-1) && noise.power < 2:
		w.Cusp = min(cusp, pointLike)
	}
	if m.Nonlinear() && k.factor > 0 && drift.factor != 0 && k.power+drift.power+1-noise.power <= m.Alpha*w.Cusp {
		w.Cusp = 0 // the nonlinear drift levels the density off, or makes a singular point of the wall
	}
	return w
}

// hasOwnLaws reports whether a singular point on a wall describes it already.
func hasOwnLaws(e *Epoch, wall float64) bool {
	return !e.CenterMoves() && slices.ContainsFunc(e.Points, func(p *SingularPoint) bool {
		return indistinct(e.Model.Domain, wall, p.x) && (p.At == 0 || p.Degenerate)
	})
}
