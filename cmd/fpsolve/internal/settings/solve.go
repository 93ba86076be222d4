package settings

import (
	"cmp"
	"fmt"
	"slices"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

// SolveFlags returns the flags that [Reader.Solve] reads.
func SolveFlags() []option.Spec {
	return slices.Concat(problemFlags(), timeFlags(), requestFlags(), solverFlags())
}

// Solve returns the arguments of [fp.Solve].
func (r *Reader) Solve() (fp.Problem, fp.Settings, error) {
	p, errProblem := r.problem()
	s, errSettings := r.solverSettings()
	if err := cmp.Or(errProblem, errSettings); err != nil {
		return p, s, err
	}
	left, right := p.Domain[0], p.Domain[1]
	for _, x := range s.Points {
		if x < left || x > right {
			return p, s, &check.Error{Name: "x", Value: x, Want: fmt.Sprintf("must lie in the domain [%v, %v]", left, right)}
		}
	}
	return p, s, nil
}

func (r *Reader) solverSettings() (fp.Settings, error) {
	s := fp.Settings{
		Tol: r.Number("tol"), Cells: r.Integer("cells"), Mesh: fp.Mesh(r.Text("mesh")), Dt: r.Number("dt"),
		Points: r.Numbers("x"), Threads: r.Integer("threads"),
	}
	final := r.Number("time")
	var err error
	if s.Times, s.Snapshots, err = r.times(); err != nil {
		return s, err
	}
	if s.Observables, err = r.observables(); err != nil {
		return s, err
	}
	return s, s.Validate(final)
}
