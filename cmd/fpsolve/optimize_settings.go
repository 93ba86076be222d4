package main

import (
	"cmp"
	"fmt"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/particle/optimize"
)

// swarmSettings lays the given flags over the preset, and records the values that result.
func (r *request) swarmSettings(start [][]float64) (optimize.Settings, error) {
	s := optimize.DefaultSettings()
	if r.Has("preset") {
		s = optimize.PaperSettings()
	}
	var errSeed, errTime error
	s.Seed, errSeed = r.seed()
	s.MaxTime, errTime = r.duration("max-time")
	if err := cmp.Or(r.settleSigma(), errSeed, errTime); err != nil {
		return s, err
	}
	for name, field := range swarmFields(&s) {
		if r.Given(name) {
			setField(field, r.Get(name))
		}
	}
	if !r.Given("gamma-schedule") {
		s.Schedule = r.impliedSchedule(s.Schedule)
	}
	r.warnOfIdleFlags(s)
	s.Start, s.Threads = start, r.Integer("threads")
	for name, field := range swarmFields(new(s.WithDefaults())) {
		r.Set(name, flagValueOf(field))
	}
	if r.bar != nil {
		s.Observer = func(at optimize.Progress) {
			r.bar.Update(fmt.Sprintf("run %d of %d, best %.4g", at.Run+1, s.Runs, at.Value), searchShare(s, at))
		}
	}
	return s, nil
}

// impliedSchedule returns the schedule that the flags on γ ask for, or else the preset's.
func (r *request) impliedSchedule(preset optimize.Schedule) optimize.Schedule {
	switch {
	case r.Given("gamma-growth"):
		return optimize.Geometric
	case r.Given("effective-share"):
		return optimize.ESS
	case r.Given("gamma"):
		return optimize.Fixed
	}
	return preset
}

// warnOfIdleFlags names typed flags that the schedule ignores. A result's case file has them all, so it gets no warning.
func (r *request) warnOfIdleFlags(s optimize.Settings) {
	warnIf := func(idle bool, name string) {
		if idle && r.Source(name) == option.FromFlag {
			r.warnf("--%s has no effect with --gamma-schedule %s", name, s.Schedule)
		}
	}
	warnIf(s.Schedule == optimize.ESS, "gamma")
	warnIf(s.Schedule != optimize.Geometric, "gamma-growth")
	warnIf(s.Schedule != optimize.ESS, "effective-share")
}

// searchShare is the share of the runs that is done, or of its limit that a lone run has used.
func searchShare(s optimize.Settings, at optimize.Progress) float64 {
	switch {
	case s.Runs > 1:
		return float64(at.RunsDone) / float64(s.Runs)
	case s.MaxIterations > 0:
		return float64(at.Iterations) / float64(s.MaxIterations)
	case s.MaxEvaluations > 0:
		return float64(at.Evaluations) / float64(s.MaxEvaluations)
	}
	return 0
}
