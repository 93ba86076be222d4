package particle

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// A seed names the same swarm from one version to the next, unless the scheme is changed on purpose. The values are the scheme's
// own, and the runs are so short that rounding on another processor does not move a particle to another bin.
func TestSeededRunsArePinned(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*fp.Problem)
		scheme Scheme
		want   float64
	}{
		"paper":       {func(p *fp.Problem) { p.Eta = 0.125 }, Paper, 2.72151875531},
		"kq":          {func(p *fp.Problem) { p.Mass = 12 }, Stable, 21.9398809322},
		"cbo":         {func(p *fp.Problem) { p.Model, p.Objective, p.Gamma = fp.CBO, wells, 2 }, Stable, 2.68538262785},
		"two sinks":   {func(p *fp.Problem) { p.Drift, p.Initial = doubleWell, grid.Normal(0, 0.8) }, Stable, 0.608045015603},
		"interaction": {func(p *fp.Problem) { ring(p); p.Interaction, p.H = kernel(math.Sin), stepped(0.3, 1, 2) }, Stable, 3.28683865107},
		"radial":      {func(p *fp.Problem) { p.Radial, p.Domain[0], p.Walls[1] = 6, 0, fp.Absorb }, Stable, 5.54749309495},
		"degenerate":  {func(p *fp.Problem) { p.H, p.Domain[0], p.Center = noiseOf(identity), 0, 0.5 }, Stable, 1.57719358648},
	} {
		p := problem(func(p *fp.Problem) { p.Time = 0.05; c.change(p) })
		got := simulate(t, p, Settings{Particles: 5000, Bins: 31, Scheme: c.scheme, Seed: 1, Times: []float64{}}).last().V
		if !(math.Abs(got/c.want-1) < 1e-8) {
			t.Errorf("%s: V = %.12g, want %v", name, got, c.want)
		}
	}
}
