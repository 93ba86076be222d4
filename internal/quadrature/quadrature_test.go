package quadrature

import (
	"math"
	"testing"
)

func TestRulesHaveTheirDegrees(t *testing.T) {
	for degree := 0.0; degree <= 30; degree += 2 {
		p := kronrod(func(x float64) float64 { return math.Pow(x, degree) }, -1, 1)
		if math.Abs(p.value-2/(degree+1)) > 5e-16 || (p.err < 5e-16) != (degree < 20) {
			t.Errorf("degree %v: %+v", degree, p)
		}
	}
}

func TestIntegrate(t *testing.T) {
	for name, c := range map[string]struct {
		f          func(float64) float64
		a, b, want float64
	}{
		"bell":       {func(x float64) float64 { return math.Exp(-x * x) }, -9, 30, math.SqrtPi},
		"reversed":   {math.Exp, 1, 0, 1 - math.E},
		"empty":      {math.Log, 0, 0, 0},
		"cancelling": {math.Sin, -20, 20, 0},
		"singular":   {func(x float64) float64 { return 1 / math.Sqrt(x) }, 0, 1, 2},
		"logarithm":  {math.Log, 0, 1, -1},
		"kink":       {math.Abs, -1, 2, 2.5},
	} {
		got, estimate := Integrate(c.f, c.a, c.b, 1e-12)
		if math.Abs(got-c.want) > estimate+1e-14 || !(estimate < 3e-11) {
			t.Errorf("%s: got %v ± %v, want %v", name, got, estimate, c.want)
		}
	}
}

func TestBreaksRevealANarrowPeak(t *testing.T) {
	peak := func(x float64) float64 { return math.Exp(-1e8 * x * x) }
	if got, _ := Piecewise(peak, []float64{-5, -1e-3, 1e-3, 9}, 1e-12); math.Abs(got*1e4-math.SqrtPi) > 1e-12 {
		t.Errorf("got %v", got)
	}
}

func TestFailureShows(t *testing.T) {
	if got, estimate := Integrate(func(x float64) float64 { return 1 / (1 - x) }, 0, 1, 1e-10); !(estimate > 1e-3*got) {
		t.Errorf("a divergent integral gave %v ± %v", got, estimate)
	}
	if got, _ := Integrate(math.Sqrt, -1, 1, 1e-10); !math.IsNaN(got) {
		t.Errorf("a NaN integrand gave %v", got)
	}
}
