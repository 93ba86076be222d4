package velocity_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid" // The kernel z − x gives ρ (mean − x), and Stratonovich's noise with H = eˣ adds σ² e^(2x)/2.
	"fpsolve/particle/internal/particletest"
)

func TestInteractionAndInducedDrift(t *testing.T) {
	_, s := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) {
		p.Mass, p.Initial, p.Interaction = 2, grid.Uniform(0, 1), fp.KernelOf(func(x, z float64) float64 { return z - x })
		p.H, p.Noise = particletest.Of(math.Exp), fp.Stratonovich
	}), 10_000, 100)
	f := s.Field
	for e := 1; e < 100; e++ {
		if x := f.X[e]; !(math.Abs(f.B[e]-2*(0.5-x)) < 1e-5 && math.Abs(f.Induced[e]/(0.125*math.Exp(2*x))-1) < 1e-3) {
			t.Errorf("at %v the velocities are %v and %v", x, f.B[e], f.Induced[e])
		}
	}
}
