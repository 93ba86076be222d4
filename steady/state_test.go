package steady

import (
	"errors"
	"flag"
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"

	"fpsolve/internal/check"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

var paper = Problem{Lambda: 1, Sigma2: 0.25, Alpha: 2.25, Beta: 1, Mass: 12}

func with(change func(*Problem)) Problem {
	p := paper
	change(&p)
	return p
}

func mustSolve(t interface{ Fatal(...any) }, p Problem) *State {
	s, err := Solve(p)
	if err != nil {
		t.Fatal(p, err)
	}
	return s
}

func TestLinearModelsAreGaussian(t *testing.T) {
	for variance, p := range map[float64]Problem{
		0.125:  with(func(p *Problem) { p.Beta = 0 }),
		0.0625: with(func(p *Problem) { p.Alpha = 0 }),
		0.025:  with(func(p *Problem) { p.Alpha, p.Beta = 1e-300, 4 }),
	} {
		s := mustSolve(t, p)
		near(t, "V", s.V, 12*variance, 1e-13)
		near(t, "peak", s.Density(0), 12/math.Sqrt(2*math.Pi*variance), 1e-13)
		near(t, "far tail", s.MassBetween(3, math.Inf(1)), 6*math.Erfc(3/math.Sqrt(2*variance)), 1e-12)
		if math.IsNaN(s.Offset) != (p.Alpha*p.Beta == 0) {
			t.Errorf("offset is %v for %+v", s.Offset, p)
		}
	}
}

func TestSubnormalNoise(t *testing.T) {
	p := with(func(p *Problem) { p.Beta, p.Lambda, p.Sigma2 = 0, 0x1p-1000, 0x1p-1060 })
	near(t, "V", mustSolve(t, p).V, 12*0x1p-61, 1e-12)
}

func TestRegimes(t *testing.T) {
	critical := mustSolve(t, paper).CriticalMass
	for excess, want := range map[float64]Regime{-2e-12: Subcritical, -5e-13: Critical, 5e-13: Critical, 2e-12: Supercritical} {
		s := mustSolve(t, with(func(p *Problem) { p.Mass = critical * (1 + excess) }))
		if s.Regime != want || (s.Condensate > 0) != (want == Supercritical) || math.IsInf(s.LogOffset, -1) == (want == Subcritical) {
			t.Errorf("excess %g: got %+v, want %s", excess, s, want)
		}
	}
}

func TestTypedCriticalExponentHasNoCriticalMass(t *testing.T) {
	for eta, alpha := range map[float64]float64{0: 2, 0.1: 2.25, 0.125: 7.0 / 3, 0.3: 3.5, 0.4: 6, 0.45: 11, 0.49: 51} {
		p := with(func(p *Problem) { p.Alpha, p.Eta = alpha, eta })
		near(t, "critical alpha", p.CriticalAlpha(), alpha, 1e-14)
		if s := mustSolve(t, p); !math.IsInf(s.CriticalMass, 1) {
			t.Errorf("eta %v: critical mass %v", eta, s.CriticalMass)
		}
	}
}

func TestInvalidInputIsNamed(t *testing.T) {
	for name, change := range map[string]func(*Problem){
		"lambda": func(p *Problem) { p.Lambda = -1 },
		"sigma2": func(p *Problem) { p.Sigma2 = 0 },
		"alpha":  func(p *Problem) { p.Alpha = math.NaN() },
		"beta":   func(p *Problem) { p.Beta = math.NaN() },
		"eta":    func(p *Problem) { p.Eta = 0.5 },
		"mass":   func(p *Problem) { p.Mass = math.Inf(1) },
		"domain": func(p *Problem) { p.Domain = [2]float64{1, -1} },
		"center": func(p *Problem) { p.Center, p.Radial = 1, 3 },
	} {
		_, err := Solve(with(change))
		if input, ok := errors.AsType[*check.Error](err); !ok || input.Name != name {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := paper.CriticalMassWithin(-1); err == nil {
		t.Error("a negative radius was accepted")
	}
}

func drawProblem(t *rapid.T) Problem {
	decade := func(name string, low, high float64) float64 {
		return math.Pow(10, rapid.Float64Range(low, high).Draw(t, name))
	}
	p := Problem{Lambda: decade("lambda", -2, 2), Sigma2: decade("sigma2", -6, 2), Mass: decade("mass", -6, 6)}
	p.Eta = rapid.SampledFrom([]float64{0, 0, 0.125, 0.3, 0.499}).Draw(t, "eta")
	p.Beta = rapid.SampledFrom([]float64{0, 1, decade("beta", -6, 6)}).Draw(t, "which beta")
	gap := decade("gap", -14, -1)
	p.Alpha = rapid.SampledFrom([]float64{decade("alpha", -1, 1), decade("odd alpha", -12, 3), 0,
		p.CriticalAlpha(), p.CriticalAlpha() + gap, p.CriticalAlpha() - gap}).Draw(t, "which alpha")
	if rapid.Bool().Draw(t, "walls") {
		p.Domain = [2]float64{-decade("left", -4, 2) * float64(rapid.IntRange(0, 1).Draw(t, "off the wall")), decade("right", -4, 2)}
	}
	return p
}

func TestCellsAndCondensateAddUpToTheMass(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		s := mustSolve(t, p)
		total, edge := s.Condensate, math.Inf(-1)
		for _, next := range []float64{-1, -0.6, -1e-3, 1e-30, 1e-4, 1.5e-4, 0.02, 0.03, 5, math.Inf(1)} {
			total, edge = total+s.MassBetween(edge, next), next
		}
		near(t, "mass", total, p.Mass, 2e-12)
	})
}

// Stretching x by k, with the mass kept, divides g by k^(1−2η).
func TestUnitsDoNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		k := rapid.SampledFrom([]float64{1e-9, 1e-3, 1e3, 1e9}).Draw(t, "stretch")
		q := p
		q.Sigma2 *= math.Pow(k, 2-2*p.Eta)
		q.Beta *= math.Pow(k, (1-2*p.Eta)*p.Alpha)
		q.Domain = [2]float64{k * p.Domain[0], k * p.Domain[1]}
		if p.Alpha*(1-2*p.Eta) > 25 {
			t.Skip("β leaves the range of float64")
		}
		s, stretched := mustSolve(t, p), mustSolve(t, q)
		near(t, "V", stretched.V, k*k*s.V, promised)
		near(t, "1/critical mass", 1/stretched.CriticalMass, 1/s.CriticalMass, promised)
	})
}

func TestNarrowCellKeepsItsDigits(t *testing.T) {
	s := mustSolve(t, paper)
	const width = 0x1p-40
	near(t, "mass", s.MassBetween(-0.5-width, -0.5+width), 2*width*s.Density(0.5), 1e-13)
}

func TestAbsurdNumbersGiveAnErrorOrNoNaN(t *testing.T) {
	extremes := rapid.SampledFrom([]float64{5e-324, 1e-300, 1e-30, 1, 2, 1e30, 1e300, math.MaxFloat64})
	rapid.Check(t, func(t *rapid.T) {
		p := Problem{Lambda: extremes.Draw(t, "lambda"), Sigma2: extremes.Draw(t, "sigma2"), Alpha: extremes.Draw(t, "alpha"),
			Beta: extremes.Draw(t, "beta"), Mass: extremes.Draw(t, "mass"), Eta: rapid.Float64Range(0, 0.4999).Draw(t, "eta")}
		if s, err := Solve(p); err == nil && math.IsNaN(s.V+s.CriticalMass+s.Offset+s.C+s.Density(1)) {
			t.Errorf("%+v", s)
		}
	})
}

func BenchmarkSolve(b *testing.B) {
	p := with(func(p *Problem) { p.Mass = 5 })
	for b.Loop() {
		mustSolve(b, p)
	}
}

func BenchmarkCriticalMassWithin(b *testing.B) {
	for b.Loop() {
		if _, err := paper.CriticalMassWithin(1e-6); err != nil {
			b.Fatal(err)
		}
	}
}

func TestStateNotFromSolveGivesNaN(t *testing.T) {
	for _, s := range []*State{nil, {}} {
		if f, mass := s.Density(1), s.MassBetween(-1, 1); !math.IsNaN(f) || !math.IsNaN(mass) {
			t.Errorf("got %v and %v", f, mass)
		}
	}
}
