package noise_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/particle/internal/noise"
	"fpsolve/particle/internal/particletest"
)

// Each rule is exact for constant coefficients, so one step of unit length and σ = 1 has a known law.
func TestOneLongStepHasTheExactLaw(t *testing.T) {
	const particles = 40_000
	for name, c := range map[string]struct {
		change       func(*fp.Problem)
		radius, want float64 // the share of the particles that ends so near to 0
	}{
		"reflecting": {func(p *fp.Problem) { p.Domain[0] = 0 }, 1, math.Erf(1 / math.Sqrt2)},
		"absorbing":  {func(p *fp.Problem) { p.Domain[0], p.Walls[0] = -0.5, fp.Absorb }, 20, math.Erf(0.5 / math.Sqrt2)},
		"periodic":   {func(p *fp.Problem) { p.Domain, p.Walls = [2]float64{0, 1}, [2]fp.Wall{fp.Periodic, fp.Periodic} }, 0.3, 0.3},
		"radial":     {func(p *fp.Problem) { p.Domain[0], p.Radial = 0, 2 }, 1, -math.Expm1(-0.5)},
		"pole": {func(p *fp.Problem) { // the radius in two dimensions again
			p.Domain[0], p.Drift = 0, particletest.Of(func(x float64) float64 { return 0.5 / x })
		}, 1, -math.Expm1(-0.5)},
		"jump": {func(p *fp.Problem) { // Itô's noise sends three quarters to the side of the smaller H
			p.H = particletest.Of(func(x float64) float64 { return 2 + math.Copysign(1, x) })
		}, 1, 0.75*math.Erf(1/math.Sqrt2) + 0.25*math.Erf(1/(3*math.Sqrt2))},
		"degenerate": {func(p *fp.Problem) { // Feller's branching process survives with the chance 1 − e^(−2x)
			p.Domain[0], p.Walls[0], p.H, p.Initial = 0, fp.Absorb, particletest.Of(math.Sqrt), grid.Delta(0.5)
		}, 20, -math.Expm1(-1)},
	} {
		sw, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) {
			p.Lambda, p.Sigma2, p.Domain, p.Initial = 0, 1, [2]float64{-20, 20}, grid.Delta(0)
			c.change(p)
		}), particles, 101)
		step, _, err := noise.NewStep(s, sw.Moves, sw.Workers()).Plan(noise.Interval{Noise: 1}, noise.Drift{Displacement: make([]float64, 102)})
		particletest.Must(t, err)
		step.Bins = sw.Histogram.Layout
		particletest.Must(t, sw.Move(step))
		if got := sw.ShareWithin(0, c.radius); !(math.Abs(got-c.want) < 4*math.Sqrt(c.want*(1-c.want)/particles)) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
