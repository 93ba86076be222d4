package steady

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

// reference is a case of testdata/reference.py, which integrates the closed form with mpmath.
type reference struct {
	Name                string
	Problem             Problem
	V, LogC             float64
	Radius              float64
	Density, MassWithin float64 // at and within Radius of the centre
	LogOffset           *float64
	Sensitivity         float64 // |d ln ν / d ln ρ|
	CriticalMass        float64
	CriticalWithin      []float64 // within 1e-40, 1e-3 and 0.4 of the length at which Φ = 1
}

const promised = 1e-11

func near(t interface{ Errorf(string, ...any) }, what string, got, want, relTol float64) {
	if got != want && !(math.Abs(got-want) <= relTol*math.Abs(want)) {
		t.Errorf("%s = %.17g, want %.17g (relative error %.2g)", what, got, want, got/want-1)
	}
}

func TestAgainstMpmath(t *testing.T) {
	text, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []reference
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatal("no cases:", err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			s, err := Solve(c.Problem)
			if err != nil {
				t.Fatal(err)
			}
			c.checkProfile(t, s)
			c.checkCritical(t, s)
		})
	}
}

func (c reference) checkProfile(t *testing.T, s *State) {
	p := c.Problem
	near(t, "V", s.V, c.V, promised)
	near(t, "mass within", s.MassBetween(p.Center-c.Radius, p.Center+c.Radius), c.MassWithin, promised)
	near(t, "density", max(s.Density(p.Center-c.Radius), s.Density(p.Center+c.Radius)), c.Density, promised)
	near(t, "ln C", s.LogC, c.LogC, promised*max(1, 1/math.Abs(c.LogC)))
	if c.LogOffset == nil {
		return
	}
	// No method can undo the rounding of the mass, which the sensitivity magnifies.
	size := max(1, math.Abs(*c.LogOffset)/700)
	if allowed := max(promised*size, 2e-15*c.Sensitivity); !(math.Abs(s.LogOffset-*c.LogOffset) <= allowed) {
		t.Errorf("ln offset = %.17g, want %v within %.2g", s.LogOffset, *c.LogOffset, allowed)
	}
}

func (c reference) checkCritical(t *testing.T, s *State) {
	p := c.Problem
	if c.CriticalMass == 0 {
		near(t, "1/critical mass", 1/s.CriticalMass, 0, 0)
		return
	}
	near(t, "critical mass", s.CriticalMass, c.CriticalMass, promised/100)
	if (s.Regime == Critical) != (c.LogOffset == nil) {
		t.Errorf("regime is %s", s.Regime)
	}
	width := math.Pow(p.Sigma2*(1-p.Eta)/p.Lambda, 1/(2-2*p.Eta))
	for i, r := range []float64{1e-40, 1e-3, 0.4} {
		got, _ := p.CriticalMassWithin(r * width)
		near(t, "critical mass within", got, c.CriticalWithin[i], promised/10)
	}
}
