package settings

import (
	"cmp"
	"slices"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
)

// ParticleFlags returns the flags that [Reader.Particles] reads.
func ParticleFlags() []option.Spec {
	runs := option.Group("Particles", option.Spec{
		Name: "runs", Kind: option.Integer, Default: 1, Positive: true, Help: "independent swarms to average; errors then come from their scatter",
	})
	return slices.Concat(problemFlags(), timeFlags(), option.Only(requestFlags(), "observe"), swarmFlags(), runs)
}

func swarmFlags() []option.Spec {
	s := particle.Settings{}.WithDefaults()
	return option.Group("Particles", []option.Spec{
		{Name: "particles", Kind: option.Integer, Default: s.Particles, Positive: true, Help: "the number of particles"},
		{Name: "bins", Kind: option.Integer, Default: s.Bins, Positive: true, Help: "bins of the density estimate"},
		{Name: "dt", Derived: true, Positive: true, Help: "the largest step; stable chooses its own, and paper takes 0.005"},
		{Name: "scheme", Kind: option.Text, Default: string(s.Scheme), Choices: []string{"stable", "paper"}, Help: "paper does not converge after blow-up"},
		{Name: "mollifier", Kind: option.Text, Default: string(s.Mollifier), Choices: []string{"box", "gaussian"}, Help: "the kernel of the density estimate"},
		seedFlag(),
	}...)
}

// Particles returns the arguments of [particle.Simulate].
func (r *Reader) Particles() (fp.Problem, particle.Settings, error) {
	p, errProblem := r.problem()
	s, errSettings := r.particleSettings()
	return p, s, cmp.Or(errProblem, errSettings)
}

func (r *Reader) particleSettings() (particle.Settings, error) {
	s := particle.Settings{
		Particles: r.Integer("particles"), Bins: r.Integer("bins"), Dt: r.Number("dt"), Runs: r.Integer("runs"), Threads: r.Integer("threads"),
		Scheme: particle.Scheme(r.Text("scheme")), Mollifier: particle.Mollifier(r.Text("mollifier")),
	}
	if dt := s.WithDefaults().Dt; dt > 0 && check.IsFinite(dt) {
		r.Fill("dt", dt)
	}
	var errSeed, errTimes, errObserve error
	s.Observables, errObserve = r.observables()
	s.Seed, errSeed = r.seed()
	s.Times, s.Snapshots, errTimes = r.times()
	return s, cmp.Or(errSeed, errTimes, errObserve, s.Validate(r.Number("time")))
}
