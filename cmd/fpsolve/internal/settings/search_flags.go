package settings

import (
	"reflect"
	"slices"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/program"
	"fpsolve/particle/optimize"
)

func dimFlag() option.Spec {
	return option.Spec{Name: "dim", Kind: option.Integer, Default: 2, Positive: true, Help: "the number d of coordinates"}
}

func shiftFlag() option.Spec {
	return option.Spec{Name: "shift", Help: "moves a built-in objective's minimiser by X in every coordinate"}
}

// SearchFlags returns the flags that [Reader.Search] reads.
func SearchFlags() []option.Spec {
	target := option.Group("Objective", []option.Spec{
		{Name: "objective", Kind: option.Text, Arg: "FORMULA", Words: optimize.BuiltinNames(), Excludes: []string{"program"},
			Help: "a formula in x1…xd, or a built-in name"},
		{Name: "program", Kind: option.Text, Role: option.CommandLine, Arg: "COMMAND", Help: "a program that reads points as lines and answers with values"},
		{Name: "program-timeout", Role: option.Resource, Default: program.DefaultTimeout.Seconds(), Arg: "SECONDS", Help: "longest wait for one answer, and for the program to end; 0 for ever"},
		dimFlag(),
		shiftFlag(),
		{Name: "domain", Kind: option.Numbers, Derived: true, Infinite: true, Arg: "A,B,...", Help: "the box: one pair for all coordinates or one for each; inf is no bound, A = B pins; -3,3 or a built-in's own"},
		{Name: "minimizer", Kind: option.Numbers, Arg: "X,...", Help: "the known minimiser, for a success rate"},
		{Name: "start", Kind: option.Text, Path: true, Arg: "FILE", Help: "starting points, one a row"},
	}...)
	swarm := option.Group("Swarm", []option.Spec{
		{Name: "preset", Kind: option.Text, Choices: []string{"paper"}, Help: "take the defaults from the paper's setting"},
		{Name: "method", Kind: option.Text, Choices: []string{"auto", "cbs", "slcbo", "cbo", "full"}, Arg: "NAME",
			Help: "cbs: noise shaped by the covariance; slcbo, cbo, full: along the axes; auto: cbs and slcbo in turns"},
		{Name: "particles", Kind: option.Integer, Help: "the number of particles"},
		{Name: "batch", Kind: option.Integer, Derived: true, Positive: true, Help: "particles moved in an iteration; all unless given"},
		{Name: "dt", Help: "the time step"},
		{Name: "bins", Kind: option.Integer, Derived: true, Positive: true, Help: "bins across the box; 2001, or 6 for full"},
		{Name: "mollifier", Kind: option.Text, Choices: []string{"box", "gaussian"}, Help: "a particle's shape in the method full"},
		{Name: "boundary", Kind: option.Text, Choices: []string{"reflect", "clip", "open"}, Arg: "RULE", Help: "at the box: reflect, clip or open"},
		{Name: "own-units", Kind: option.Switch, Help: "measure density and variance as they are, not as if the box were [-3,3]"},
		{Name: "gamma", Help: "γ in the weight e^(−γF); if given alone, it stays fixed"},
		{Name: "gamma-schedule", Kind: option.Text, Choices: []string{"fixed", "geometric", "ess"}, Arg: "RULE", Help: "fixed, geometric or ess (effective sample size)"},
		{Name: "gamma-growth", Help: "factor on γ in each iteration; chooses geometric"},
		{Name: "effective-share", Help: "effective sample size as a share of the particles; chooses ess"},
		{Name: "memory", Kind: option.Switch, Help: "let the best point so far weigh in the consensus; on unless --memory=false"},
		{Name: "restarts", Kind: option.Integer, Help: "scatter a contracted swarm until N restarts in a row find nothing"},
	}...)
	model := option.Group("Swarm", option.Only(problemFlags(), "lambda", "sigma2", "sigma", "alpha", "beta", "mass")...)
	option.Amend(model, "mass", onlyANumber("mass ρ of the density f"))
	limits := option.Group("Runs and their ends (0 is no limit)", []option.Spec{
		{Name: "runs", Kind: option.Integer, Positive: true, Help: "independent runs"},
		seedFlag(),
		{Name: "stop-variance", Help: "stop when the swarm's variance is below X"},
		{Name: "max-iterations", Kind: option.Integer, Help: "stop after N iterations"},
		{Name: "max-evaluations", Kind: option.Integer, Help: "stop before N evaluations are passed"},
		{Name: "max-time", Default: 0.0, Arg: "SECONDS", Help: "stop after this time"},
	}...)
	flags := slices.Concat(target, swarm, model, limits)
	for name, field := range swarmFields(new(optimize.DefaultSettings())) {
		option.Amend(flags, name, func(s *option.Spec) {
			if !s.Derived {
				s.Default = flagValueOf(field)
			}
		})
	}
	return flags
}

func seedFlag() option.Spec {
	return option.Spec{Name: "seed", Kind: option.Integer, Default: 1, Help: "the same seed gives the same numbers"}
}

// swarmFields pairs flags with the settings they stand for, so that the library's presets can be their defaults.
func swarmFields(s *optimize.Settings) map[string]any {
	return map[string]any{
		"method": &s.Method, "particles": &s.Particles, "batch": &s.Batch, "dt": &s.Dt, "bins": &s.Bins,
		"mollifier": &s.Mollifier, "boundary": &s.Boundary, "own-units": &s.OwnUnits,
		"gamma": &s.Gamma, "gamma-schedule": &s.Schedule, "gamma-growth": &s.GammaGrowth, "effective-share": &s.EffectiveShare,
		"memory": &s.Memory, "restarts": &s.Restarts,
		"lambda": &s.Lambda, "sigma2": &s.Sigma2, "alpha": &s.Alpha, "beta": &s.Beta, "mass": &s.Mass,
		"runs": &s.Runs, "stop-variance": &s.StopVariance, "max-iterations": &s.MaxIterations, "max-evaluations": &s.MaxEvaluations,
	}
}

// flagValueOf returns what a pointer to a setting points to, in the type that a flag's value has.
func flagValueOf(field any) any {
	value := reflect.ValueOf(field).Elem()
	if value.Kind() == reflect.String {
		return value.String()
	}
	return value.Interface()
}

// setField stores a flag's value through a pointer to a setting.
func setField(field, value any) {
	target := reflect.ValueOf(field).Elem()
	target.Set(reflect.ValueOf(value).Convert(target.Type()))
}
