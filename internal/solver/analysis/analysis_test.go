package analysis_test

import (
	"math"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

func first(t *testing.T, changes ...func(*model.Model)) *analysis.Epoch {
	t.Helper()
	return solvertest.Analyze(t, solvertest.Model(t, changes...)).Epochs[0]
}

func numbers(alpha, beta, diffusion float64) func(*model.Model) {
	return func(m *model.Model) {
		m.Alpha, m.Beta, m.Diffusion = alpha, beta, diffusion
		m.Domain, m.FixedCenter = model.Domain{Left: -2, Right: 3}, 0.5
	}
}

// kq has a condensate exactly for α > 2(1−η)/(1−2η), and cbo for every α > 0.
func TestRegimes(t *testing.T) {
	for name, c := range map[string]struct {
		alpha, beta, diffusion, eta, kappa float64
		want                               analysis.Regime
	}{
		"kq above the critical α": {2.01, 1, 0.125, 0, 0, analysis.Diffusive},
		"kq at it":                {2, 1, 0.125, 0, 0, analysis.Bounded},
		"η = ⅛ above 7/3":         {2.4, 1, 0.125, 0.125, 0.6, analysis.Diffusive},
		"η = ⅛ below 7/3":         {2.25, 1, 0.125, 0.125, 0.5625, analysis.Bounded},
		"η = ¼ at 3":              {3, 1, 0.125, 0.25, 1.5, analysis.Bounded},
		"kq with β = 0":           {3, 0, 0.125, 0, 0, analysis.Bounded},
		"kq without noise":        {1, 1, 0, 0, 0, analysis.Advective},
		"cbo":                     {0.25, 1, 0.125, 1, 0, analysis.Advective},
		"cbo with α = 0":          {0, 1, 0.125, 1, 0, analysis.Bounded},
		"classical cbo":           {1, 0, 0.125, 1, 0, analysis.Bounded},
		"square-root noise":       {1, 0, 0.125, 0.5, 0, analysis.Absorbing},
	} {
		t.Run(name, func(t *testing.T) {
			given := first(t, numbers(c.alpha, c.beta, c.diffusion), solvertest.Powers(c.eta, c.kappa)).Central
			sampled := first(t, numbers(c.alpha, c.beta, c.diffusion), solvertest.Coefficients( // with smooth factors, which change no power
				func(x, _ float64) float64 { return math.Pow(math.Abs(x-0.5), c.eta) * (2 + math.Sin(x-0.5)) },
				func(x, _ float64) float64 { return math.Pow(math.Abs(x-0.5), c.kappa) * 3 * math.Exp(x-0.5) })).Central
			for _, got := range []*analysis.SingularPoint{given, sampled} {
				if got.Regime != c.want || got.Degenerate != (c.diffusion == 0 || c.eta >= 0.5) {
					t.Errorf("got %+v, want the regime %v", got, c.want)
				}
			}
			if !floats.EqualApprox([]float64{sampled.Eta, sampled.Kappa, sampled.H2, sampled.K}, []float64{c.eta, c.kappa, 4, 3}, 1e-6) {
				t.Errorf("sampling gave %+v", sampled)
			}
		})
	}
}

func TestSamplingLooksCloseToTheCenter(t *testing.T) {
	for name, c := range map[string]struct {
		h    func(x, y float64) float64
		eta  float64
		want analysis.Regime
	}{
		"noise that saturates": {func(_, y float64) float64 { return math.Abs(y) / (1 + 20*math.Abs(y)) }, 1, analysis.Advective},
		"noise with a floor":   {func(_, y float64) float64 { return math.Abs(y) + 1e-10 }, 0, analysis.Bounded},
		"a formula in x":       {func(x, _ float64) float64 { return x - 0.5 }, 1, analysis.Advective},
	} {
		noise := func(m *model.Model) {
			m.Powers, m.Coefficients = nil, func(h2, k, x, y []float64, _ float64) error {
				for i := range h2 {
					h2[i], k[i] = math.Pow(c.h(x[i], y[i]), 2), 1
				}
				return nil
			}
		}
		if got := first(t, numbers(1, 1, 0.125), noise).Central; got.Eta != c.eta || got.Regime != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

// With H² = κs and an inward drift v, f goes like s^(v/(Dκ) − 1), unless the nonlinear drift levels it off.
func TestWallWhereTheNoiseVanishes(t *testing.T) {
	for _, c := range []struct{ beta, diffusion, cusp float64 }{{0, 5, 0.75}, {0, 1, 0}, {1, 5, 0}} {
		e := first(t, numbers(1, c.beta, c.diffusion), solvertest.Coefficients(func(x, _ float64) float64 { return math.Sqrt(2 * (x + 2)) }, solvertest.One))
		if left := e.Walls[0]; left.Noise != 1 || !(math.Abs(left.Cusp-c.cusp) < 1e-7) || e.Walls[1] != (analysis.Wall{}) {
			t.Errorf("%+v: got %+v", c, e.Walls)
		}
	}
}

func TestBreaksOfBothCoefficients(t *testing.T) {
	e := first(t, numbers(1, 1, 0.125), solvertest.Coefficients(
		func(x, _ float64) float64 { return math.Abs(x-0.5) * (2 + math.Copysign(1, x-1.36)) },
		func(x, _ float64) float64 { return 1 + math.Abs(x+0.7) + math.Abs(x-1.36) }))
	if len(e.Breaks) != 2 || !floats.EqualApprox([]float64{e.Breaks[0].X, e.Breaks[1].X}, []float64{-0.7, 1.36}, 1e-10) {
		t.Errorf("got %v", e.Breaks)
	}
}

func TestEachWellIsASingularPoint(t *testing.T) {
	e := first(t, solvertest.Superlinear(3, 5), solvertest.Drift(func(x, _ float64) float64 { return x - x*x*x }))
	if len(e.Points) != 2 {
		t.Fatalf("got %d points", len(e.Points))
	}
	for k, p := range e.Points {
		solvertest.Within(t, "the sink", e.Center+p.At, float64(2*k-1), 1e-14)
		solvertest.Within(t, "the slope of the drift", p.Attraction, 2, 1e-9)
	}
}

func TestANewPowerLawStartsAnEpoch(t *testing.T) {
	a := solvertest.Analyze(t, solvertest.Model(t, solvertest.Superlinear(1.5, 5), solvertest.Varies, solvertest.Drift(func(x, t float64) float64 {
		if t < 0.4 {
			return -x
		}
		return -math.Copysign(1, x)
	})))
	if len(a.Epochs) != 2 {
		t.Fatalf("got %d epochs", len(a.Epochs))
	}
	solvertest.Within(t, "the start of the second", a.Epochs[1].From, 0.4, 1e-12)
	if before, after := a.EpochAt(0.39).Central, a.EpochAt(0.41).Central; before.Regime != analysis.Bounded || after.Regime != analysis.Diffusive {
		t.Errorf("α = 1.5 condenses at a jump of the drift, and not at a simple zero; got %+v and %+v", before, after)
	}
}

func TestSymmetryNeedsEveryPart(t *testing.T) {
	even := func(m *model.Model) {
		solvertest.Initial(t, grid.Normal(0, 1))(m)
		m.Structure.Coefficients = feature.Join()
	}
	for name, c := range map[string]struct {
		change  func(*model.Model)
		reduced bool
	}{
		"an odd drift": {solvertest.Drift(func(x, _ float64) float64 { return math.Sin(x) }), true},
		"an odd drift that is only sampled": {func(m *model.Model) {
			solvertest.Drift(func(x, _ float64) float64 { return math.Sin(x) })(m)
			m.Structure.Coefficients = nil
		}, false},
		"an even objective":   {solvertest.Parabola(0, 2), true},
		"a shifted objective": {solvertest.Parabola(1e-9, 2), false},
		"a tilted drift":      {solvertest.Drift(func(x, _ float64) float64 { return 1e-9 - x }), false},
		"one absorbing wall":  {func(m *model.Model) { m.Domain.Absorbing[0] = true }, false},
		"shifted data":        {solvertest.Initial(t, grid.Normal(1e-9, 1)), false},
	} {
		if got := first(t, even, c.change).Region.Reduced; got != c.reduced {
			t.Errorf("%s: reduced is %v", name, got)
		}
	}
}

// The critical profile of kq is (e^(αx²/(2D)) − 1)^(−1/α).
func TestCriticalMassMatchesQuadrature(t *testing.T) {
	const alpha, r = 3, 0.01
	p := first(t, solvertest.Superlinear(alpha, 1)).Central
	want := quad.Fixed(func(u float64) float64 {
		x := r * u * u * u
		return 3 * r * u * u * math.Pow(math.Expm1(alpha*x*x), -1.0/alpha)
	}, 0, 1, 30, nil, 0)
	solvertest.Within(t, "the mass", p.CriticalMass(r, model.Local{H2: 1, K: 1, Advection: r}), want, 1e-8*want)
}
