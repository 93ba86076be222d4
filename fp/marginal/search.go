package marginal

import (
	"context"
	"math"

	"fpsolve/fp"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// search looks for the least point of the objective: from the best of many spread points, it takes turns between a
// global search along each coordinate and a local one in all.
func (p Problem) search(ctx context.Context) ([]float64, error) {
	const samples, starts, rounds = 4096, 4, 3
	left, right := p.Coordinate.Domain[0], p.Coordinate.Domain[1]
	columns, values := halton(samples, p.Dim, 0), make([]float64, samples)
	for _, column := range columns {
		floats.Scale(right-left, column)
		floats.AddConst(left, column)
	}
	p.Objective(values, columns)
	scale(values, 1)

	var best []float64
	least := math.Inf(1)
	for range starts {
		start := floats.MinIdx(values)
		values[start] = math.Inf(1)
		x := make([]float64, p.Dim)
		for j := range x {
			x[j] = columns[j][start]
		}
		for range rounds {
			for j := range x {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				p.searchAlong(x, j)
			}
			p.polish(ctx, x)
		}
		if value := p.at(x); value < least {
			best, least = x, value
		}
	}
	if math.IsInf(least, 0) {
		return nil, &fp.InputError{Name: "objective", Want: "must be finite somewhere on the domain, and bounded below"}
	}
	return best, nil
}

// at is F at one point, and +Inf outside the domain or where F is NaN.
func (p Problem) at(x []float64) float64 {
	if floats.Min(x) < p.Coordinate.Domain[0] || floats.Max(x) > p.Coordinate.Domain[1] {
		return math.Inf(1)
	}
	columns, value := make([][]float64, len(x)), []float64{0}
	for j := range columns {
		columns[j] = x[j : j+1]
	}
	p.Objective(value, columns)
	scale(value, 1)
	return value[0]
}

func (p Problem) searchAlong(x []float64, j int) {
	line := fp.Problem{Domain: p.Coordinate.Domain, Objective: func(dst, along []float64) {
		columns := make([][]float64, len(x))
		for k := range columns {
			if columns[k] = along; k != j {
				columns[k] = make([]float64, len(along))
				fill(columns[k], x[k])
			}
		}
		p.Objective(dst, columns)
	}}
	if found, _, err := line.FindMinimizer(); err == nil {
		x[j] = found
	}
}

func (p Problem) polish(ctx context.Context, x []float64) {
	problem := optimize.Problem{Func: p.at, Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() }}
	settings := &optimize.Settings{FuncEvaluations: 20_000, Converger: &optimize.FunctionConverge{Iterations: 50 * len(x)}}
	size := (p.Coordinate.Domain[1] - p.Coordinate.Domain[0]) / 100
	if found, _ := optimize.Minimize(problem, x, settings, &optimize.NelderMead{SimplexSize: size}); found != nil && found.F < p.at(x) {
		copy(x, found.X)
	}
}
