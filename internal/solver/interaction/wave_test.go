package interaction

import (
	"math"
	"testing"
)

func TestLeastStableWave(t *testing.T) {
	const width = 0.01
	for name, c := range map[string]struct {
		k    func(s float64) float64
		want Wave
	}{
		"a sine": {func(s float64) float64 { return math.Sin(40 * s) }, Wave{40, math.Pi / 40}},
		// The slope of 2u² e^(−u²), with u = s/w. That has the transform (1 − (κw)²/2) e^(−(κw)²/4) √π w, which is least at κw = √6.
		"a repulsive ring": {func(s float64) float64 {
			u := s / width
			return 2 * u * (2 - 2*u*u) * math.Exp(-u*u) / width
		}, Wave{math.Sqrt(6) / width, 2 * math.Exp(-1.5) * math.Sqrt(math.Pi) * width}},
		"a Gaussian repulsion": {func(s float64) float64 { return -s * math.Exp(-s*s/(width*width)) }, Wave{}},
	} {
		kernel, err := New(func(dst, x, z []float64) error {
			for i := range dst {
				dst[i] = c.k(z[i] - x[i])
			}
			return nil
		}, -math.Pi, math.Pi, Known{Focus: [2]float64{-1, 1}})
		if err != nil {
			t.Fatal(err)
		}
		if got := kernel.LeastStable; math.Abs(got.Number-c.want.Number) > 0.2*c.want.Number || math.Abs(got.Gain-c.want.Gain) > 0.2*c.want.Gain {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
