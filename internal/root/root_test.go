package root

import (
	"errors"
	"math"
	"testing"
)

func TestFind(t *testing.T) {
	for name, c := range map[string]struct {
		f          func(float64) float64
		a, b, want float64
		calls      int
	}{
		"cosine":        {math.Cos, 0, 3, math.Pi / 2, 10},
		"reversed":      {func(x float64) float64 { return x*x - 2 }, 5, 0, math.Sqrt2, 14},
		"at an end":     {math.Sin, 0, 1, 0, 2},
		"infinite end":  {math.Log, 0, 7, 1, 14},
		"flat":          {func(x float64) float64 { return math.Pow(x-1, 9) }, -3, 2, 1, 200},
		"jump":          {func(x float64) float64 { return math.Copysign(1, x-0.3) }, 0, 1, 0.3, 60},
		"all of floats": {func(x float64) float64 { return math.Atan(x - 3) }, -math.MaxFloat64, math.MaxFloat64, 3, 1100},
	} {
		calls := 0
		got, err := Find(func(x float64) float64 { calls++; return c.f(x) }, c.a, c.b, 0)
		if err != nil || math.Abs(got-c.want) > 1e-15*c.want || calls > c.calls {
			t.Errorf("%s: got %v, %v in %d calls; want %v in %d", name, got, err, calls, c.want, c.calls)
		}
	}
}

func TestFindIncreasing(t *testing.T) {
	for _, want := range []float64{-1e200, -3, 0, 0.5, 1e9} {
		got, err := FindIncreasing(func(x float64) float64 { return math.Cbrt(x - want) }, 0, 1, 0)
		if err != nil || math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}

func TestFailures(t *testing.T) {
	if _, err := Find(math.Exp, 0, 1, 0); !errors.Is(err, ErrNoBracket) {
		t.Errorf("Find without a zero: %v", err)
	}
	if _, err := FindIncreasing(func(x float64) float64 { return math.Atan(x) - 2 }, 0, 1, 0); !errors.Is(err, ErrNoBracket) {
		t.Errorf("FindIncreasing without a zero: %v", err)
	}
	if x, err := Find(func(x float64) float64 { return x * math.Sqrt(x*x-1) }, -2, 2, 0); err == nil {
		t.Errorf("a NaN gave the zero %v", x)
	}
}
