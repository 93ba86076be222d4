package domain

import (
	"math"
	"testing"

	"fpsolve/fp"
)

func TestThePowerOfHIsFoundAtEachWall(t *testing.T) {
	for name, c := range map[string]struct {
		h2            func(x float64) float64
		domain, power [2]float64
		faint         bool // the left wall
	}{
		"x":           {func(x float64) float64 { return x }, [2]float64{0, 6}, [2]float64{1, 0}, false},
		"1 − x²/9":    {func(x float64) float64 { return (9 - x*x) / 9 }, [2]float64{-3, 3}, [2]float64{1, 1}, false},
		"sin":         {math.Sin, [2]float64{0, math.Pi}, [2]float64{1, 1}, false},
		"1 − cos":     {func(x float64) float64 { return 1 - math.Cos(x) }, [2]float64{0, 1}, [2]float64{2, 0}, false},
		"far from 0":  {func(x float64) float64 { return math.Sqrt(1e6 - x) }, [2]float64{1e6 - 1, 1e6}, [2]float64{0, 0.5}, false},
		"shifted":     {func(x float64) float64 { return x + 1e-12 }, [2]float64{0, 1}, [2]float64{}, true},
		"cut":         {func(x float64) float64 { return x }, [2]float64{0.001, 6}, [2]float64{}, true},
		"logarithmic": {func(x float64) float64 { return -x * math.Log(x) }, [2]float64{0, 0.5}, [2]float64{}, true},
		"positive":    {func(x float64) float64 { return 1 + x*x }, [2]float64{-3, 3}, [2]float64{}, false},
		"zero":        {func(float64) float64 { return 0 }, [2]float64{-3, 3}, [2]float64{}, false},
	} {
		v := New(&fp.Problem{H: fp.CoefficientOf(func(x, _ float64) float64 { return math.Sqrt(c.h2(x)) }), Domain: c.domain, Sigma2: 1}).Walls
		if !(math.Abs(v[0].Power-c.power[0])+math.Abs(v[1].Power-c.power[1]) <= 1e-3) || v[0].Faint != c.faint {
			t.Errorf("%s: got %+v", name, v)
		}
	}
}

func TestPolesAreFoundAndSubtracted(t *testing.T) {
	d := New(&fp.Problem{Drift: fp.CoefficientOf(func(x, _ float64) float64 { return 0.3/x + 1 }), Domain: [2]float64{0, 2}, Sigma2: 1, Time: 1})
	drift := []float64{1.6}
	d.SubtractPoles(drift, []float64{0.5})
	if !(math.Abs(drift[0]-1) < 1e-8) || d.Walls[1].Pole != 0 {
		t.Errorf("%v is left of the drift, with the walls %+v", drift[0], d.Walls)
	}
}

func TestVolumeOfAShell(t *testing.T) {
	if got := (&Domain{Radial: 3}).Volume(0.5, 0.5, 1.5); !(math.Abs(got-28*math.Pi/3) < 1e-13) {
		t.Errorf("got %v", got)
	}
}
