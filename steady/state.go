package steady

import (
	"fmt"
	"math"

	"fpsolve/internal/check"
	"fpsolve/internal/nulljson"
	"fpsolve/internal/quadrature"
	"fpsolve/internal/root"
)

// Regime says how the mass compares with the critical mass.
type Regime string

// The regimes. Where there is no critical mass, every mass is subcritical.
const (
	Subcritical   Regime = "subcritical"
	Critical      Regime = "critical" // equal to a relative 1e-12
	Supercritical Regime = "supercritical"
)

const criticalBand = 1e-12

// State is a steady state, as [Solve] returns it. The methods of any other, such as the zero value, return NaN.
type State struct {
	CriticalMass  float64  `json:"critical_mass"` // +Inf where there is none
	CriticalAlpha float64  `json:"critical_alpha"`
	Regime        Regime   `json:"regime"`
	Offset        float64  `json:"offset"`     // ν; NaN when α or β is 0; it can underflow to 0
	LogOffset     float64  `json:"log_offset"` // ln ν, which does not underflow; −Inf for the critical profile
	C             float64  `json:"C"`          // β^(−1/α) e^(−ν), or the factor of the profile when α or β is 0
	LogC          float64  `json:"log_C"`      // ln C; C itself leaves the range of float64 for small α
	Condensate    float64  `json:"condensate"`
	V             float64  `json:"V"`           // ∫ (x−c)² f
	FreeEnergy    float64  `json:"free_energy"` // the least that any density of this mass has
	Warnings      []string `json:"-"`

	profile profile
}

// MarshalJSON writes null for a number that is infinite or undefined.
func (s State) MarshalJSON() ([]byte, error) { return nulljson.Marshal(s) }

// Solve returns the steady state of p.
func Solve(p Problem) (*State, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	critical, err := p.CriticalMassWithin(math.Inf(1))
	if err != nil {
		return nil, err
	}
	s := &State{CriticalMass: critical, CriticalAlpha: p.CriticalAlpha(), Regime: Critical}
	logPeak := math.Inf(1)
	switch {
	case p.Mass > critical*(1+criticalBand):
		s.Regime, s.Condensate = Supercritical, p.Mass-critical
	case p.Mass < critical*(1-criticalBand):
		s.Regime = Subcritical
		if logPeak, err = fitPeak(p); err != nil {
			return nil, err
		}
	}
	s.profile = newProfile(p, logPeak)
	s.LogOffset, s.LogC = s.profile.constants()
	s.Offset, s.C = math.Exp(s.LogOffset), math.Exp(s.LogC)
	logV := s.profile.logMomentWithin(secondMoment, math.Inf(1))
	s.V, s.FreeEnergy = math.Exp(logV), s.profile.freeEnergy(s.LogC)
	s.warnOutOfRange("the offset", s.LogOffset)
	s.warnOutOfRange("C", s.LogC)
	s.warnOutOfRange("V", logV)
	return s, nil
}

// fitPeak returns the ln g(0) at which the profile has the mass of p.
func fitPeak(p Problem) (float64, error) {
	logMass := log(p.Mass)
	surplus := func(logPeak float64) float64 {
		f := newProfile(p, logPeak)
		if math.IsInf(f.logEps, 0) {
			return math.NaN()
		}
		return f.logMomentWithin(massMoment, math.Inf(1)) - logMass
	}
	if p.Alpha == 0 || p.Beta == 0 { // the equation is linear
		return -surplus(0), nil
	}
	logPeak, err := root.FindIncreasing(surplus, 0, 2, 1e-15/max(1, p.Alpha))
	if err != nil {
		return 0, fmt.Errorf("the offset for mass %v is beyond the range of float64 even as a logarithm: %w", p.Mass, err)
	}
	return logPeak, nil
}

func (s *State) warnOutOfRange(name string, logValue float64) {
	const logSmallestNormal = -708
	if check.IsFinite(logValue) && (logValue < logSmallestNormal || math.IsInf(math.Exp(logValue), 1)) {
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s is exp(%.12g), beyond the range of float64", name, logValue))
	}
}

func (s *State) solved() bool { return s != nil && s.profile.Lambda > 0 }

// Density returns f(x), the condensate left out. It is 0 beyond the walls, and +Inf at the centre for η > 0 and for
// the critical profile.
func (s *State) Density(x float64) float64 {
	if !s.solved() {
		return math.NaN()
	}
	if left, right := s.profile.walls(); x < left || x > right || math.IsInf(x, 0) {
		return 0
	}
	return s.profile.at(math.Abs(x - s.profile.Center))
}

// MassBetween returns the integral of [State.Density] over [a, b], which is 0 unless a < b. The ends may be infinite.
func (s *State) MassBetween(a, b float64) float64 {
	if !s.solved() {
		return math.NaN()
	}
	f := &s.profile
	left, right := f.walls()
	a, b = max(a, left), min(b, right)
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	if a >= b {
		return 0
	}
	near, far := math.Abs(a-f.Center), math.Abs(b-f.Center)
	near, far = min(near, far), max(near, far)
	switch {
	case a < f.Center && f.Center < b:
		return math.Exp(f.logMoment(massMoment, 0, near)) + math.Exp(f.logMoment(massMoment, 0, far))
	case far < 2*near: // the logarithms of such close ends would lose the width's digits
		mass, _ := quadrature.Integrate(func(d float64) float64 { return f.at(near + d) }, 0, b-a, quadratureTol)
		return mass
	}
	return math.Exp(f.logMoment(massMoment, near, far))
}
