package fp_test

import (
	"fmt"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"

	"gonum.org/v1/gonum/floats"
)

// The flux of high order would undershoot beside these, most of all in the first moments.
func TestRoughDataKeepMassAndSign(t *testing.T) {
	initials := map[string]grid.Density{
		"delta": grid.Delta(1), "box": grid.Uniform(0.5, 1),
		"stairs": grid.Points([]float64{-1, 0.2, 0.2, 0.9, 0.9, 2}, []float64{1e-6, 1e-6, 1, 1, 0.01, 0.01}),
	}
	for model, change := range map[string]func(*fp.Problem){
		"kq":       func(*fp.Problem) {},
		"η":        func(p *fp.Problem) { p.Eta = 0.2 },
		"cbo":      func(p *fp.Problem) { p.Model = fp.CBO },
		"no noise": func(p *fp.Problem) { p.Sigma2, p.Beta = 0, 0 },
		"custom":   func(p *fp.Problem) { p.H = fp.CoefficientOf(func(x, _ float64) float64 { return 1 + x*x/4 }) },
		"moving":   func(p *fp.Problem) { p.Objective, p.Gamma = bowl(0, 0), 1 },
	} {
		for name, initial := range initials {
			t.Run(fmt.Sprint(model, " ", name), func(t *testing.T) {
				t.Parallel()
				p := problem(change)
				p.Alpha, p.Initial, p.Time = 1, initial, 0.1
				s := fp.Settings{Tol: 1e-3, Times: floats.LogSpan(make([]float64, 12), 1e-4, 0.09), Snapshots: []float64{1e-3, 0.01}}
				solve(t, p, s) // which checks both in every row and snapshot
			})
		}
	}
}
