package marginal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"fpsolve/fp"

	"gonum.org/v1/gonum/floats"
)

const mostTensorDim = 3

// Solve solves the problem. Its settings and errors are those of [fp.Solve].
func Solve(ctx context.Context, p Problem, s fp.Settings) (*Result, error) {
	if err := cmp.Or(p.Validate(), s.Validate(p.Coordinate.Time)); err != nil {
		return nil, err
	}
	if p.Terms == nil && p.Dim == 1 {
		p.Terms = []fp.Function{func(dst, x []float64) { p.Objective(dst, [][]float64{x}) }}
	}
	if p.Terms != nil {
		return solveSeparable(ctx, p, s)
	}
	var warnings []string
	if p.Minimizer == nil {
		var err error
		if p.Minimizer, err = p.search(ctx); err != nil {
			return nil, err
		}
		warnings = []string{fmt.Sprintf("V is taken about %.5g, the least point that a search found; set minimizer for another", p.Minimizer)}
	}
	solve := solveSampled
	if p.Dim <= mostTensorDim {
		solve = solveTensor
	}
	result, err := solve(ctx, p, s)
	if result != nil {
		result.Warnings = append(result.Warnings, warnings...)
	}
	return result, err
}

func solveSeparable(ctx context.Context, p Problem, s fp.Settings) (*Result, error) {
	var results []*fp.Result
	var first error
	for j, term := range p.Terms {
		if j > 0 && (p.Minimizer == nil || p.Minimizer[j] == p.Minimizer[j-1]) && p.sameTerms(j-1, j) {
			results = append(results, results[j-1])
			continue
		}
		result, err := fp.Solve(ctx, p.equation(j, term), s)
		if result == nil {
			return nil, err
		}
		if results = append(results, result); first == nil && err != nil || ctx.Err() != nil && errors.Is(err, ctx.Err()) {
			first = fmt.Errorf("coordinate %d: %w", j+1, err)
		}
	}
	return collect(results, Separable), first
}

// sameTerms reports whether two terms are equal at as many points as the solver surveys an objective at.
func (p Problem) sameTerms(j, k int) bool {
	const samples = 10007
	x, first, second := make([]float64, samples), make([]float64, samples), make([]float64, samples)
	left, right := p.Coordinate.Domain[0], p.Coordinate.Domain[1]
	for i := range x {
		x[i] = left + (right-left)*(float64(i)+0.5)/samples
	}
	p.Terms[j](first, x)
	p.Terms[k](second, x)
	return slices.Equal(first, second)
}

// coupling is an [fp.Coupling] at the given γ, whose objectives stand for γF.
type coupling func(x, masses [][]float64, gamma float64) ([]fp.Function, error)

// inTime returns the coupling at the γ of an equation. A fixed γ stays in the objectives. One that varies is taken out of them
// and left to the equations, so that their steps stop where it jumps.
func (c coupling) inTime(equation fp.Problem) fp.VaryingCoupling {
	return func(x, masses [][]float64, t float64) ([]fp.Function, error) {
		gamma, err := equation.GammaAt(t)
		if err != nil {
			return nil, err
		}
		if equation.Varying.Gamma == nil {
			return c(x, masses, gamma)
		}
		gamma = cmp.Or(gamma, 1) // at 0 the weight is 1 for any objective
		objectives, err := c(x, masses, gamma)
		for j, scaled := range objectives {
			objectives[j] = func(dst, x []float64) {
				scaled(dst, x)
				floats.Scale(1/gamma, dst)
			}
		}
		return objectives, err
	}
}

// solveCoupled solves with the couplings that newCoupling makes.
func solveCoupled(ctx context.Context, p Problem, s fp.Settings, newCoupling func(level int) coupling) ([]*fp.Result, error) {
	const cells, startLevel = 1024, 1
	atLevel := func(level int) fp.VaryingCoupling { return newCoupling(level).inTime(p.Coordinate) }
	left, right := p.Coordinate.Domain[0], p.Coordinate.Domain[1]
	initial, err := p.Coordinate.Initial.On(left, right)
	if err != nil {
		return nil, err
	}
	nodes, edges := make([]float64, cells), make([]float64, cells+1)
	for i := range nodes {
		nodes[i], edges[i+1] = left+(right-left)*(float64(i)+0.5)/cells, (right-left)*float64(i+1)/cells
	}
	x, masses := slices.Repeat([][]float64{nodes}, p.Dim), slices.Repeat([][]float64{initial.CellMasses(left, edges)}, p.Dim)
	objectives, err := atLevel(startLevel)(x, masses, 0)
	if err != nil {
		return nil, err
	}
	equations := make([]fp.Problem, p.Dim)
	for j := range equations {
		equations[j] = p.equation(j, objectives[j])
		equations[j].Gamma = 1
	}
	if s.SingleRun() { // there are no finer meshes to refine the coupling with
		return fp.SolveCoupledInTime(ctx, equations, func(int) fp.VaryingCoupling { return atLevel(2) }, s)
	}
	return fp.SolveCoupledInTime(ctx, equations, atLevel, s)
}
