package paper_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/particle/internal/density"
	"fpsolve/particle/internal/paper" // Uniform data with f = 2 have β f^α = 4, so the step is ¼ and multiplies y by 1 − 5λ/4.
	"fpsolve/particle/internal/particletest"
)

func TestOneStepWithoutNoise(t *testing.T) {
	p := particletest.Problem(func(p *fp.Problem) { p.Lambda, p.Sigma2, p.Alpha, p.Beta, p.Mass = 0.4, 0, 2, 1, 12 })
	sw, _ := particletest.Draw(t, p, 1000, 10)
	high := sw.Histogram.High
	end, err := paper.New(p, sw, density.Box, 1).Advance(0, 1, 1)
	if got := sw.Histogram.High / high; err != nil || !(math.Abs(end-0.25) < 1e-12 && math.Abs(got-0.5) < 1e-12) {
		t.Errorf("a step to %v multiplies by %v; %v", end, got, err)
	}
}
