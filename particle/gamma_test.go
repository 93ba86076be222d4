package particle

import (
	"errors"
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// With β = 0 and F = x² the density stays normal. Its variance v is that of any Ornstein–Uhlenbeck process, which is steady
// here, and its mean m obeys m′ = c − m with c = m/(1 + 2γv).
func TestGammaMayDependOnTime(t *testing.T) {
	for name, c := range map[string]struct {
		gamma func(t float64) float64
		decay float64 // −ln m(1)
	}{
		"ramp": {func(t float64) float64 { return 4 * t }, 1 - math.Log(2)},
		"jump": {func(t float64) float64 { return 4 * (1 - below(0.3)(t)) }, 0.35},
	} {
		p := problem(func(p *fp.Problem) {
			p.Beta, p.Initial, p.Objective, p.Varying.Gamma = 0, grid.Normal(0.5, math.Sqrt(0.125)), fp.FunctionOf(square), c.gamma
		})
		for _, scheme := range []Scheme{Stable, Paper} {
			row, mean := simulate(t, p, Settings{Particles: 50_000, Scheme: scheme, Times: []float64{}}).last(), 0.5*math.Exp(-c.decay)
			if !(math.Abs(row.Mean-mean) < 0.006 && math.Abs(row.Center-mean/2) < 0.006) {
				t.Errorf("%s, %s: the mean is %v and the centre %v, want %v and half that", name, scheme, row.Mean, row.Center, mean)
			}
		}
	}
}

func TestANegativeGammaIsNamed(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Objective, p.Varying.Gamma = wells, func(t float64) float64 { return 0.5 - t } })
	_, err := Simulate(t.Context(), p, Settings{Particles: 100})
	if input := (*fp.InputError)(nil); !errors.As(err, &input) || input.Name != "gamma" {
		t.Errorf("got %v", err)
	}
}
