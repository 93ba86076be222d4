package steady_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"fpsolve/grid"
	"fpsolve/internal/formula"
	"fpsolve/internal/quadrature"
	"fpsolve/steady"
)

// terms compiles a drift, H and K; "" is none.
func terms(t testing.TB, noise steady.Noise, texts ...string) *steady.Terms {
	var f [3]func(dst, x, y []float64)
	for i, text := range texts {
		if text != "" {
			var err error
			if f[i], _, err = formula.OfXYOrT("term", text); err != nil {
				t.Fatal(err)
			}
		}
	}
	return &steady.Terms{Drift: f[0], H: f[1], K: f[2], Noise: noise}
}

func solved(t testing.TB, p steady.Problem) *steady.State {
	t.Helper()
	s, err := steady.Solve(p)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return s
}

func agree(t *testing.T, what string, got, want float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= 1e-11*math.Abs(want)) {
		t.Errorf("%s is %.15g, want %.15g", what, got, want)
	}
}

// Bose–Einstein's integrals are zeta functions in every dimension.
func TestRadialCriticalProfile(t *testing.T) {
	for _, d := range []int{3, 4, 10, 37, 100} {
		n := float64(d)
		s := solved(t, steady.Problem{Lambda: 1, Sigma2: 2, Alpha: 1, Beta: 1, Mass: 1e50, Radial: d})
		agree(t, "the critical mass", s.CriticalMass, math.Pow(2*math.Pi, n/2)*mathext.Zeta(n/2, 1))
		agree(t, "V", s.V, n*math.Pow(2*math.Pi, n/2)*mathext.Zeta(n/2+1, 1))
		agree(t, "the free energy", s.FreeEnergy, -s.V/n) // minus the pressure's integral
	}
}

// In the plane the mass is −2πD ln(1 − e^(−ν)) for bosons, and 2πD ln(1 + e^(−ν)) for fermions.
func TestPlane(t *testing.T) {
	for _, mass := range []float64{1e-3, 1, 50, 3000, 1e6} {
		p := steady.Problem{Lambda: 1, Sigma2: 2, Alpha: 1, Beta: -1, Mass: mass, Radial: 2}
		k := mass / (2 * math.Pi)
		agree(t, "the fermions' offset", solved(t, p).Offset, -k-math.Log(-math.Expm1(-k)))
		if p.Beta = 1; mass > 1000 {
			agree(t, "the bosons' ln ν", solved(t, p).LogOffset, -k)
		} else {
			agree(t, "the bosons' offset", solved(t, p).Offset, -math.Log1p(-math.Exp(-k)))
		}
	}
}

// The quadrature knows nothing of the closed form, and sees its sink only through rounded values of x.
func TestTermsAgreeWithTheClosedForm(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 80 {
		p := steady.Problem{
			Lambda: math.Exp(random.NormFloat64()), Sigma2: math.Exp(2 * random.NormFloat64()), Beta: math.Exp(random.NormFloat64()),
			Eta: float64(random.IntN(2)) * 0.45 * random.Float64(), Radial: []int{0, 0, 2, 3, 20, 100}[i%6],
		}
		p.Alpha = p.CriticalAlpha() * []float64{0.6, 1.05, 1.5, 4}[random.IntN(4)]
		if p.Radial == 0 {
			p.Center = random.NormFloat64()
		}
		if random.IntN(2) == 0 {
			p.Domain = [2]float64{p.Center - float64(1-min(p.Radial, 1))*random.Float64(), p.Center + 3*random.Float64()}
		}
		if p.Mass = math.Exp(2 * random.NormFloat64()); p.HasCriticalMass() {
			p.Mass = solved(t, p).CriticalMass * []float64{0.01, 0.9, 2}[random.IntN(3)]
		}
		want, general := solved(t, p), p
		general.Terms = &steady.Terms{Drift: func(dst, x, _ []float64) {
			for i := range dst {
				dst[i] = p.Lambda*p.Center - p.Lambda*x[i]
			}
		}}
		got, x := solved(t, general), p.Center+0.3*min(math.Sqrt(want.V/min(p.Mass, want.CriticalMass)), 1)
		agree(t, "the critical mass", got.CriticalMass, want.CriticalMass)
		agree(t, "V", got.V, want.V)
		agree(t, "α_c", got.CriticalAlpha, want.CriticalAlpha)
		agree(t, "the mass near the centre", got.MassBetween(p.Center, x), want.MassBetween(p.Center, x))
		agree(t, "f", got.Density(x), want.Density(x))
		if t.Failed() {
			t.Fatalf("in case %d, %+v", i, p)
		}
	}
}

// With Φ = |x − x₀|/D each side of the sink holds (D/α) π/sin(π/α).
func TestSinkAtAJumpOrAWall(t *testing.T) {
	for _, alpha := range []float64{1.01, 1.5, 4} {
		side := 0.125 / alpha * math.Pi / math.Sin(math.Pi/alpha)
		p := steady.Problem{Sigma2: 0.25, Alpha: alpha, Beta: 1, Mass: 100, Terms: terms(t, steady.Ito, "x < sqrt(2) ? 1 : -1")}
		s := solved(t, p)
		agree(t, "the critical mass at a jump", s.CriticalMass, 2*side)
		agree(t, "its place", s.Condensates[0].X, math.Sqrt2)
		agree(t, "α_c", s.CriticalAlpha, 1)
		p.Terms, p.Domain = terms(t, steady.Ito, "1"), [2]float64{-20, 0.7}
		s = solved(t, p)
		agree(t, "the critical mass at a wall", s.CriticalMass, side)
		agree(t, "its place", s.Condensates[0].X, 0.7)
	}
}

func TestLinearStates(t *testing.T) {
	for _, c := range []struct {
		name   string
		terms  *steady.Terms
		sigma2 float64
		domain [2]float64
		v      float64
	}{
		{"Cox–Ingersoll–Ross", terms(t, steady.Ito, "1-x", "sqrt(x)"), 0.5, [2]float64{0, 40}, 1.25},
		{"the same, singular at the wall", terms(t, steady.Ito, "1-x", "sqrt(x)"), 40, [2]float64{0, 2000}, 21},
		{"the same, Stratonovich", terms(t, steady.Stratonovich, "1-x", "sqrt(x)"), 0.5, [2]float64{0, 40}, 1.125 * 1.375},
		{"the same, Fick", terms(t, steady.Fick, "1-x", "sqrt(x)"), 0.5, [2]float64{0, 40}, 1.25 * 1.5},
		{"a beta density", terms(t, steady.Ito, "0.5-x", "sqrt(1-x^2)"), 6, [2]float64{-1, 1}, (0.5 + 6) / 8},
		{"wealth", terms(t, steady.Ito, "1-x", "x"), 0.25, [2]float64{0, 1e4}, 8.0 / 7},
		{"Student", terms(t, steady.Ito, "-x", "sqrt(1+x^2)"), 1, [2]float64{}, 1},
		{"Cauchy-like", terms(t, steady.Ito, "0", "sqrt(1+x^2)"), 1, [2]float64{}, math.Inf(1)},
		{"a jump of H", terms(t, steady.Ito, "0", "x < 1/3 ? 1 : 2"), 1, [2]float64{0, 1}, (1.0/81 + 26.0/324) * 2},
		{"little noise, far away", terms(t, steady.Ito, "100-x"), 1e-8, [2]float64{}, 1e4 + 5e-9},
		{"a flat well", terms(t, steady.Ito, "-x^21"), 1.0 / 11, [2]float64{-3, 5}, math.Gamma(3.0/22) / math.Gamma(1.0/22)},
		{"no drift", nil, 1, [2]float64{-1, 2}, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := solved(t, steady.Problem{Sigma2: c.sigma2, Mass: 1, Domain: c.domain, Terms: c.terms})
			agree(t, "V", s.V, c.v)
			edges, f := s.Cells()
			m, err := grid.Cells(edges, f).On(edges[0], edges[len(f)])
			if err != nil || len(f) > 10000 {
				t.Fatal(len(f), err)
			}
			agree(t, "the cells' mass", m.OwnMass(), 1)
		})
	}
}

// K is made so that a chosen w = f^(−α) has no flux: βK = w′/(αΦ′) − w.
func TestManufacturedStates(t *testing.T) {
	for _, c := range []struct {
		name, drift, k string
		alpha, beta    float64
		w              func(x float64) float64
		sink           float64
	}{
		{"bosons", "-x", "2/3*(1+x) - (0.1+x^2+2/3*x^3)", 3, 1, func(x float64) float64 { return 0.1 + x*x + 2*x*x*x/3 }, math.NaN()},
		{"critical", "-x", "2/3*(1+x) - (x^2+2/3*x^3)", 3, 1, func(x float64) float64 { return x*x + 2*x*x*x/3 }, 0},
		{"fermions", "-x", "3+x^2+2/3*x^3 - 2*(1+x)/2", 2, -1, func(x float64) float64 { return 3 + x*x + 2*x*x*x/3 }, math.NaN()},
	} {
		t.Run(c.name, func(t *testing.T) {
			moment := func(k float64) float64 { // x = u³ takes out the singularity
				f := func(u float64) float64 {
					x := u * u * u
					return 3 * u * u * math.Pow(x, k) * math.Pow(c.w(x), -1/c.alpha)
				}
				value, _ := quadrature.Piecewise(f, []float64{-0.7, 0, 0.8}, 1e-14)
				return value
			}
			p := steady.Problem{Sigma2: 2, Alpha: c.alpha, Beta: c.beta, Mass: moment(0), Domain: [2]float64{-0.343, 0.512}, Terms: terms(t, steady.Ito, c.drift, "", c.k)}
			if c.sink == 0 {
				p.Mass++
			}
			s := solved(t, p)
			agree(t, "V", s.V, moment(2))
			agree(t, "f", s.Density(0.3), math.Pow(c.w(0.3), -1/c.alpha))
			if c.sink == 0 {
				agree(t, "the condensate", s.Condensate, 1)
			}
		})
	}
}

// w = 1 + x² has no flux for this K, however steep the well.
func TestDenseSea(t *testing.T) {
	s := solved(t, steady.Problem{
		Sigma2: 2, Alpha: 2, Beta: -1, Mass: 2 * math.Asinh(0.5), Domain: [2]float64{-0.5, 0.5}, Terms: terms(t, steady.Ito, "-1e4*x", "", "1+x^2-1e-4"),
	})
	agree(t, "V", s.V, 0.5*math.Sqrt(1.25)-math.Asinh(0.5))
}

func TestWhichWellHoldsTheCondensate(t *testing.T) {
	for _, c := range []struct {
		drift, k string
		places   []float64
	}{
		{"x-x^3", "", []float64{-1, 1}},
		{"x-x^3", "1+x^2", []float64{-1, 1}},
		{"-x*(x+1)*(x-1.000001)", "", []float64{1.000001}},
		{"-x*(x+1)*(x-1.01)", "x<0 ? 5 : 1", []float64{-1}}, // the shallower one
		{"-sin(pi*x)", "", []float64{-2, 0, 2}},
	} {
		s := solved(t, steady.Problem{Sigma2: 0.25, Alpha: 3, Beta: 1, Mass: 50, Domain: [2]float64{-3, 3}, Terms: terms(t, steady.Ito, c.drift, "", c.k)})
		if len(s.Condensates) != len(c.places) || (len(s.Warnings) > 0) != (len(c.places) > 1) || math.IsNaN(s.V) != (len(c.places) == 3) {
			t.Fatalf("%s: %v, V = %v, %q", c.drift, s.Condensates, s.V, s.Warnings)
		}
		for i, x := range c.places {
			agree(t, c.drift, s.Condensates[i].X, x)
		}
	}
}

func TestStatesThatDoNotExist(t *testing.T) {
	box := [2]float64{-1, 1}
	for want, p := range map[string]steady.Problem{
		"drift is NaN":       {Terms: terms(t, steady.Ito, "sqrt(x)"), Domain: box},
		"points outward":     {Terms: terms(t, steady.Ito, "-x+0.001*x^2")},
		"spreads for ever":   {},
		"parts the domain":   {Terms: terms(t, steady.Ito, "0.5-x", "x"), Domain: box},
		"mass collects":      {Terms: terms(t, steady.Ito, "-x", "sqrt(x)"), Domain: [2]float64{0, 1}},
		"over a stretch":     {Terms: terms(t, steady.Ito, "-x", "x>0"), Domain: box},
		"not be negative":    {Terms: terms(t, steady.Ito, "-x", "", "x"), Alpha: 1, Beta: 1, Domain: box},
		"must be below 0.5,": {Lambda: 1, Alpha: 1, Beta: -4, Domain: box},
		"too rough":          {Terms: terms(t, steady.Ito, "sin(1/x)"), Domain: box},
		"drift grows":        {Terms: terms(t, steady.Ito, "1/(x-0.3)^2"), Domain: box},
		"rounding decides":   {Terms: terms(t, steady.Ito, "-1e3*x", "", "1+x^2"), Alpha: 2, Beta: -1, Domain: [2]float64{-0.3, 1}},
	} {
		p.Sigma2, p.Mass = 1, 1
		if _, err := steady.Solve(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkTerms(b *testing.B) {
	for name, k := range map[string]string{"even": "", "varying": "1+x^2"} {
		p := steady.Problem{Sigma2: 0.25, Alpha: 3, Beta: 1, Mass: 2, Domain: [2]float64{-3, 3}, Terms: terms(b, steady.Ito, "x-x^3", "", k)}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				solved(b, p)
			}
		})
	}
}
