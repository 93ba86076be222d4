package equation

import "math"

// Regime is the way in which mass can gather at the centre.
type Regime int

const (
	Bounded   Regime = iota // no condensate forms
	Diffusive               // a condensate sits on a critical profile of finite mass, and can evaporate
	Advective               // the nonlinear drift carries mass into the centre
	Absorbing               // the noise alone does, from the start
)

// Core is the behaviour at the centre, where H² ≈ H2·|y|^(2·Eta) and K ≈ K·|y|^Kappa.
type Core struct {
	Eta, Kappa float64
	H2, K      float64
	Regime     Regime
	Sticky     bool    // no noise reaches across the centre
	Cusp       float64 // the shape is |y|^(−Cusp) there

	nearest  float64 // closer to the centre, H and K are taken to follow these laws
	balance  float64 // on the critical profile (H² f)^(−α) grows like |y|^balance
	singular float64 // and f like |y|^(−singular)
}

// Singular reports whether the centre is a breakpoint whatever the density.
func (c *Core) Singular() bool { return c.Sticky || c.Eta != 0 || c.Kappa != 0 }

// Classify describes an equation whose H² and K are |y|^(2η) and |y|^κ.
func (e *Equation) Classify(eta, kappa float64) {
	e.PowerLaws, e.Core = true, e.coreOf(eta, kappa, 1, 1)
}

func (e *Equation) coreOf(eta, kappa, h2, k float64) Core {
	c := Core{Eta: eta, Kappa: kappa, H2: h2, K: k}
	noisy := e.Diffusion > 0 && h2 > 0
	if c.Sticky = !noisy || eta >= 0.5; !c.Sticky {
		c.Cusp = 2 * eta
	}
	pulled := e.Nonlinear() && k > 0
	if pulled {
		c.balance = 2 + kappa - 2*eta*(1+e.Alpha)
		c.singular = 2*eta + c.balance/e.Alpha
	}
	switch {
	case noisy && eta >= 0.5 && eta < 1:
		c.Regime = Absorbing
	case pulled && e.Alpha > kappa && (c.Sticky || c.balance <= 0):
		c.Regime = Advective
	case pulled && !c.Sticky && c.singular < 1-1e-12:
		c.Regime = Diffusive
	}
	return c
}

// Trails reports whether motion of the centre keeps a condensate from forming. Without noise at the centre, a point
// mass that moves at the speed w leaves the trail K f^α = w/(λβ|y|), which for α ≤ 1 + Kappa holds any mass within any
// distance. That distance can be far below what any mesh resolves.
func (e *Equation) Trails() bool {
	return e.Weight != nil && e.Core.Sticky && e.Core.Regime == Advective && e.Alpha <= 1+e.Core.Kappa
}

// Crowding is β K f^α near the centre, where the density is shape·g at the distance r.
func (e *Equation) Crowding(r, g float64) float64 {
	c := &e.Core
	exponent := e.Alpha * math.Log(g)
	if power := c.Kappa - c.Cusp*e.Alpha; math.Abs(power) > 1e-12 {
		exponent += power * math.Log(r)
	}
	return e.Beta * c.K * math.Exp(exponent)
}

// Collapse returns the rate at which a flat density with the given crowding grows about the centre, and the time that it
// takes to become infinite.
func (e *Equation) Collapse(crowding float64) (rate, time float64) {
	linear := e.Lambda
	if e.Core.Eta == 1 {
		linear += 2 * e.Diffusion * e.Core.H2
	}
	return linear + e.Lambda*crowding, math.Log1p(linear/(e.Lambda*crowding)) / (e.Alpha * linear)
}

// Blur is the distance from the centre that the noise there crosses in the given time; 0 where it vanishes faster.
func (e *Equation) Blur(time float64) float64 {
	if e.Core.Sticky {
		return 0
	}
	return math.Pow(e.Diffusion*e.Core.H2*time, 1/(2-2*e.Core.Eta))
}

// DepthOrder is the power of a tolerance with which the cells at the centre must shrink to measure blow-up that well.
func (e *Equation) DepthOrder() float64 {
	if e.Core.Regime == Advective {
		return (1 + e.Alpha) / (e.Alpha - e.Core.Kappa)
	}
	return 1 / (1 - e.Core.Eta)
}

// CriticalMass is the mass of the critical profile between the centre and the small radius r, where H² and K have the
// given values. It is exact but for a relative term in Φ(r)².
func (e *Equation) CriticalMass(r, h2, k float64) float64 {
	c := &e.Core
	p := 2 - 2*c.Eta
	potential := e.Lambda * r * r / (p * e.Diffusion * h2)
	f := math.Pow(c.balance/(e.Alpha*e.Beta*k*p*potential), 1/e.Alpha)
	correction := min(potential, 1) * p / (c.balance + p) / (1 - c.singular + p)
	return r * f * (1/(1-c.singular) - correction)
}

// TrailMass is the mass within the small radius r, over the shape there, of the profile that has the given g at r and
// carries a constant flux into the centre. That approaches this side at the given speed. If it recedes, a point mass
// leaves behind at least the density whose drift just keeps up.
func (e *Equation) TrailMass(r, g, speed float64) float64 {
	c := &e.Core
	power := (1 + c.Kappa) / (1 + e.Alpha) // f goes like |y|^(−power)
	if c.Regime == Absorbing && (!e.Nonlinear() || c.K == 0 || 2*c.Eta-1 < power) {
		return r * g / (2 - 2*c.Eta)
	}
	atRest, headway := 1/(1-power), speed/(e.Lambda*r*e.Crowding(r, g)+1e-300)
	switch {
	case !c.Sticky || headway < 0 && e.Trails():
		return r * g * atRest
	case headway >= 0:
		return r * g * (1 + (atRest-1)/(1+headway))
	case headway < -1:
		g, headway = math.Pow(-speed/(e.Lambda*r*e.Crowding(r, 1)), 1/e.Alpha), -1
	}
	return r * g * (atRest - headway*(1/(1-(1+c.Kappa)/e.Alpha)-atRest))
}

// KeepsPointMass reports whether a point mass at the centre neither grows nor shrinks.
func (e *Equation) KeepsPointMass() bool {
	return e.Core.Regime == Bounded && e.Core.Sticky && e.Weight == nil
}
