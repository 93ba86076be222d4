package analysis

import (
	"math"

	"fpsolve/internal/solver/model"
)

// Regime is the way in which mass can gather at a singular point.
type Regime int

const (
	Bounded   Regime = iota // no condensate forms
	Diffusive               // a condensate sits on a critical profile of finite mass, and can evaporate
	Advective               // the nonlinear drift carries mass in
	Absorbing               // the noise alone does, from the start
	Arriving                // the linear drift does, since it does not slow down in time and no noise opposes it
)

// SingularPoint is a point at which a coefficient is singular, or the density may become so. At the small distance r,
// H² ≈ H2·r^(2·Eta), K ≈ K·r^Kappa, and the drift toward the point is Attraction·r^Power.
type SingularPoint struct {
	At                float64 // its distance from the centre
	Eta, Kappa, Power float64
	H2, K, Attraction float64
	Regime            Regime
	Degenerate        bool    // the diffusion is, so that no noise reaches across the point
	Cusp              float64 // the shape is r^(−Cusp) there
	Skew              float64 // what the power of H² has more on the left than 2·Eta; only a centre that noise crosses has any
	Arrival           float64 // the time at which mass first gets there, where that is known; otherwise NaN

	// Within these distances, rounding spoils the model's functions, and the power laws stand in for them.
	LawWithin, DriftLawWithin float64

	model     *model.Model
	x         float64 // its position when it was measured
	driftRate float64 // the epoch's Rate
	dim       float64 // that of a small ball about it
	balance   float64 // on the critical profile, (H² f)^(−α) grows like r^balance for Itô's noise
	decay     float64 // and f falls like r^(−decay)
}

func newSingularPoint(e *Epoch, at float64, h2, k, drift powerLaw) *SingularPoint {
	m := e.Model
	p := &SingularPoint{
		At: at, Eta: h2.power / 2, Kappa: k.power, Power: drift.power, H2: h2.factor, K: k.factor, Attraction: drift.factor,
		Arrival: math.NaN(), model: m, x: e.Center + at, driftRate: e.Rate, dim: 1,
	}
	if m.Domain.IsOrigin(p.x) {
		p.dim = float64(m.Domain.Radial)
	}
	noisy, cusp := m.Diffusion > 0 && p.H2 > 0, h2.power*(1-m.Convention)
	p.Degenerate = !noisy || p.Eta >= 1 || cusp >= p.dim
	if !p.Degenerate {
		p.Cusp = cusp
	}
	if !p.Degenerate && p.dim > 1 && p.Power == h2.power-1 && !m.Nonlinear() { // a pole of the drift, of the noise's order
		p.Cusp = min(max(cusp+p.Attraction/(m.Diffusion*p.H2), 0), p.dim-1+pointLike)
	}
	attracts := m.Superlinear() && p.K > 0 && p.Attraction > 0
	if attracts {
		p.balance = 1 + p.Power + p.Kappa - h2.power - cusp*m.Alpha
		p.decay = cusp + p.balance/m.Alpha
	}
	switch {
	case noisy && p.Degenerate && p.Eta < 1 && (p.Attraction == 0 || p.Power > h2.power-1):
		p.Regime = Absorbing
	case p.Degenerate && p.Attraction > 0 && p.Power < 1:
		p.Regime = Arriving
	case attracts && m.Alpha*p.dim > p.Kappa+p.Power-1 && (p.Degenerate || p.balance <= 0):
		p.Regime = Advective
	case attracts && !p.Degenerate && p.decay < p.dim-1e-12:
		p.Regime = Diffusive
	}
	return p
}

// Singular reports whether a coefficient is, so that the point needs a face of the mesh whatever the density.
func (p *SingularPoint) Singular() bool {
	return p.Degenerate || p.Eta != 0 || p.Kappa != 0 || p.Cusp != 0 || p.Skew != 0
}

// Cusps returns the power of the shape on its left and on its right.
func (p *SingularPoint) Cusps() [2]float64 {
	return [2]float64{p.Cusp + p.Skew*(1-p.model.Convention), p.Cusp}
}

// InitialMass is the point mass that the initial data have there.
func (p *SingularPoint) InitialMass() float64 { return p.model.PointMassAt(p.x) }

// Extend follows the power laws from one point to another that is so many times as far away.
func (p *SingularPoint) Extend(l model.Local, times float64) model.Local {
	return model.Local{
		H2: l.H2 * math.Pow(times, 2*p.Eta), K: l.K * math.Pow(times, p.Kappa), Advection: l.Advection * math.Pow(times, p.Power),
	}
}

// Enhancement is β K f^α, where the density is shape·g at the distance r.
func (p *SingularPoint) Enhancement(r, g float64) float64 {
	m := p.model
	exponent := m.Alpha * math.Log(g)
	if power := p.Kappa - p.Cusp*m.Alpha; math.Abs(power) > 1e-12 {
		exponent += power * math.Log(r)
	}
	return m.Beta * p.K * math.Exp(exponent)
}

// compression is the drift over the distance. Unless the two are in proportion, that distance is where the noise balances
// the drift times the given gain, or r if there is no noise.
func (p *SingularPoint) compression(r, gain float64) float64 {
	if p.Power == 1 {
		return p.Attraction
	}
	if !p.Degenerate {
		r = math.Pow(p.model.Diffusion*p.H2/(p.Attraction*gain), 1/max(1+p.Power-2*p.Eta, 0.1))
	}
	return p.Attraction * math.Pow(r, p.Power-1)
}

// RelaxationRate is one over the time in which a thin density settles about the point.
func (p *SingularPoint) RelaxationRate() float64 {
	if p.Degenerate || p.Attraction <= 0 {
		return p.driftRate
	}
	return max(p.driftRate, p.compression(0, 1))
}

// Collapse returns the rate at which a density that is g out to the distance r grows about the point, and the time that it
// takes to become infinite. A flat density obeys g′ = (linear + compression·β K g^α)·g.
func (p *SingularPoint) Collapse(r, g float64) (rate, time float64) {
	m, enhancement := p.model, p.Enhancement(r, g)
	compression := p.dim * p.compression(r, 1+enhancement)
	linear := compression
	if p.Eta == 1 {
		linear += 2 * p.dim * m.Diffusion * p.H2 * (1 - m.Convention)
	}
	return linear + compression*enhancement, math.Log1p(linear/(compression*enhancement)) / (m.Alpha * linear)
}

// DiffusionLength is the distance from the point that the noise crosses in the given time; 0 if it is degenerate.
func (p *SingularPoint) DiffusionLength(time float64) float64 {
	if p.Degenerate {
		return 0
	}
	return math.Pow(p.dim*p.model.Diffusion*p.H2*time, 1/(2-2*p.Eta))
}

// WidthExponent is the power of a tolerance with which the cells at the point must shrink to measure blow-up that well.
func (p *SingularPoint) WidthExponent() float64 {
	if alpha := p.model.Alpha; p.Regime == Advective {
		return (1 + alpha) / (alpha*p.dim + 1 - p.Power - p.Kappa)
	}
	return 1 / max(1-p.Eta, 0.1)
}

// InfluenceExponent is the power of the distance with which an error near the point counts farther out. On a critical
// profile it shifts (H² f)^(−α) by a constant.
func (p *SingularPoint) InfluenceExponent() float64 {
	if p.Regime == Diffusive {
		return min(p.balance, 2-2*p.Eta)
	}
	return 2 - 2*p.Eta
}
