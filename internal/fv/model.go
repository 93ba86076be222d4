package fv

import (
	"math"

	"fpsolve/grid"
)

// Model is one equation with its initial data, already validated.
type Model struct {
	Lambda, Diffusion, Alpha, Beta float64 // Diffusion is σ²/2
	Coefficients                   func(h2, k, x, y []float64) error
	Core                           Core
	PowerLaws                      bool // H² and K are those of Core everywhere
	HasFreeEnergy                  bool

	Mass        float64
	Left, Right float64
	Initial     *grid.Measure
	Final       float64

	Center      float64    // the fixed centre, or the consensus point at time 0
	FirstCenter float64    // a moving centre at time 0, which differs from Center if it leaps from there at once
	Weight      *Weighting // nil for a fixed centre
	Minimizer   float64
	Spread      float64 // the scale of positions
}

func (m *Model) nonlinear() bool { return m.Beta > 0 && m.Alpha > 0 }

// Trails reports whether any motion of the centre keeps a condensate from forming. Without noise at the centre, a point
// mass that moves at the speed w leaves the trail K f^α = w/(λβ|y|), which for α ≤ 1 + Kappa holds any mass within any
// distance.
func (m *Model) Trails() bool {
	return m.Weight != nil && m.Core.Sticky && m.Core.Regime == Advective && m.Alpha <= 1+m.Core.Kappa
}

// coefficientsAt returns H² and K at the distance y from the initial centre, or zeros where they are invalid.
func (m *Model) coefficientsAt(y float64) (h2, k float64) {
	v := []float64{0, 0, min(max(m.Center+y, m.Left), m.Right), y}
	if m.Coefficients(v[0:1], v[1:2], v[2:3], v[3:4]) != nil {
		return 0, 0
	}
	return v[0], v[1]
}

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
	Power      float64 // the mass within r exceeds its limit by a term in r^Power

	Sticky      bool    // no noise reaches across the centre
	stickyPower float64 // the power of |y| with which it vanishes there
	balance     float64 // on the critical profile (H² f)^(−α) grows like |y|^balance
	singular    float64 // and f like |y|^(−singular)
}

// Classify sets m.Core from the power laws of H² and K at the centre.
func (m *Model) Classify(eta, kappa, h2, k float64) {
	c := Core{Eta: eta, Kappa: kappa, H2: h2, K: k, Power: 2 - 2*eta}
	noisy := m.Diffusion > 0 && h2 > 0
	c.Sticky = !noisy || eta >= 0.5
	if c.stickyPower = 2; noisy {
		c.stickyPower = min(2*eta, 2)
	}
	pulled := m.nonlinear() && k > 0
	carried := (m.Alpha - kappa) / (1 + m.Alpha) // the power on a profile of constant nonlinear flux
	if pulled {
		c.balance = 2 + kappa - 2*eta*(1+m.Alpha)
		c.singular = 2*eta + c.balance/m.Alpha
	}
	switch {
	case noisy && eta >= 0.5 && eta < 1:
		c.Regime = Absorbing
		if pulled && carried > 0 {
			c.Power = min(c.Power, carried)
		}
	case pulled && carried > 0 && (c.Sticky || c.balance <= 0):
		c.Regime, c.Power = Advective, carried
	case pulled && !c.Sticky && c.singular < 1-1e-12:
		c.Regime = Diffusive
	}
	m.Core = c
}

// ClassifyBySampling measures the power laws of H² and K close to the centre, on the side with more room, unless
// the other decides. The drift can fill a condensate from one side, but one that the noise crosses needs both.
func (m *Model) ClassifyBySampling() {
	wide, narrow := m.Right-m.Center, m.Left-m.Center
	if -narrow > wide {
		wide, narrow = narrow, wide
	}
	m.classifySide(wide)
	if math.Abs(narrow) < 1e-6*math.Abs(wide) {
		return
	}
	first := m.Core
	m.classifySide(narrow)
	drains := first.Regime == Diffusive && m.Core.Regime == Bounded && !m.Core.Sticky
	fills := first.Regime == Bounded && (m.Core.Regime == Advective || m.Core.Regime == Absorbing)
	if !drains && !fills {
		m.Core = first
	}
}

func (m *Model) classifySide(room float64) {
	const ratio = 16
	near := room * 0x1p-28
	h2Near, kNear := m.coefficientsAt(near)
	h2Far, kFar := m.coefficientsAt(ratio * near)
	powerLaw := func(atNear, atFar float64) (exponent, factor float64) {
		if atNear == 0 || atFar == 0 {
			return 0, 0
		}
		exponent = math.Log(atFar/atNear) / math.Log(ratio)
		if simple := math.Round(exponent*240) / 240; math.Abs(exponent-simple) < 2e-6 {
			exponent = simple // the smooth factors shift the measured power by about this much
		}
		return exponent, atNear / math.Pow(math.Abs(near), exponent)
	}
	twoEta, h2 := powerLaw(h2Near, h2Far)
	kappa, k := powerLaw(kNear, kFar)
	m.Classify(twoEta/2, kappa, h2, k)
}

// criticalMass is the mass of the critical profile between the centre and the small radius r, where H² and K have the
// given values. It is exact but for a relative term in Φ(r)².
func (m *Model) criticalMass(r, h2, k float64) float64 {
	c := m.Core
	p := 2 - 2*c.Eta
	potential := m.Lambda * r * r / (p * m.Diffusion * h2)
	f := math.Pow(c.balance/(m.Alpha*m.Beta*k*p*potential), 1/m.Alpha)
	correction := min(potential, 1) * p / (c.balance + p) / (1 - c.singular + p)
	return r * f * (1/(1-c.singular) - correction)
}

// collapsingDensity is the density that the nonlinear drift alone takes to infinity in the given time.
func (m *Model) collapsingDensity(time, k float64) float64 {
	return math.Pow(m.Alpha*m.Lambda*m.Beta*k*time, -1/m.Alpha)
}

// steadyWidth is the distance at which the linear drift and the noise balance; 0 where the noise vanishes faster.
func (m *Model) steadyWidth() float64 {
	if m.Core.Sticky {
		return 0
	}
	lambda := m.Lambda
	if m.Alpha == 0 && m.Core.Kappa == 0 {
		lambda *= 1 + m.Beta*m.Core.K
	}
	return math.Pow(m.Diffusion*m.Core.H2/lambda, 1/(2-2*m.Core.Eta))
}
