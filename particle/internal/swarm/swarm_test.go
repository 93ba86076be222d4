package swarm_test

import (
	"math"
	"slices"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/particle/internal/kernel"
	"fpsolve/particle/internal/particletest"
	"fpsolve/particle/internal/swarm"
)

func TestStratifiedDrawAndAffineMove(t *testing.T) {
	const particles = 10_000
	sw, _ := particletest.Draw(t, particletest.Problem(func(*fp.Problem) {}), particles, 10)
	if counts := sw.Histogram.Counts; slices.Min(counts) != 1000 || slices.Max(counts) != 1000 {
		t.Errorf("uniform data give the counts %v", counts)
	}
	for i := range sw.Moves {
		sw.Moves[i] = kernel.Move{Stretch: 0.5}
	}
	particletest.Must(t, sw.Move(swarm.Step{Center: 1, Bins: sw.Histogram.Layout, Noiseless: true}))
	first, second, _ := sw.Moments(0.5) // uniform on [−1, 2]
	if !(math.Abs(first/particles) < 1e-5 && math.Abs(second/particles-0.75) < 1e-5) {
		t.Errorf("the moments are %v and %v", first/particles, second/particles)
	}
}

// The weight e^(−γx²) takes the mean m of a normal density to m/(1 + 2γv).
func TestConsensusPointOfANormalDensity(t *testing.T) {
	sw, _ := particletest.Draw(t, particletest.Problem(func(p *fp.Problem) {
		p.Initial, p.Gamma, p.Objective = grid.Normal(0.3, 0.5), 4, fp.FunctionOf(func(x float64) float64 { return x * x })
	}), 10_000, 10)
	if got := sw.Histogram.Center; !(math.Abs(got-0.1) < 1e-4) {
		t.Errorf("got %v, want 0.1", got)
	}
}
