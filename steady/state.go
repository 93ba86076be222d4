package steady

import (
	"fmt"
	"math"

	"fpsolve/grid"
	"fpsolve/internal/check"
	"fpsolve/internal/logs"
	"fpsolve/internal/nulljson"
	"fpsolve/internal/root"
	"fpsolve/steady/internal/landscape"
)

// Regime says how the mass compares with the critical mass.
type Regime string

// The regimes. Where there is no critical mass, every mass is subcritical.
const (
	Subcritical   Regime = "subcritical"
	Critical      Regime = "critical" // equal to a relative 1e-12
	Supercritical Regime = "supercritical"
)

const (
	criticalBand = landscape.CriticalBand
	accuracy     = 1e-11
)

// State is a steady state, as [Solve] returns it. The methods of any other, such as the zero value, return NaN.
type State struct {
	CriticalMass  float64  `json:"critical_mass"` // +Inf where there is none
	CriticalAlpha float64  `json:"critical_alpha"`
	Regime        Regime   `json:"regime"`
	Offset        float64  `json:"offset"`     // ν; NaN when α or β is 0 or K/H^(2α) varies; it can underflow to 0
	LogOffset     float64  `json:"log_offset"` // ln ν, which does not underflow; −Inf for the critical profile
	C             float64  `json:"C"`          // |β|^(−1/α) e^(−ν), or the factor of the profile when α or β is 0
	LogC          float64  `json:"log_C"`      // ln C; C itself leaves the range of float64 for small α
	Condensate    float64  `json:"condensate"`
	V             float64  `json:"V"`           // ∫ (x−c)² f
	FreeEnergy    float64  `json:"free_energy"` // the least that any density of this mass has; NaN outside the closed form
	Warnings      []string `json:"-"`

	// Condensates are the parts of Condensate. Wells that are equally deep can share it in any way; here they do so evenly.
	Condensates []grid.PointMass `json:"-"`
	// RelativeError is 1e-11, or more where the terms cannot be told from their rounding beside a singular point.
	RelativeError float64 `json:"-"`

	problem Problem
	profile interface {
		At(x float64) float64
		LogBetween(a, b float64) float64
		Edges() []float64
	}
}

// MarshalJSON writes null for a number that is infinite or undefined.
func (s State) MarshalJSON() ([]byte, error) { return nulljson.Marshal(s) }

// Solve returns the steady state of p.
func Solve(p Problem) (*State, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	s := &State{problem: p, RelativeError: accuracy}
	solve := s.solveGeneral
	if p.closed() {
		solve = s.solveClosed
	}
	logV, err := solve()
	if err != nil {
		return nil, err
	}
	s.V, s.C = math.Exp(logV), math.Exp(s.LogC)
	s.warnOutOfRange("the offset", s.LogOffset)
	s.warnOutOfRange("C", s.LogC)
	s.warnOutOfRange("V", logV)
	return s, nil
}

// classify compares the mass with the critical one, and shares any surplus among the sinks.
func (s *State) classify(critical float64, sinks ...float64) {
	s.CriticalMass, s.Regime = critical, Critical
	switch mass := s.problem.Mass; {
	case mass > critical*(1+criticalBand):
		s.Regime, s.Condensate = Supercritical, mass-critical
		for _, x := range sinks {
			s.Condensates = append(s.Condensates, grid.PointMass{X: x, Mass: s.Condensate / float64(len(sinks))})
		}
	case mass < critical*(1-criticalBand):
		s.Regime = Subcritical
	}
}

func (s *State) solveClosed() (logV float64, err error) {
	p := s.problem
	critical, err := p.CriticalMassWithin(math.Inf(1))
	if err != nil {
		return 0, err
	}
	logPeak := math.Inf(1)
	if s.classify(critical, p.Center); s.Regime == Subcritical {
		if logPeak, err = fitPeak(p); err != nil {
			return 0, err
		}
	}
	f := newProfile(p, logPeak)
	s.LogOffset, s.LogC = f.constants()
	s.profile, s.CriticalAlpha, s.Offset, s.FreeEnergy = &f, p.CriticalAlpha(), math.Exp(s.LogOffset), f.freeEnergy(s.LogC)
	return f.logMomentWithin(secondMoment, math.Inf(1)), nil
}

// fitPeak returns the ln g(0) at which the profile has the mass of p.
func fitPeak(p Problem) (float64, error) {
	logMass := logs.Of(p.Mass)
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

func (s *State) solved() bool { return s != nil && s.profile != nil }

// Density returns f(x), the condensate left out. It is 0 beyond the walls, and can be +Inf at a condensate's
// place and where H vanishes.
func (s *State) Density(x float64) float64 {
	if !s.solved() {
		return math.NaN()
	}
	if left, right := s.problem.walls(); x < left || x > right || math.IsInf(x, 0) {
		return 0
	}
	return s.profile.At(x)
}

// MassBetween returns the mass in [a, b], or between those radii, the condensate left out. It is 0 unless a < b.
// The ends may be infinite.
func (s *State) MassBetween(a, b float64) float64 {
	if !s.solved() {
		return math.NaN()
	}
	left, right := s.problem.walls()
	a, b = max(a, left), min(b, right)
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	if a >= b {
		return 0
	}
	return math.Exp(s.profile.LogBetween(a, b))
}
