package fp_test

import (
	"fmt"
	"runtime"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name     string
		change   func(*fp.Problem)
		settings fp.Settings
	}{
		{"smooth", func(p *fp.Problem) { p.Initial = grid.Normal(0.5, 0.5) }, fp.Settings{Tol: 1e-6, Times: ends}},
		{"blow-up", func(p *fp.Problem) { p.Mass = 12 }, fp.Settings{}},
		{"cbo", func(p *fp.Problem) { p.Model, p.Mass, p.Time = fp.CBO, 12, 5 }, fp.Settings{}},
		{"moving", func(p *fp.Problem) {
			p.Alpha, p.Mass, p.Initial, p.Objective, p.Gamma = 3, 3, grid.Normal(0.7, 0.4), fp.FunctionOf(wells), 2
		}, fp.Settings{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := problem(c.change)
			for b.Loop() {
				if _, err := fp.Solve(b.Context(), p, c.settings); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkStep reports the time of a cell's step, set-up included, and all that a run allocates for a cell.
func BenchmarkStep(b *testing.B) {
	const steps = 100
	p := problem(func(p *fp.Problem) { p.Initial, p.Time = grid.Normal(0.5, 0.5), 0.1 })
	for _, cells := range []int{1e3, 1e4, 1e5, 1e6} {
		b.Run(fmt.Sprint(cells), func(b *testing.B) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				if _, err := fp.Solve(b.Context(), p, fp.Settings{Cells: cells, Dt: p.Time / steps, Times: ends}); err != nil {
					b.Fatal(err)
				}
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*cells*steps), "ns/cell-step")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N*cells), "B/cell")
		})
	}
}

// BenchmarkRadial sets each radial problem beside its counterpart on a line: a smooth one, and one with twice its critical mass.
func BenchmarkRadial(b *testing.B) {
	for _, c := range []struct {
		name        string
		d           int
		alpha, mass float64
	}{{"smooth/line", 0, 1, 1}, {"smooth/d=3", 3, 1, 1}, {"blow-up/line", 0, 3, 11.7}, {"blow-up/d=3", 3, 1, 82.3}} {
		b.Run(c.name, func(b *testing.B) {
			p := problem(func(p *fp.Problem) {
				p.Radial, p.Alpha, p.Mass, p.Sigma2, p.Initial, p.Domain = c.d, c.alpha, c.mass, 2, grid.Normal(0, 0.8), [2]float64{-8, 8}
				if c.d > 0 {
					p.Domain[0] = 0
				}
			})
			for b.Loop() {
				if _, err := fp.Solve(b.Context(), p, fp.Settings{Tol: 1e-6, Threads: 1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
