package settings

import (
	"cmp"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/fp/marginal"
	"fpsolve/internal/check"
	"fpsolve/internal/formula"
	"fpsolve/internal/objective"
)

// MarginalFlags returns the flags that [Reader.Marginals] reads.
func MarginalFlags() []option.Spec {
	problem := slices.Concat(option.Without(problemFlags(), "center", "shift"), option.Group("Problem", dimFlag(), shiftFlag()))
	for _, name := range []string{"drift", "interaction", "walls", "radial"} {
		option.Amend(problem, name, hide)
	}
	option.Amend(problem, "objective", func(s *option.Spec) { s.Help = "F in x1…xd, or a built-in name" })
	option.Amend(problem, "minimizer", func(s *option.Spec) { s.Kind, s.Arg = option.Numbers, "X,..." })
	return slices.Concat(problem, timeFlags(), solverFlags())
}

// Marginals returns the arguments of [marginal.Solve].
func (r *Reader) Marginals() (marginal.Problem, fp.Settings, error) {
	p, errProblem := r.marginalProblem()
	s, errSettings := r.solverSettings()
	return p, s, cmp.Or(errProblem, errSettings)
}

func (r *Reader) marginalProblem() (p marginal.Problem, err error) {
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

func (r *Reader) setMarginalObjective(p *marginal.Problem) error {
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
		compiled, err := formula.OfCoordinates("objective", text, p.Dim, r.constants...)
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
