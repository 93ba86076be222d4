package steady

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"fpsolve/internal/quadrature"
)

// A Gaussian of mass ρ and variance v has ∫ f (ln f − 1) + Φ f = ρ (ln(ρ/√(2πv)) − 1).
func TestFreeEnergyOfTheLinearEquation(t *testing.T) {
	for variance, p := range map[float64]Problem{
		0.125:  with(func(p *Problem) { p.Beta = 0 }),
		0.0625: with(func(p *Problem) { p.Alpha = 0 }),
	} {
		if got, want := mustSolve(t, p).FreeEnergy, p.Mass*(math.Log(p.Mass/math.Sqrt(2*math.Pi*variance))-1); math.Abs(got/want-1) > 1e-11 {
			t.Errorf("%+v: got %v, want %v", p, got, want)
		}
	}
}

// The free energy is 0 without mass, and grows at the rate ln C. Beyond the critical mass that rate is constant.
func TestFreeEnergyIsTheIntegralOfThePotential(t *testing.T) {
	for _, p := range []Problem{
		{Lambda: 1, Sigma2: 0.25, Alpha: 3, Beta: 2, Mass: 5},
		{Lambda: 1, Sigma2: 2, Alpha: 4, Beta: 0.5, Eta: 0.2, Mass: 9, Domain: [2]float64{-0.5, 1}},
		{Lambda: 2, Sigma2: 1, Alpha: 0.5, Beta: 1, Eta: 0.1, Mass: 3, Domain: [2]float64{0, 1}},
	} {
		s := mustSolve(t, p)
		spread := p.Mass - s.Condensate
		want, _ := quadrature.Integrate(func(u float64) float64 {
			lighter := p
			lighter.Mass = spread * math.Pow(u, 6) // which smooths the logarithm at 0
			return mustSolve(t, lighter).LogC * 6 * lighter.Mass / u
		}, 0, 1, 1e-10)
		if want += s.Condensate * s.LogC; math.Abs(s.FreeEnergy/want-1) > 1e-10 {
			t.Errorf("%+v: got %v, want %v", p, s.FreeEnergy, want)
		}
	}
}

func TestStateIsJSON(t *testing.T) {
	text, err := json.Marshal(mustSolve(t, with(func(p *Problem) { p.Beta = 0 })))
	if err != nil || !strings.Contains(string(text), `"critical_mass":null`) {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestCellsHoldTheMass(t *testing.T) {
	s := mustSolve(t, paper)
	edges, f := s.Cells()
	mass := s.Condensate
	for i := range f {
		mass += f[i] * (edges[i+1] - edges[i])
	}
	if math.Abs(mass/paper.Mass-1) > 1e-10 {
		t.Errorf("the mass is %v", mass)
	}
}
