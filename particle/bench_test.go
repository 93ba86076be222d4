package particle

import (
	"math"
	"testing"

	"fpsolve/fp"
)

func BenchmarkAnyDrift(b *testing.B) {
	for _, c := range []struct {
		name   string
		change func(*fp.Problem)
	}{
		{"drift", func(p *fp.Problem) { p.Beta, p.Drift = 0, doubleWell }},
		{"two-sinks", func(p *fp.Problem) { p.Alpha, p.Mass, p.Drift = 3, 12, doubleWell }},
		{"absorbing", func(p *fp.Problem) { p.Domain, p.Walls = [2]float64{-1, 1}, [2]fp.Wall{fp.Absorb, fp.Absorb} }},
		{"periodic", func(p *fp.Problem) { ring(p); p.Drift = drift(func(x float64) float64 { return 0.7 - math.Sin(x) }) }},
		{"interaction", func(p *fp.Problem) { ring(p); p.Interaction = kernel(math.Sin) }},
		{"radial-3", func(p *fp.Problem) { p.Radial, p.Domain[0] = 3, 0 }},
		{"radial-10", func(p *fp.Problem) { p.Radial, p.Domain[0] = 10, 0 }},
		{"radial-100", func(p *fp.Problem) { p.Radial, p.Domain[0], p.Beta = 100, 0, 0 }},
	} {
		p := problem(mild)
		c.change(&p)
		b.Run(c.name, func(b *testing.B) { benchmarkSteps(b, p, Settings{Particles: 1e5}) })
	}
}
