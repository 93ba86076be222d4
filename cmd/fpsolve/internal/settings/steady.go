package settings

import (
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/steady"
)

// SteadyFlags returns the flags that [Reader.Steady] reads.
func SteadyFlags() []option.Spec {
	flags := option.Without(problemFlags(), "initial", "shift", "gamma", "minimizer", "stops")
	option.Amend(flags, "domain", func(s *option.Spec) { s.Default, s.Help = nil, "the walls; the whole line, or all space, unless given" })
	option.Amend(flags, "mass", onlyANumber("total mass ρ"))
	option.Amend(flags, "radial", func(s *option.Spec) { s.Help = "a radial state in D ≥ 2 dimensions; x is the radius" })
	for _, name := range []string{"interaction", "objective", "walls"} {
		option.Amend(flags, name, hide)
	}
	for _, name := range []string{"drift", "H", "K"} {
		option.Amend(flags, name, func(s *option.Spec) { s.Help = strings.Replace(s.Help, "x, y and t", "x and y", 1) })
	}
	return flags
}

// Steady returns the argument of [steady.Solve].
func (r *Reader) Steady() (steady.Problem, error) {
	if r.Source("objective") == option.FromCase { // a case of solve lends the rest
		r.unused("objective", "on steady, whose centre is fixed")
		r.Fill("center", 0.0)
	}
	p, err := r.equation()
	if err == nil && r.Has("objective") {
		err = r.setObjective(&p)
	}
	if err != nil {
		return steady.Problem{}, err
	}
	return p.SteadyProblem()
}
