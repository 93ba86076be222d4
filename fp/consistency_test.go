package fp_test

import (
	"fmt"
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// agree requires the bars of two rows to overlap.
func agree(t *testing.T, a, b fp.Row) {
	t.Helper()
	within(t, fmt.Sprint("the centre at t = ", a.T), a.Center, b.Center, a.CenterError+b.CenterError)
	within(t, fmt.Sprint("the condensate at t = ", a.T), a.Condensate, b.Condensate, a.CondensateError+b.CondensateError)
}

// At α = 1 it is a close call whether the mass keeps up with the centre as a point, or trails it as a lump.
func TestAnswerDoesNotDependOnTheQuestion(t *testing.T) {
	for name, change := range map[string]func(*fp.Problem){
		"two bumps": func(p *fp.Problem) {
			p.Initial = grid.Func(func(x float64) float64 { return math.Exp(-x*x/0.09) + 0.1*math.Exp(-(x-2.5)*(x-2.5)/0.01) })
		},
		"nearly symmetric": func(p *fp.Problem) { p.Initial, p.Gamma = grid.Normal(3e-4, 0.5), 1 },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := problem(change)
			p.Model, p.Alpha, p.Mass, p.Objective = fp.CBO, 1, 3, bowl(0, 0)
			var results []*fp.Result
			for _, q := range []struct{ time, tol float64 }{{0.3, 1e-3}, {1, 1e-3}, {0.3, 1e-2}, {0.3, 1e-4}, {1, 1e-2}} {
				p.Time = q.time
				got := solve(t, p, fp.Settings{Tol: q.tol, Times: []float64{0.3}})
				for _, earlier := range results {
					for i := range min(len(got.Series), len(earlier.Series)) {
						a, b := got.Series[i], earlier.Series[i]
						agree(t, a, b)
						within(t, "V", a.V, b.V, a.VError+b.VError)
					}
					if a, b := got.Blowup, earlier.Blowup; a != nil && b != nil {
						within(t, "the blow-up time", a.Time, b.Time, a.Error+b.Error)
					}
				}
				results = append(results, got)
			}
		})
	}
}

func TestMinimizerDoesNotChangeTheDynamics(t *testing.T) {
	doubleWell := fp.FunctionOf(func(x float64) float64 { return (x*x - 1) * (x*x - 1) })
	for name, p := range map[string]fp.Problem{
		"many wells":      smoothCases["moving, kq"],
		"cbo":             smoothCases["moving, cbo"],
		"symmetric wells": problem(func(p *fp.Problem) { p.Objective, p.Time = doubleWell, 10 }),
		"huge γ":          problem(func(p *fp.Problem) { p.Objective, p.Gamma, p.Initial = bowl(0.3, 0), 1e15, grid.Uniform(1, 2) }),
	} {
		t.Run(name, func(t *testing.T) {
			want := solve(t, p, fp.Settings{Tol: 1e-3})
			for _, minimizer := range []float64{1, -2.5} {
				p.Minimizer = &minimizer
				got := solve(t, p, fp.Settings{Tol: 1e-3})
				within(t, "x*", got.Minimizer, minimizer, 0)
				for i, row := range got.Series {
					agree(t, row, want.Series[i])
				}
			}
		})
	}
}
