package main

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/fp/marginal"
	"fpsolve/internal/check"
	"fpsolve/internal/formula"
	"fpsolve/internal/objective"
)

func marginalsCommand() *command {
	problem := slices.Concat(without(problemFlags(), "center"), group("Problem", dimFlag(), shiftFlag()))
	amend(problem, "objective", func(s *option.Spec) { s.Help = "F in x1…xd, or a built-in name" })
	amend(problem, "minimizer", func(s *option.Spec) { s.Kind, s.Arg = option.Numbers, "X,..." })
	return &command{
		name:    "marginals",
		summary: "Solve the optimiser's mean-field limit: d coupled equations",
		about: equation + `

Each coordinate has this equation, with c its part of the consensus point of the product density.
They decouple for a separable objective; otherwise quadrature or quasi-Monte Carlo couples them.
The swarm of optimize has --model cbo as its limit.`,
		example: "fpsolve marginals --objective rastrigin --dim 3 --gamma 1 --initial 'normal(0.7,0.4)'\n" +
			"fpsolve marginals --objective '(x1-1)^2 + (x1+x2)^2' --dim 2 --gamma 2 --tol 1e-3",
		flags:   slices.Concat(problem, timeFlags(), solverFlags(), outputFlags()),
		files:   []string{seriesFile, densityFile},
		prepare: prepareMarginals,
	}
}

func prepareMarginals(r *request) (job, error) {
	p, errProblem := r.marginalProblem()
	settings, errSettings := r.solverSettings()
	if err := cmp.Or(errProblem, errSettings); err != nil {
		return nil, err
	}
	settings.DiscardSnapshots = !r.Has("out")
	return func(ctx context.Context) (*report, error) {
		result, err := marginal.Solve(ctx, p, settings)
		if result == nil {
			return nil, err
		}
		return &report{
			fields:   record.Of(result).With("converged", converged(settings, result.Converged)),
			print:    func(page *table.Page) { r.printMarginals(page, settings, result) },
			files:    []folder.File{csvFile(seriesFile, slices.Values(result.Series)), csvFile(densityFile, marginalCells(result))},
			draw:     drawing(func() []figure.Figure { return figure.Marginals(result.Coordinates) }),
			warnings: result.Warnings,
		}, err
	}, nil
}

func (r *request) marginalProblem() (p marginal.Problem, err error) {
	if p.Coordinate, err = r.equation(); err != nil {
		return p, err
	}
	p.Dim = r.Integer("dim")
	err = cmp.Or(check.That(r.Has("objective"), "objective", nil, "is needed, as in --objective ackley"), r.checkShift())
	if err != nil {
		return p, err
	}
	// The dimension is checked before an objective of that size is built.
	p.Objective = func([]float64, [][]float64) {}
	if err := p.Validate(); err != nil {
		return p, err
	}
	if err := r.setMarginalObjective(&p); err != nil {
		return p, err
	}
	if r.Has("minimizer") {
		p.Minimizer = r.point("minimizer")
	}
	return p, p.Validate()
}

func (r *request) setMarginalObjective(p *marginal.Problem) error {
	var f interface {
		Eval(dst []float64, columns [][]float64)
		Terms() []func(dst, x []float64)
	}
	text := r.Text("objective")
	if name := strings.TrimSpace(text); objective.Has(name) {
		builtIn, err := objective.New(name, p.Dim, r.Number("shift"))
		if err != nil {
			return err
		}
		if walls := p.Coordinate.Domain; walls[0] <= slices.Min(builtIn.Minimizer) && slices.Max(builtIn.Minimizer) <= walls[1] {
			p.Minimizer = builtIn.Minimizer
		}
		f = builtIn
	} else {
		compiled, err := formula.OfCoordinates("objective", text, p.Dim)
		if err != nil {
			return misspeltObjective(text, err)
		}
		f = compiled
	}
	p.Objective = f.Eval
	for _, term := range f.Terms() {
		p.Terms = append(p.Terms, fp.Function(term))
	}
	return nil
}

// marginalCell is a row of the density.csv of several coordinates.
type marginalCell struct {
	cell
	Coordinate int `json:"coordinate"`
}

func marginalCells(result *marginal.Result) iter.Seq[marginalCell] {
	return func(yield func(marginalCell) bool) {
		for j, coordinate := range result.Coordinates {
			if coordinate == nil {
				continue
			}
			for c := range cellsOf(coordinate.Snapshots) {
				if !yield(marginalCell{c, j + 1}) {
					return
				}
			}
		}
	}
}
