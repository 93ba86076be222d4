package limit_test

import (
	"math"
	"testing"

	"fpsolve/internal/check"
	"fpsolve/internal/formula"
	"fpsolve/internal/limit"
)

type point struct {
	formula string
	x, t    float64
}

// at evaluates a formula with the centre at 0.5, between finite neighbours, and requires it to be undefined there.
func (p point) at(t *testing.T, box limit.Box) float64 {
	t.Helper()
	f, err := formula.OfXYT("f", p.formula)
	if err != nil {
		t.Fatal(err)
	}
	dst, x, y := make([]float64, 2), []float64{0.77, p.x}, []float64{0.27, p.x - 0.5}
	f(dst, x, y, p.t)
	if check.IsFinite(dst[1]) {
		t.Errorf("%+v needs no limit", p)
	}
	box.Extend(f)(dst, x, y, p.t)
	return dst[1]
}

func TestRemovableSingularities(t *testing.T) {
	for p, want := range map[point]float64{
		{"sin(x)/x", 0, 0}:                  1,
		{"sin(3*y)/y", 0.5, 0}:              3,
		{"2*x/(2*exp(x)-2)", 0, 0}:          1,
		{"(2*exp(x)-2)/(2*x)", 0, 0}:        1,
		{"(1-cos(x))/x^2", 0, 0}:            0.5,
		{"x^2/(1-cos(x))", 1e-9, 0}:         2,
		{"(x-sin(x))/x^3", 0, 0}:            1.0 / 6,
		{"1/tanh(x)-1/x", 0, 0}:             0,
		{"sin(x)/x*exp(-(x/1e-3)^2)", 0, 0}: 1,
		{"(x^2-1)/(x-1)", 1, 0}:             2,
		{"(x+3)*log(x+3)", -3, 0}:           0,
		{"x/x", 0, 0}:                       1,
		{"t*(1/t-1)", 1, 0}:                 1,
		{"x*(1-exp(-t))/t", 2, 0}:           2,
		{"sqrt(t)*log(t)", 1, 0}:            0,
		{"exp(-1/t)/t^2", 1, 0}:             0,
		{"sin(t-1)/(t-1)", 1, 1}:            1,
		{"(2-t)*log(2-t)", 1, 2}:            0,
	} {
		for _, right := range []float64{3, 1e6, math.Inf(1)} {
			got := p.at(t, limit.Box{Left: -3, Right: right, Final: 2})
			if !(math.Abs(got-want) <= 1e-6*max(want, 0.1)) {
				t.Errorf("%+v up to x = %v has the limit %v, want %v", p, right, got, want)
			}
		}
	}
}

func TestAVanishingLimitIsExact(t *testing.T) {
	if got := (point{"-x*log(x)", 0, 0}).at(t, limit.Box{Right: 1}); got != 0 {
		t.Errorf("got %v", got)
	}
}

func TestOtherSingularitiesStay(t *testing.T) {
	for _, p := range []point{
		{"1/x", 0, 0}, {"1/x^2", 0, 0}, {"1+1e-15/x^2", 0, 0}, {"x+1e-16/(x-1)^2", 1, 0}, {"log(abs(x))", 0, 0}, {"abs(x)^-0.01", 0, 0},
		{"x/abs(x)", 0, 0}, {"sin(1/x)", 0, 0}, {"exp(1/x)", 0, 0}, {"sqrt(x)", -1e-12, 0}, {"sqrt(abs(x)-1e-7)", 0, 0}, {"x*log(x)", 0, 0},
		{"1/t", 1, 0}, {"log(t)", 1, 0}, {"1+t+1e-14/t", 1, 0}, {"1/(2-t)", 1, 2}, {"sqrt(1-t)", 1, 1.5}, {"sin(1/t)", 1, 0},
	} {
		if got := p.at(t, limit.Box{Left: -3, Right: 3, Final: 2}); check.IsFinite(got) {
			t.Errorf("%+v was given the limit %v", p, got)
		}
	}
}
