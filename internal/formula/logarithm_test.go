package formula

import (
	"math"
	"testing"
)

func restOf(t *testing.T, text string) *Rest {
	t.Helper()
	_, rest, err := Mixture("initial", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return rest
}

// The values are worked by hand, but for ln erfc(30), which is from mpmath.
func TestLogBeyondTheRangeOfFloats(t *testing.T) {
	for _, c := range []struct {
		text    string
		x, want float64
	}{
		{"exp(-((x-2.5)/0.05)^2)", 0, -2500},
		{"3*x^2*exp(-1e3*x)/(1+x)", 2, math.Log(4) - 2000},
		{"exp(-1e3*x) + 2*exp(-1e3*x^2)", 1, math.Log(3) - 1000},
		{"3*exp(-1e3*x) - exp(-1e3*x^2)", 1, math.Ln2 - 1000},
		{"-exp(-1e3*x) * (x-3)", 1, math.Ln2 - 1000},
		{"sqrt(exp(-x)) * exp(-x)^2.5 * exp(-x)^3", 1000, -6000},
		{"x^2000 * 2^(-1e4*x)", 0.5, -7000 * math.Ln2},
		{"x < 0 ? 1 : exp(-x)", 900, -900},
		{"(x < 0)*exp(x) + exp(-x)", 900, -900},
		{"max(exp(-x), exp(-2*x), -1)", 900, -900},
		{"min(exp(-x), exp(-2*x))", 900, -1800},
		{"abs(-exp(-x))", 900, -900},
		{"1/cosh(x)^2", -900, math.Log(4) - 1800},
		{"x/sinh(x)", -900, math.Log(1800) - 900},
		{"1/(exp(x)-1)", 900, -900},
		{"1/(1+exp(x))", 900, -900},
		{"erfc(x)", 30, -903.97411711064387808},
		{"(x > 0)*exp(-x)", -1, math.Inf(-1)},
		{"exp(-x) - exp(-x^2)", 30, -30},
		{"exp(-x^2) - exp(-x)", 900, math.NaN()},
	} {
		if got := restOf(t, c.text).Log(c.x); !near(got, c.want) {
			t.Errorf("ln of %s at %v is %v, want %v", c.text, c.x, got, c.want)
		}
	}
}

func TestLogAgreesWithTheValue(t *testing.T) {
	for _, text := range []string{
		"2", "1 - x^2", "max(1 - x^2, 0)^1.5", "abs(x)^abs(x)", "(x-1)^17 * (x-2)^17", "exp(-x^2)*(2 + sin(5*x))", "sqrt((x > 0)*x)",
		"exp(x) - 2", "1 - exp(-x^2)", "min(exp(x), 1 - x)", "max(-exp(x), x)", "log(1 + exp(x))", "sinh(x) + cosh(x)/2", "erfc(x)", "x^0.3",
	} {
		rest := restOf(t, text)
		for x := -3.0; x <= 3; x += 0.125 {
			value := []float64{0}
			rest.Eval(value, []float64{x})
			if got, want := rest.Log(x), math.Log(value[0]); !near(got, want) {
				t.Errorf("ln of %s at %v is %v, want %v", text, x, got, want)
			}
		}
	}
}
