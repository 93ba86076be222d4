package fv

import (
	"cmp"
	"math"
)

// Depth says how far toward the centre a plan resolves.
type Depth struct {
	Tol      float64 // the relative accuracy wanted
	Time     float64 // a time not much above the blow-up time; 0 asks for a shallow mesh, which cannot follow blow-up
	Settled  bool    // keep to Time even if blow-up comes far earlier
	Frozen   bool    // hold the centre still: its motion is negligible, but the rounding in it would undo a condensate
	Shrink   float64 // multiplies the error of measuring at a finite radius; 0 is 1
	Cells    int     // if not 0, all that the mesh will have
	FirstRow float64 // the first output time after 0
}

func (p *Plan) chooseCore(d Depth) {
	m, c := p.model, p.model.Core
	length := m.Right - m.Left
	scale := RootMeanSquare(m.Initial, m.Center)
	if scale == 0 {
		scale = length / 10
	}
	if c.Sticky {
		// The whole density contracts at the rate λ, and its bulk drifts inward at D more.
		rate := m.Lambda * (1 + float64(side(m.Alpha == 0))*m.Beta*c.K)
		p.core = 0.01 * scale * math.Exp(-(rate+min(m.Diffusion*c.H2*math.Pow(scale, 2*c.Eta-2), rate))*m.Final)
	} else {
		scale = min(scale, m.steadyWidth())
		p.core = 0.4 * scale
		if c.Eta != 0 { // the cusp spoils the order in the innermost cells
			p.core = scale * math.Pow(0.01*d.Tol, 1/(3-4*c.Eta))
		}
		if c.Eta > 0 && m.Weight != nil { // and more so when it moves
			p.core = min(p.core, scale*max(math.Pow(d.Tol, 1/(2-4*c.Eta)), 1e-40))
		}
	}
	if p.shrinking != nil && c.Sticky {
		final, _ := p.shrinking.at(m.Final)
		p.core = min(p.core/final, 0.01*scale)
	}
	if m.Trails() {
		p.core /= 30 // well within the restless radius
	}
	if m.Weight != nil {
		p.core = min(p.core, m.Weight.width(m.Center, length), m.Weight.width(m.Minimizer, length))
	}

	least := (m.Right - m.Left) * deepestCore
	if d.Cells > 0 { // few cells cannot span many orders of magnitude
		least = max(least, (m.Right-m.Left)*math.Exp(-float64(d.Cells)/4))
	}
	radius, ratio := 3*p.core, 2.0
	if p.power = c.Power; p.deep {
		radius = min(radius, p.chooseRadius(d, scale, 4*least))
		p.core, ratio = radius/4, min(max(math.Pow(2, 1/p.power), 2), 1e6)
	} else if m.nonlinear() && !c.Sticky && c.K > 0 {
		// Here the nonlinear drift outweighs the noise at the distance p.core.
		p.steepest = math.Pow(m.Diffusion*c.H2/(m.Alpha*m.Lambda*m.Beta*c.K*math.Pow(p.core, c.balance)), 1/m.Alpha)
	}
	if p.core < least {
		p.core, radius = least, 4*least
	}
	p.radii = [3]float64{radius, radius * ratio, radius * ratio * ratio}
}

// chooseRadius returns a radius at which the blow-up time and the condensate are off by a small part of the tolerance.
func (p *Plan) chooseRadius(d Depth, scale, least float64) float64 {
	m, c := p.model, p.model.Core
	tol := d.Tol * cmp.Or(d.Shrink, 1)
	switch c.Regime {
	case Absorbing:
		return scale * math.Pow(0.1*tol, 1/c.Power)
	case Advective:
		var radius float64
		radius, p.horizon = m.collapseRadius(0.3*tol*d.Time, d.Time, least)
		return min(radius, 1e-3*scale)
	}
	// The noise must cross the ball in a small part of the time.
	crossed := math.Pow(0.05*tol*m.Diffusion*c.H2*d.Time, 1/(2-2*c.Eta))
	greatest := 0.1 * scale * math.Sqrt(tol)
	// A blow-up far faster than the noise can be timed in a larger ball, as if there were none.
	if radius, horizon := m.collapseRadius(0.3*tol*d.Time, d.Time, least); min(radius, greatest) > 100*crossed {
		p.horizon, p.power = horizon, (m.Alpha-c.Kappa)/(1+m.Alpha)
		return min(radius, greatest)
	}
	return min(crossed, greatest)
}

// collapseRadius returns a ball so small that a density which collapses within the horizon puts less into it than flows
// in over that time. It lengthens the horizon if the radius would be below least.
func (m *Model) collapseRadius(horizon, blowup, least float64) (radius, longer float64) {
	c := m.Core
	inflow := 0.003 * m.Mass / min(m.Final, 30*blowup)
	if c.Eta == 1 { // the noise drains the centre's surroundings meanwhile
		inflow *= math.Exp(-m.Diffusion * c.H2 * blowup)
	}
	for ; ; horizon *= 1.5 {
		radius = math.Exp((math.Log(inflow*horizon) + math.Log(m.Alpha*m.Lambda*m.Beta*c.K*horizon)/m.Alpha) / (1 - c.Kappa/m.Alpha))
		if !(radius < least && horizon < m.Final && horizon > 0) {
			return radius, horizon
		}
	}
}
