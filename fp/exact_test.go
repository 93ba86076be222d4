package fp_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/steady"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestOrnsteinUhlenbeck(t *testing.T) {
	// The smallest noises exercise the mesh that shrinks with the drift.
	for _, sigma2 := range []float64{0.25, 1e-3, 1e-6} {
		p := problem(func(p *fp.Problem) { p.Beta, p.Sigma2, p.Initial = 0, sigma2, grid.Normal(1, 0.2) })
		result := solve(t, p, fp.Settings{Tol: 1e-6, Times: []float64{0.1, 0.5}})
		exact := func(t float64) distuv.Normal {
			return distuv.Normal{Mu: math.Exp(-t), Sigma: math.Sqrt(sigma2/2 + (0.04-sigma2/2)*math.Exp(-2*t))}
		}
		for _, row := range result.Series {
			n := exact(row.T)
			within(t, "V", row.V, n.Mu*n.Mu+n.Variance(), row.VError+1e-12)
			within(t, "max", row.Max, n.Prob(n.Mu), 1e-3*row.Max)
			within(t, "L2", row.L2, math.Pow(4*math.Pi*n.Variance(), -0.25), 1e-4*row.L2)
			within(t, "free energy", row.FreeEnergy, -n.Entropy()-1+row.V/sigma2, 1e-5*(1+row.V/sigma2))
		}
		s, miss := result.Snapshots[1], 0.0
		for i, f := range s.F {
			miss += math.Abs(f*(s.Edges[i+1]-s.Edges[i]) - exact(1).CDF(s.Edges[i+1]) + exact(1).CDF(s.Edges[i]))
		}
		within(t, "L1 error", miss, 0, result.L1Error)
	}
}

func TestPointMassSpreadsAsTheHeatKernel(t *testing.T) {
	for _, start := range []float64{0, 0.7} {
		p := problem(func(p *fp.Problem) { p.Beta, p.Initial = 0, grid.Delta(start) })
		for _, row := range solve(t, p, fp.Settings{}).Series {
			decay := math.Exp(-2 * row.T)
			within(t, "V", row.V, start*start*decay+0.125*(1-decay), row.VError+1e-15)
		}
	}
}

func TestRelaxesToTheClosedForm(t *testing.T) {
	for name, change := range map[string]func(*fp.Problem){
		"subcritical":    func(p *fp.Problem) { p.Mass = 2 },
		"condensate":     func(p *fp.Problem) { p.Alpha, p.Mass, p.Eta = 3, 6, 0.125 },
		"no critical":    func(p *fp.Problem) { p.Alpha, p.Mass, p.Eta = 1.5, 12, 0.3 },
		"linear":         func(p *fp.Problem) { p.Alpha, p.Eta = 0, 0.2 },
		"near a wall":    func(p *fp.Problem) { p.Alpha, p.Mass, p.Center, p.Sigma2 = 4, 5, 2.8, 1 },
		"on a wall":      func(p *fp.Problem) { p.Alpha, p.Mass, p.Center = 3, 2, -3 },
		"from its atoms": func(p *fp.Problem) { p.Alpha, p.Mass, p.Initial = 3, 3, grid.Delta(0) },
	} {
		t.Run(name, func(t *testing.T) {
			p := problem(change)
			p.Time = 20
			closed, _ := p.Steady()
			want, err := steady.Solve(closed)
			if err != nil {
				t.Fatal(err)
			}
			got := last(solve(t, p, fp.Settings{Times: ends}))
			within(t, "V", got.V, want.V, got.VError)
			within(t, "condensate", got.Condensate, want.Condensate, got.CondensateError)
		})
	}
}

// The values are those of testdata/reference.json.
func TestPaperCase(t *testing.T) {
	result := solve(t, problem(func(p *fp.Problem) { p.Mass = 12 }), fp.Settings{})
	b, row := result.Blowup, last(result)
	within(t, "blow-up time", b.Time, 0.20393, b.Error+5e-6)
	within(t, "lower bound", b.LowerBound, 0.0848025, 1e-6)
	within(t, "upper bound", b.UpperBound, 1.458, 1e-3)
	within(t, "V", row.V, 0.894589, row.VError+5e-7)
	within(t, "condensate", row.Condensate, 4.56955, row.CondensateError+5e-6)
	if !math.IsNaN(row.Max) || !math.IsNaN(row.L2) || !math.IsNaN(b.Exact) {
		t.Errorf("max %v, L2 %v and exact time %v should be undefined", row.Max, row.L2, b.Exact)
	}
}

func TestCBOBlowupTimeConvergesToTheExactOne(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Model, p.Mass, p.Time = fp.CBO, 12, 0.1 })
	exact := math.Log(1+1.25/math.Pow(2, 2.25)) / (2.25 * 1.25)
	// The error changes sign on the way, so it is held below a curve of second order.
	for _, cells := range []int{200, 400, 800} {
		b := solve(t, p, fp.Settings{Cells: cells, Times: ends}).Blowup
		within(t, "exact time", b.Exact, exact, 1e-14)
		if within(t, "blow-up time", b.Time, exact, 100*exact/float64(cells*cells)); b.Time == b.Exact {
			t.Errorf("on %d cells the time is not measured", cells)
		}
	}
}

// Without noise, uniform data stay uniform inside a fan, and the mass in the centre follows from the characteristics.
func TestCondensateWithoutNoise(t *testing.T) {
	t.Parallel()
	p := problem(func(p *fp.Problem) { p.Sigma2, p.Alpha, p.Mass, p.Initial, p.Time = 0, 1, 2, grid.Uniform(-1, 1), 1.5 })
	result := solve(t, p, fp.Settings{Tol: 1e-3, Times: []float64{1}})
	within(t, "blow-up time", result.Blowup.Time, math.Ln2, result.Blowup.Error)
	for _, row := range result.Series[1:] {
		// The characteristic that leaves |y| = 1 with density 1/(e^t − 1) arrives at t, and carries the flux f(1 + f).
		within(t, "condensate", row.Condensate, 2*(1-1/math.Expm1(row.T)), row.CondensateError)
	}
}

func TestClassicalCBODecay(t *testing.T) {
	p := problem(func(p *fp.Problem) {
		p.Model, p.Beta, p.Domain, p.Initial, p.Time = fp.CBO, 0, [2]float64{-30, 30}, grid.Uniform(-0.5, 0.5), 3
	})
	for _, row := range solve(t, p, fp.Settings{}).Series {
		within(t, "V", row.V, math.Exp(-1.75*row.T)/12, row.VError+1e-7*row.V) // the walls hold back a little
	}
	// With a large γ the consensus point is the minimiser, wherever the mass is.
	p.Objective, p.Gamma = fp.FunctionOf(func(x float64) float64 { return (x - 0.2) * (x - 0.2) }), 1e7
	result := solve(t, p, fp.Settings{Tol: 1e-3})
	within(t, "decay rate", math.Log(result.Series[0].V/last(result).V)/p.Time, 1.75, 2e-3)
}

func TestCustomCoefficients(t *testing.T) {
	t.Run("equal to a preset", func(t *testing.T) {
		for _, preset := range []fp.Problem{
			problem(func(p *fp.Problem) { p.Alpha, p.Eta, p.Mass, p.Initial = 3, 0.125, 6, grid.Normal(0, 0.5) }),
			problem(func(p *fp.Problem) { p.Model, p.Alpha, p.Mass = fp.CBO, 1, 12 }),
		} {
			custom, h, k := preset, 1.0, 0.0
			if preset.Model != fp.CBO {
				h, k = 0.125, 0.75
			}
			custom.Model, custom.Eta = fp.Custom, 0
			custom.H = fp.CoefficientOf(func(_, y float64) float64 { return math.Pow(math.Abs(y), h) })
			custom.K = fp.CoefficientOf(func(_, y float64) float64 { return math.Pow(math.Abs(y), k) })
			want, got := solve(t, preset, fp.Settings{Tol: 1e-3}), solve(t, custom, fp.Settings{Tol: 1e-3})
			within(t, "blow-up time", got.Blowup.Time, want.Blowup.Time, got.Blowup.Error+want.Blowup.Error)
			within(t, "V", last(got).V, last(want).V, last(got).VError)
			within(t, "condensate", last(got).Condensate, last(want).Condensate, last(got).CondensateError)
		}
	})
	t.Run("drift on one side", func(t *testing.T) {
		for _, side := range []float64{-1, 1} {
			p := problem(func(p *fp.Problem) { p.Mass, p.Time = 12, 0.2 })
			p.K = fp.CoefficientOf(func(_, y float64) float64 { return max(math.Copysign(1, side*y), 0) })
			if b := solve(t, p, fp.Settings{Tol: 1e-3}).Blowup; b != nil {
				t.Errorf("blow-up at %v, although the noise drains the centre to the other side", b.Time)
			}
			// Without noise at the centre the sides are independent, and one is that of cbo.
			p.H = fp.CoefficientOf(func(_, y float64) float64 { return math.Abs(y) })
			got := solve(t, p, fp.Settings{Tol: 1e-3})
			p.Model, p.H, p.K = fp.CBO, nil, nil
			want := solve(t, p, fp.Settings{Tol: 1e-3})
			within(t, "blow-up time", got.Blowup.Time, want.Blowup.Exact, got.Blowup.Error)
			within(t, "condensate", last(got).Condensate, last(want).Condensate/2, last(got).CondensateError+last(want).CondensateError)
		}
	})
	// For β = 0 and H² = a + b·y + c·y², the moments close: V′ = σ²(a + b·mean + c·V) − 2V.
	for name, c := range map[string]struct{ a, b, c, wall float64 }{
		"no noise at the walls": {1, 0, -1, 1},
		"no noise at x = 0.5":   {0.25, -1, 1, 40},
	} {
		t.Run(name, func(t *testing.T) {
			p := problem(func(p *fp.Problem) { p.Beta, p.Domain, p.Initial = 0, [2]float64{-c.wall, c.wall}, grid.Uniform(-1, 1) })
			p.H = fp.CoefficientOf(func(_, y float64) float64 { return math.Sqrt(max(c.a+c.b*y+c.c*y*y, 0)) })
			row, rate := last(solve(t, p, fp.Settings{Times: ends})), 2-0.25*c.c
			limit := 0.25 * c.a / rate
			within(t, "V", row.V, limit+(1.0/3-limit)*math.Exp(-rate), row.VError)
		})
	}
}
