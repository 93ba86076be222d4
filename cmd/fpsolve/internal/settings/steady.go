package settings

import (
	"cmp"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/steady"
)

// SteadyFlags returns the flags that [Reader.Steady] reads.
func SteadyFlags() []option.Spec {
	flags := option.Only(problemFlags(), "model", "lambda", "sigma2", "sigma", "alpha", "beta", "eta", "mass", "domain", "center")
	option.Amend(flags, "domain", func(s *option.Spec) { s.Default, s.Help = nil, "the walls; the whole line unless given" })
	option.Amend(flags, "mass", onlyANumber("total mass ρ"))
	option.Amend(flags, "model", func(s *option.Spec) {
		s.Arg, s.Words, s.Help = "kq", []string{"kq"}, "the only model with a closed form"
	})
	return flags
}

// Steady returns the argument of [steady.Solve].
func (r *Reader) Steady() (steady.Problem, error) {
	equation, err := r.equation()
	if err != nil {
		return steady.Problem{}, err
	}
	p, _ := equation.Steady()
	return p, cmp.Or(
		check.That(equation.Model != fp.CBO, "model", fp.CBO, "has no profile: its only steady state is a point mass at the centre"),
		check.That(equation.Model == fp.KQ, "model", equation.Model, "has no closed form; use solve with a long --time"),
		p.Validate())
}
