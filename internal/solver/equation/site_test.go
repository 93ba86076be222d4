package equation

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// with returns an equation on [−2, 3] with the given H and K.
func with(alpha, beta, diffusion float64, h, k func(x, y float64) float64) *Equation {
	return &Equation{Lambda: 1, Diffusion: diffusion, Alpha: alpha, Beta: beta, Left: -2, Right: 3, Center: 0.5, Axis: 0.5,
		Coefficients: func(h2, gain, x, y []float64, _ float64) error {
			for i := range h2 {
				h2[i], gain[i] = math.Pow(h(x[i], y[i]), 2), k(x[i], y[i])
			}
			return nil
		}}
}

func one(_, _ float64) float64 { return 1 }

// kq has a condensate exactly for α > 2(1−η)/(1−2η), and cbo for every α > 0.
func TestRegimes(t *testing.T) {
	for name, c := range map[string]struct {
		alpha, beta, diffusion, eta, kappa float64
		want                               Regime
	}{
		"kq above the critical α": {2.01, 1, 0.125, 0, 0, Diffusive},
		"kq at it":                {2, 1, 0.125, 0, 0, Bounded},
		"η = ⅛ above 7/3":         {2.4, 1, 0.125, 0.125, 0.6, Diffusive},
		"η = ⅛ below 7/3":         {2.25, 1, 0.125, 0.125, 0.5625, Bounded},
		"η = ¼ at 3":              {3, 1, 0.125, 0.25, 1.5, Bounded},
		"kq with β = 0":           {3, 0, 0.125, 0, 0, Bounded},
		"kq without noise":        {1, 1, 0, 0, 0, Advective},
		"cbo":                     {0.25, 1, 0.125, 1, 0, Advective},
		"cbo with α = 0":          {0, 1, 0.125, 1, 0, Bounded},
		"classical cbo":           {1, 0, 0.125, 1, 0, Bounded},
		"square-root noise":       {1, 0, 0.125, 0.5, 0, Absorbing},
	} {
		t.Run(name, func(t *testing.T) {
			given := with(c.alpha, c.beta, c.diffusion, nil, nil)
			given.Classify(c.eta, c.kappa)
			sampled := with(c.alpha, c.beta, c.diffusion, // with smooth factors, which change no power
				func(_, y float64) float64 { return math.Pow(math.Abs(y), c.eta) * (2 + math.Sin(y)) },
				func(_, y float64) float64 { return math.Pow(math.Abs(y), c.kappa) * 3 * math.Exp(y) })
			sampled.ClassifyBySampling()
			for _, got := range []Site{given.Core, sampled.Core} {
				if got.Regime != c.want || got.Sticky != (c.diffusion == 0 || c.eta >= 0.5) {
					t.Errorf("got %+v, want the regime %v", got, c.want)
				}
			}
			if got := sampled.Core; !floats.EqualApprox([]float64{got.Eta, got.Kappa, got.H2, got.K}, []float64{c.eta, c.kappa, 4, 3}, 1e-6) {
				t.Errorf("sampling gave %+v", got)
			}
		})
	}
}

func TestSamplingLooksCloseToTheCenter(t *testing.T) {
	for name, c := range map[string]struct {
		h    func(x, y float64) float64
		eta  float64
		want Regime
	}{
		"noise that saturates": {func(_, y float64) float64 { return math.Abs(y) / (1 + 20*math.Abs(y)) }, 1, Advective},
		"noise with a floor":   {func(_, y float64) float64 { return math.Abs(y) + 1e-10 }, 0, Bounded},
		"a formula in x":       {func(x, _ float64) float64 { return x - 0.5 }, 1, Advective},
	} {
		e := with(1, 1, 0.125, c.h, one)
		if e.ClassifyBySampling(); e.Core.Eta != c.eta || e.Core.Regime != c.want {
			t.Errorf("%s: got %+v", name, e.Core)
		}
	}
}

// With H² = κs and an inward drift v, f goes like s^(v/(Dκ) − 1), unless the nonlinear drift levels it off.
func TestWallWhereTheNoiseVanishes(t *testing.T) {
	for _, c := range []struct{ beta, diffusion, cusp float64 }{{0, 5, 0.75}, {0, 1, 0}, {1, 5, 0}} {
		e := with(1, c.beta, c.diffusion, func(x, _ float64) float64 { return math.Sqrt(2 * (x + 2)) }, one)
		e.ClassifyBySampling()
		if left := e.Walls[0]; left.Noise != 1 || !(math.Abs(left.Cusp-c.cusp) < 1e-7) || e.Walls[1] != (Wall{}) {
			t.Errorf("%+v: got %+v", c, e.Walls)
		}
	}
}

func TestBreaksOfBothCoefficients(t *testing.T) {
	e := with(1, 1, 0.125,
		func(x, y float64) float64 { return math.Abs(y) * (2 + math.Copysign(1, x-1.36)) },
		func(x, _ float64) float64 { return 1 + math.Abs(x+0.7) + math.Abs(x-1.36) })
	if e.ClassifyBySampling(); !floats.EqualApprox(e.Breaks, []float64{-0.7, 1.36}, 1e-10) {
		t.Errorf("got %v", e.Breaks)
	}
}
