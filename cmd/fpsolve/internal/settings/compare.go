package settings

import (
	"cmp"
	"slices"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/compare"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

// CompareFlags returns the flags that [Reader.Compare] reads.
func CompareFlags() []option.Spec {
	s := compare.Settings{}.WithDefaults()
	times := timeFlags()
	option.Amend(times, "at", func(s *option.Spec) { s.Help = "times of the checks; T/8, T/4, T/2 and T unless given" })
	option.Amend(times, "every", func(s *option.Spec) { s.Help = "time between checks" })
	option.Amend(times, "snapshots", func(s *option.Spec) { s.Help = "check at N equal intervals" })
	solver := option.Amend(option.Without(solverFlags(), "dt"), "tol", func(s *option.Spec) { s.Excludes = []string{"cells", "mesh"} })
	swarm := option.Amend(swarmFlags(), "particles", func(s *option.Spec) { s.Help += "; unless given, raised if that settles the verdict" })
	judging := option.Group("Comparison", []option.Spec{
		{Name: "runs", Kind: option.Integer, Default: s.Runs, Positive: true, Help: "independent swarms"},
		{Name: "rtol", Default: s.RTol, Positive: true, Help: "relative difference allowed, besides sampling and the solver's error"},
		{Name: "study", Kind: option.Switch, Default: false, Help: "also refine N and the bins, give the observed rates, and find T* from the particles alone"},
	}...)
	return slices.Concat(problemFlags(), times, option.Only(requestFlags(), "observe"), solver, swarm, judging)
}

// Compare returns the arguments of [compare.Run].
func (r *Reader) Compare() (fp.Problem, compare.Settings, error) {
	p, errProblem := r.problem()
	s, errSettings := r.compareSettings()
	return p, s, cmp.Or(errProblem, errSettings)
}

func (r *Reader) compareSettings() (compare.Settings, error) {
	pde, errPDE := r.solverSettings()
	swarm, errSwarm := r.particleSettings()
	pde.Dt = 0 // --dt is the particles' step
	if !r.Given("particles") {
		swarm.Particles = 0
	}
	s := compare.Settings{
		PDE: pde, Particles: swarm, Runs: r.Integer("runs"), RTol: r.Number("rtol"),
		Times: slices.Concat(pde.Times, pde.Snapshots), Observables: pde.Observables, Threads: r.Integer("threads"),
	}
	slices.Sort(s.Times)
	s.Times = slices.Compact(s.Times)
	return s, cmp.Or(errPDE, errSwarm, s.Validate(r.Number("time")),
		check.That(s.Runs > 1 || !r.Switch("study"), "runs", s.Runs, "must be 2 or more for --study"))
}
