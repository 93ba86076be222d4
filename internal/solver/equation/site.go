package equation

import (
	"math"
	"slices"

	"fpsolve/grid"
)

// Regime is the way in which mass can gather at a site.
type Regime int

const (
	Bounded   Regime = iota // no condensate forms
	Diffusive               // a condensate sits on a critical profile of finite mass, and can evaporate
	Advective               // the nonlinear drift carries mass in
	Absorbing               // the noise alone does, from the start
	Arriving                // the linear drift does, since it does not slow down in time and no noise opposes it
)

// Site is a point near which, at the distance r, H² ≈ H2·r^(2·Eta), K ≈ K·r^Kappa and the drift toward it is Pull·r^Power.
type Site struct {
	At                float64 // its distance from the centre
	Eta, Kappa, Power float64
	H2, K, Pull       float64
	Regime            Regime
	Sticky            bool    // no noise reaches across it
	Arrival           float64 // the time at which mass first gets there, where that is known; otherwise NaN
	Cusp              float64 // the shape is r^(−Cusp) there

	of       *Equation
	dim      float64 // that of a small ball about it
	balance  float64 // on the critical profile (H² f)^(−α) grows like r^balance, for Itô's noise
	singular float64 // and f like r^(−singular)

	nearest, nearestPull float64 // closer than this, H and K, and the drift, are taken to follow their laws
}

// Singular reports whether the site is a breakpoint whatever the density.
func (s *Site) Singular() bool { return s.Sticky || s.Eta != 0 || s.Kappa != 0 }

// Classify describes an equation whose drift is −λy, and whose H² and K are |y|^(2η) and |y|^κ.
func (e *Equation) Classify(eta, kappa float64) {
	e.PowerLaws, e.Rate = true, e.Lambda
	e.Core = e.siteOf(0, law{2 * eta, 1}, law{kappa, 1}, law{1, e.Lambda})
	e.Sites = []*Site{&e.Core}
}

func (e *Equation) siteOf(at float64, h2, k, pull law) Site {
	s := Site{At: at, Eta: h2.power / 2, Kappa: k.power, Power: pull.power, H2: h2.factor, K: k.factor, Pull: pull.factor, Arrival: math.NaN(), of: e, dim: 1}
	if e.Radial > 0 && e.Center+at == 0 {
		s.dim = float64(e.Radial)
	}
	noisy, cusp := e.Diffusion > 0 && s.H2 > 0, h2.power*(1-e.Anticipation)
	if s.Sticky = !noisy || s.Eta >= 1 || cusp >= s.dim; !s.Sticky {
		s.Cusp = cusp
	}
	pulled := e.Crowds() && s.K > 0 && s.Pull > 0
	if pulled {
		s.balance = 1 + s.Power + s.Kappa - h2.power - cusp*e.Alpha
		s.singular = cusp + s.balance/e.Alpha
	}
	switch {
	case noisy && s.Sticky && s.Eta < 1 && (s.Pull == 0 || s.Power > h2.power-1):
		s.Regime = Absorbing
	case s.Sticky && s.Pull > 0 && s.Power < 1:
		s.Regime = Arriving
	case pulled && e.Alpha*s.dim > s.Kappa+s.Power-1 && (s.Sticky || s.balance <= 0):
		s.Regime = Advective
	case pulled && !s.Sticky && s.singular < s.dim-1e-12:
		s.Regime = Diffusive
	}
	return s
}

// Singular reports whether a site is.
func (e *Equation) Singular() bool { return slices.ContainsFunc(e.Sites, (*Site).Singular) }

// Condenses reports whether a site can hold a condensate.
func (e *Equation) Condenses() bool {
	return slices.ContainsFunc(e.Sites, func(s *Site) bool { return s.Regime != Bounded })
}

// Trails reports whether motion of the centre keeps a condensate from forming. Without noise at the centre, a point
// mass that moves at the speed w leaves the trail K f^α = w/(λβ|y|), which for α ≤ 1 + Kappa holds any mass within any
// distance. That distance can be far below what any mesh resolves.
func (e *Equation) Trails() bool {
	return e.Moves() && e.Core.Sticky && e.Core.Regime == Advective && e.Alpha <= e.Core.Power+e.Core.Kappa
}

// PointMass is the part of the initial data that lies on the site.
func (s *Site) PointMass() (mass float64) {
	e := s.of
	for _, atom := range e.Initial.PointMasses() {
		if e.coincide(atom.X, e.Center+s.At) {
			mass += e.Mass * atom.Mass
		}
	}
	return mass
}

// KeepsPointMass reports whether a point mass at the site neither grows nor shrinks.
func (s *Site) KeepsPointMass() bool {
	return s.Regime == Bounded && s.Sticky && (s.Pull == 0 || s.Power >= 1) && !s.of.Moves() && !s.of.Wanders
}

// Crowding is β K f^α near the site, where the density is shape·g at the distance r.
func (s *Site) Crowding(r, g float64) float64 {
	exponent := s.of.Alpha * math.Log(g)
	if power := s.Kappa - s.Cusp*s.of.Alpha; math.Abs(power) > 1e-12 {
		exponent += power * math.Log(r)
	}
	return s.of.Beta * s.K * math.Exp(exponent)
}

// squeeze is the drift over the distance. Unless the two are in proportion, that distance is where the noise balances
// the drift times the given gain, or r if there is no noise.
func (s *Site) squeeze(r, gain float64) float64 {
	if s.Power == 1 {
		return s.Pull
	}
	if !s.Sticky {
		r = math.Pow(s.of.Diffusion*s.H2/(s.Pull*gain), 1/max(1+s.Power-2*s.Eta, 0.1))
	}
	return s.Pull * math.Pow(r, s.Power-1)
}

// Rate is one over the time in which a thin density settles about the site.
func (s *Site) Rate() float64 {
	if s.Sticky || s.Pull <= 0 {
		return s.of.Rate
	}
	return max(s.of.Rate, s.squeeze(0, 1))
}

// Collapse returns the rate at which a density that is g out to the distance r grows about the site, and the time that it
// takes to become infinite.
func (s *Site) Collapse(r, g float64) (rate, time float64) {
	e, crowding := s.of, s.Crowding(r, g)
	squeeze := s.dim * s.squeeze(r, 1+crowding)
	linear := squeeze
	if s.Eta == 1 {
		linear += 2 * s.dim * e.Diffusion * s.H2 * (1 - e.Anticipation)
	}
	return linear + squeeze*crowding, math.Log1p(linear/(squeeze*crowding)) / (e.Alpha * linear)
}

// Blur is the distance from the site that the noise there crosses in the given time; 0 where it vanishes faster.
func (s *Site) Blur(time float64) float64 {
	if s.Sticky {
		return 0
	}
	return math.Pow(s.dim*s.of.Diffusion*s.H2*time, 1/(2-2*s.Eta))
}

// DepthOrder is the power of a tolerance with which the cells at the site must shrink to measure blow-up that well.
func (s *Site) DepthOrder() float64 {
	if s.Regime == Advective {
		return (1 + s.of.Alpha) / (s.of.Alpha*s.dim + 1 - s.Power - s.Kappa)
	}
	return 1 / max(1-s.Eta, 0.1)
}

// Influence is the power of the distance with which an error near the site counts farther out. On a critical profile it
// shifts (H² f)^(−α) by a constant.
func (s *Site) Influence() float64 {
	if s.Regime == Diffusive {
		return min(s.balance, 2-2*s.Eta)
	}
	return 2 - 2*s.Eta
}

// Probe is the share of a small radius at which the coefficients stand best for the whole ball: their variation then
// changes its critical mass only in second order.
func (s *Site) Probe() float64 {
	return s.balance / (s.balance + 1) * (s.dim - s.singular) / (s.dim - s.singular + 1)
}

// Extend follows the site's laws from a point to one that is so many times as far away.
func (s *Site) Extend(l Local, times float64) Local {
	return Local{l.H2 * math.Pow(times, 2*s.Eta), l.K * math.Pow(times, s.Kappa), l.Pull * math.Pow(times, s.Power)}
}

// CriticalMass is the mass of the critical profile on one side of the site, out to the small radius r. There the
// equation is l, with its pull toward the site. It is exact but for a relative term in Φ(r)², and +Inf without a pull.
func (s *Site) CriticalMass(r float64, l Local) float64 {
	if !(l.Pull > 0) {
		return math.Inf(1)
	}
	e, p := s.of, 1+s.Power-2*s.Eta
	potential := l.Pull * r / (p * e.Diffusion * l.H2)
	f := math.Pow(s.balance/(e.Alpha*e.Beta*l.K*p*potential), 1/e.Alpha)
	correction := min(potential, 1) * p / (s.balance + p) / (s.dim - s.singular + p)
	return s.area(r) * r * f * (1/(s.dim-s.singular) - correction)
}

// CriticalShare is the part of the critical profile's mass in a small ball that lies within a share of its radius.
func (s *Site) CriticalShare(share float64) float64 { return math.Pow(share, s.dim-s.singular) }

// area is that of the surface at the small distance r, on one side.
func (s *Site) area(r float64) float64 {
	if s.dim == 1 {
		r = s.of.Center + s.At
	}
	return grid.Sphere(s.of.Radial, r)
}

// TrailMass is the mass within the small radius r, over the shape there, of the profile that has the given g at r and
// carries a constant flux into the site. That approaches this side at the given speed. If it recedes, a point mass
// leaves behind at least the density whose drift just keeps up.
func (s *Site) TrailMass(r, g, speed float64) float64 {
	e, ball := s.of, s.area(r)*r
	power := (s.dim - 1 + s.Power + s.Kappa) / (1 + e.Alpha) // f goes like r^(−power)
	switch linear := !e.Crowds() || s.K == 0; {
	case s.Regime == Absorbing && (linear || 2*s.Eta-1 < power):
		return ball * g / (2 - 2*s.Eta)
	case s.Regime == Arriving && (linear || s.dim-1+s.Power < power):
		return ball * g / (1 - s.Power)
	}
	atRest, keepsUp := 1/(s.dim-power), s.Pull*math.Pow(r, s.Power)
	headway := speed / (keepsUp*s.Crowding(r, g) + 1e-300)
	switch {
	case !s.Sticky || speed == 0 || headway < 0 && e.Trails():
		return ball * g * atRest
	case headway >= 0:
		return ball * g * (1 + (atRest-1)/(1+headway))
	case headway < -1:
		g, headway = math.Pow(-speed/(keepsUp*s.Crowding(r, 1)), 1/e.Alpha), -1
	}
	return ball * g * (atRest - headway*(1/(1-(s.Power+s.Kappa)/e.Alpha)-atRest))
}
