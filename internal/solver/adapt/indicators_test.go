package adapt_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// Each problem is solved with less work than its limit, counted as steps times cells in the last run. Without its rule, the
// first runs are so far off, or so wasteful, that it takes more, or misses the tolerance. Rounding can decide whether a
// further run is needed, so two nearby masses may stand in.
func TestEachRuleEarnsItsPlace(t *testing.T) {
	for rule, c := range map[string]struct {
		problem fp.Problem
		tol     float64
		limit   int
	}{
		"barriers": {with(fp.KQ, 0, 1, 0.04, grid.Normal(-1, 0.1), 4.82e5, drift(func(x float64) float64 { return x - x*x*x + 0.03 }), func(p *fp.Problem) {
			p.Domain[1], p.Walls[1] = 0.7, fp.Absorb
		}), 1e-4, 3e4},
		"survivors":                      {with(fp.CBO, 3, 730, 1, grid.Normal(0.7, 0.085), 1.1), 1e-4, 2e6},
		"collapse":                       {with(fp.CBO, 1, 3, 0.15, grid.Normal(0, 0.34), 0.56, radial(5)), 1e-4, 3e5},
		"filling a critical profile":     {with(fp.KQ, 4, 16, 1.8, grid.Normal(0, 0.75), 2.5, drift(func(x float64) float64 { return -math.Copysign(0.66, x) })), 1e-4, 1.5e6},
		"narrow cells":                   {with(fp.KQ, 3, 5.1, 0.067, grid.Normal(0, 0.16), 0.12, objective(parabola, 460)), 1e-4, 2e6},
		"rarefaction fans":               {with(fp.KQ, 4, 14, 0.27, grid.Func(twoPeaks(0.84, 0.11)), 2.1, func(p *fp.Problem) { p.Eta = 0.19 }), 1e-4, 1.2e6},
		"inside balls":                   {with(fp.KQ, 2.25, 12, 0.25, grid.Density{}, 1), 1e-4, 5e5},
		"radial interior":                {with(fp.KQ, 1.5, 190, 0.12, grid.Normal(0, 1.3), 0.13, radial(5)), 1e-4, 1.5e5},
		"a chase":                        {with(fp.CBO, 1.5, 12, 0.25, grid.Normal(-0.45, 0.46), 2, objective(parabola, 33)), 1e-4, 1.8e6},
		"a fast centre":                  {with(fp.CBO, 1.5, 10, 0.64, grid.Normal(-1.1, 0.17), 0.68, objective(parabola, 18)), 1e-3, 5.5e5},
		"the lag of a centre":            {with(fp.CBO, 1.5, 3.2, 0.88, grid.Normal(0.36, 0.19), 0.39, objective(wells, 47)), 1e-3, 3e5},
		"steps in a wake":                {with(fp.CBO, 1, 3.1, 0.28, grid.Func(twoPeaks(-1.13, 0.23)), 0.34, objective(wells, 52)), 1e-3, 1.2e5},
		"the consensus point in a shock": {with(fp.CBO, 2, 5.4, 0.25, grid.Normal(-0.98, 0.23), 1.4, objective(parabola, 8.2)), 1e-3, 3e5},
		"tails":                          {with(fp.CBO, 0, 0.62, 1.4, grid.Uniform(0.57, 1.59), 1.9, objective(wells, 55)), 1e-4, 2e6},
		"a racing centre":                {with(fp.CBO, 0, 6.7, 0.26, grid.Uniform(-0.27, 0.01), 0.32, objective(wells, 190)), 1e-4, 6e6},
	} {
		t.Run(rule, func(t *testing.T) {
			t.Parallel()
			p := c.problem
			for range 3 {
				result, err := fp.Solve(t.Context(), p, fp.Settings{Tol: c.tol, Times: []float64{}, Threads: 1})
				if err != nil {
					t.Fatal(err)
				}
				t.Logf("%d steps on %d cells", result.Steps, result.Cells)
				if result.Steps*result.Cells <= c.limit {
					return
				}
				p.Mass *= 1.001
			}
			t.Errorf("each is more work than %d", c.limit)
		})
	}
}

// with returns a problem on [−3, 3], which is linear for α = 0.
func with(model fp.Model, alpha, mass, sigma2 float64, initial grid.Density, time float64, changes ...func(*fp.Problem)) fp.Problem {
	p := fp.DefaultProblem()
	p.Model, p.Alpha, p.Mass, p.Sigma2, p.Initial, p.Time = model, alpha, mass, sigma2, initial, time
	if alpha == 0 {
		p.Beta = 0
	}
	for _, change := range changes {
		change(&p)
	}
	return p
}

func drift(b func(x float64) float64) func(*fp.Problem) {
	return func(p *fp.Problem) { p.Drift = fp.CoefficientOf(func(x, _ float64) float64 { return b(x) }) }
}

func objective(f func(x float64) float64, gamma float64) func(*fp.Problem) {
	return func(p *fp.Problem) { p.Objective, p.Gamma = fp.FunctionOf(f), gamma }
}

func radial(dimension int) func(*fp.Problem) {
	return func(p *fp.Problem) { p.Radial, p.Domain[0] = dimension, 0 }
}

func parabola(x float64) float64 { return (x - 1) * (x - 1) }

func wells(x float64) float64 { return (x*x-1)*(x*x-1) + 0.3*x }

func twoPeaks(at, width float64) func(x float64) float64 {
	return func(x float64) float64 {
		return math.Exp(-math.Pow((x-at)/width, 2)) + 0.5*math.Exp(-math.Pow((x+1)/0.3, 2))
	}
}
