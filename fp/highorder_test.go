package fp_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// known is a problem with its exact density at some points, at the final time.
type known struct {
	fp.Problem
	x, f []float64
}

func knownBetween(p fp.Problem, from, to float64, f func(x float64) float64) known {
	k := known{Problem: p, x: floats.Span(make([]float64, 24), from, to)}
	for _, x := range k.x {
		k.f = append(k.f, f(x))
	}
	return k
}

// For β = 0 and H = |y|^η, the density |y|^(−2η) exp(−|y|^p/s) keeps its form, with p = 2 − 2η and s′ = D p² − λ p s.
func selfSimilarCusp() known {
	const eta, power, first = 0.25, 1.5, 0.05
	density := func(s float64) func(float64) float64 {
		shape := (1 - 2*eta) / power
		return func(y float64) float64 {
			return math.Pow(math.Abs(y), -2*eta) * math.Exp(-math.Pow(math.Abs(y), power)/s) * power / (2 * math.Gamma(shape) * math.Pow(s, shape))
		}
	}
	p := problem(func(p *fp.Problem) {
		p.Beta, p.Eta, p.Domain, p.Initial = 0, eta, [2]float64{-4, 5}, grid.Func(density(first))
	})
	return knownBetween(p, -1.2, 1.2, density(0.125*power+(first-0.125*power)*math.Exp(-power)))
}

// With K = H^(2α), H² f = (e^(α(Φ+ν)) − 1)^(−1/α) is steady, where Φ′ = λy/(D H²). The mass is that of ν = 0.3.
func relaxed(p fp.Problem, h2, potential func(y float64) float64) known {
	f := func(y float64) float64 { return math.Pow(math.Expm1(p.Alpha*(potential(y)+0.3)), -1/p.Alpha) / h2(y) }
	p.Mass = 2 * quad.Fixed(func(s float64) float64 { return 2 * s * f(s*s) }, 0, math.Sqrt(3), 300, nil, 0) // y = s² removes a cusp
	p.Time, p.Initial = 30, grid.Normal(0.2, 0.35)
	return knownBetween(p, -1.2, 1.2, f)
}

func relaxedCusp() known {
	return relaxed(problem(func(p *fp.Problem) { p.Eta = 0.25 }),
		func(y float64) float64 { return math.Sqrt(math.Abs(y)) }, func(y float64) float64 { return math.Pow(math.Abs(y), 1.5) / 0.1875 })
}

func relaxedCustom() known {
	p, h2 := fp.DefaultProblem(), func(y float64) float64 { return 1 + y*y }
	p.H = fp.CoefficientOf(func(_, y float64) float64 { return math.Sqrt(h2(y)) })
	p.K = fp.CoefficientOf(func(_, y float64) float64 { return math.Pow(h2(y), 2.25) })
	return relaxed(p, h2, func(y float64) float64 { return 4 * math.Log(h2(y)) })
}

// Classical CBO is a geometric Brownian motion.
func logNormal() known {
	start, end := distuv.LogNormal{Sigma: 0.2}, distuv.LogNormal{Mu: -1.125 / 2, Sigma: math.Sqrt(0.04 + 0.25/2)}
	p := problem(func(p *fp.Problem) { p.Model, p.Beta, p.Domain, p.Time = fp.CBO, 0, [2]float64{-1, 12}, 0.5 })
	p.Initial = grid.Func(func(x float64) float64 { return start.Prob(max(x, 1e-9)) })
	return knownBetween(p, 0.2, 1.5, end.Prob)
}

// collocated has the values of sharp/smooth or sharp/moving in testdata/reference.json, which are good to 2e-11.
func collocated(initial grid.Density, objective fp.Function, f ...float64) known {
	return known{problem(func(p *fp.Problem) {
		p.Domain, p.Initial, p.Objective, p.Gamma = [2]float64{-6, 6}, initial, objective, 2
	}), []float64{0, 0.5}, f}
}

func TestErrorFallsAtHighOrderInTheCells(t *testing.T) {
	for name, k := range map[string]known{
		"kq":             collocated(grid.Normal(0.5, 0.5), nil, 1.275681725595, 0.5149337548614),
		"moving centre":  collocated(grid.Normal(0.7, 0.4), fp.FunctionOf(wells), 1.164791361522, 0.6472146311465),
		"η, linear":      selfSimilarCusp(),
		"η, nonlinear":   relaxedCusp(),
		"cbo, linear":    logNormal(),
		"custom H and K": relaxedCustom(),
	} {
		t.Run(name, func(t *testing.T) {
			var logCells, logErrors []float64
			for _, tol := range []float64{1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8} {
				result := solve(t, k.Problem, fp.Settings{Tol: tol, Times: ends, Points: k.x})
				miss := floats.Distance(result.Profiles[1].F, k.f, math.Inf(1))
				within(t, "the greatest error", miss, 0, tol*floats.Max(k.f))
				logCells, logErrors = append(logCells, math.Log(float64(result.Cells))), append(logErrors, math.Log(miss))
				t.Logf("tol %g: an error of %.1e on %d cells", tol, miss, result.Cells)
			}
			_, slope := stat.LinearRegression(logCells, logErrors, nil, false)
			if t.Logf("order %.1f", -slope); !(-slope > 4) {
				t.Error("want an order above 4")
			}
		})
	}
}
