package settings

import (
	"cmp"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/reproduce"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
	"fpsolve/particle/optimize"
)

// TwentyFlags vary what the paper leaves open in its table for d = 20.
func TwentyFlags() []option.Spec {
	flags := option.Group("For d20 only, in place of its case file's values", option.Only(SearchFlags(), "gamma", "boundary", "runs")...)
	for i := range flags {
		flags[i].Default = nil
	}
	return option.Amend(flags, "gamma", func(s *option.Spec) { s.Help = "γ in the weight e^(−γF)" })
}

// TwentyChanges returns the values of [TwentyFlags] that were given.
func (r *Reader) TwentyChanges() (map[string]any, error) {
	changes := map[string]any{}
	for _, name := range option.Names(TwentyFlags()) {
		if !r.Has(name) {
			continue
		}
		if r.Text("experiment") != "d20" {
			return nil, &check.Error{Name: name, Want: "belongs to the experiment d20 only"}
		}
		changes[name] = r.Get(name)
	}
	return changes, cmp.Or(check.NonNegative("gamma", r.Number("gamma")), check.Between("runs", cmp.Or(r.Integer("runs"), 1), 1, check.MaxRows))
}

// CaseLoader reads the experiments' case files as their commands would.
func CaseLoader() reproduce.Loader {
	return reproduce.Loader{
		Solve: func(c *option.Case) (fp.Problem, fp.Settings, error) {
			return loadArguments(SolveFlags(), c, (*Reader).Solve)
		},
		Particles: func(c *option.Case) (fp.Problem, particle.Settings, error) {
			return loadArguments(ParticleFlags(), c, (*Reader).Particles)
		},
		Optimize: func(c *option.Case) (optimize.Problem, optimize.Settings, error) {
			return loadArguments(SearchFlags(), c, (*Reader).Search)
		},
	}
}

func loadArguments[P, S any](flags []option.Spec, c *option.Case, arguments func(*Reader) (P, S, error)) (p P, s S, err error) {
	r := NewReader(flags)
	if err := cmp.Or(r.Load(c), r.Settle()); err != nil {
		return p, s, err
	}
	return arguments(r)
}
