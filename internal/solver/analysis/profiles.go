package analysis

import (
	"math"

	"fpsolve/grid"
	"fpsolve/internal/solver/model"
)

// The steepest densities without a point mass, near a singular point. A condensate is the mass beyond them.

// CriticalMass is the mass of the critical profile on one side of the point, out to the small radius r. There the
// coefficients are l, with Advection toward the point. It is exact but for a relative term in Φ(r)², and +Inf if the drift
// leads away.
func (p *SingularPoint) CriticalMass(r float64, l model.Local) float64 {
	if !(l.Advection > 0) {
		return math.Inf(1)
	}
	m, power := p.model, 1+p.Power-2*p.Eta
	potential := l.Advection * r / (power * m.Diffusion * l.H2)
	f := math.Pow(p.balance/(m.Alpha*m.Beta*l.K*power*potential), 1/m.Alpha)
	correction := min(potential, 1) * power / (p.balance + power) / (p.dim - p.decay + power)
	return p.area(r) * r * f * (1/(p.dim-p.decay) - correction)
}

// CriticalShare is the part of the critical profile's mass in a small ball that lies within a share of its radius.
func (p *SingularPoint) CriticalShare(share float64) float64 { return math.Pow(share, p.dim-p.decay) }

// QuadratureNode is the share of a small radius at which the coefficients stand best for the whole ball: their variation
// then changes its critical mass only in second order.
func (p *SingularPoint) QuadratureNode() float64 {
	return p.balance / (p.balance + 1) * (p.dim - p.decay) / (p.dim - p.decay + 1)
}

// area is that of the surface at the small distance r, on one side.
func (p *SingularPoint) area(r float64) float64 {
	if p.dim == 1 {
		r = p.x
	}
	return grid.Sphere(p.model.Domain.Radial, r)
}

// InflowMass is the mass within the small radius r, over the shape there, of the profile that has the given g at r and
// carries a constant flux into the point. The point approaches this side at the given speed. If it recedes, a point mass
// leaves behind at least the density whose drift just keeps up with it.
func (p *SingularPoint) InflowMass(r, g, speed float64) float64 {
	m, ball := p.model, p.area(r)*r
	power := (p.dim - 1 + p.Power + p.Kappa) / (1 + m.Alpha) // f goes like r^(−power)
	switch linear := !m.Superlinear() || p.K == 0; {
	case p.Regime == Absorbing && (linear || 2*p.Eta-1 < power):
		return ball * g / (2 - 2*p.Eta)
	case p.Regime == Arriving && (linear || p.dim-1+p.Power < power):
		return ball * g / (1 - p.Power)
	}
	atRest, drift := 1/(p.dim-power), p.Attraction*math.Pow(r, p.Power)
	relative := speed / (drift*p.Enhancement(r, g) + 1e-300)
	switch {
	case !p.Degenerate || speed == 0:
		return ball * g * atRest
	case relative >= 0:
		return ball * g * (1 + (atRest-1)/(1+relative))
	case p.Regime == Advective && m.Alpha <= p.Power+p.Kappa: // the wake would hold any mass
		return ball * g * atRest
	case relative < -1:
		g, relative = math.Pow(-speed/(drift*p.Enhancement(r, 1)), 1/m.Alpha), -1
	}
	return ball * g * (atRest - relative*(1/(1-(p.Power+p.Kappa)/m.Alpha)-atRest))
}
