package settings

import (
	"cmp"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/particle/optimize"
)

// swarmSettings lays the given flags over the preset, and records the values that result.
func (r *Reader) swarmSettings(start [][]float64) (optimize.Settings, error) {
	s := optimize.DefaultSettings()
	if r.Has("preset") {
		s = optimize.PaperSettings()
	}
	var errSeed, errTime error
	s.Seed, errSeed = r.seed()
	s.MaxTime, errTime = r.Duration("max-time")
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
	return s, nil
}

// impliedSchedule returns the schedule that the flags on γ ask for, or else the preset's.
func (r *Reader) impliedSchedule(preset optimize.Schedule) optimize.Schedule {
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

// warnOfIdleFlags names typed flags that the method or the schedule ignores. A result's case file has them all, so it
// gets no warning.
func (r *Reader) warnOfIdleFlags(s optimize.Settings) {
	warnIf := func(idle bool, cause string, names ...string) {
		for _, name := range names {
			if idle && r.Source(name) == option.FromFlag {
				r.Warnf("--%s has no effect with %s", name, cause)
			}
		}
	}
	if s.Method == optimize.CBS {
		warnIf(true, "--method cbs", "lambda", "sigma2", "alpha", "beta", "mass", "dt", "bins", "batch", "memory",
			"gamma", "gamma-schedule", "gamma-growth", "effective-share")
		return
	}
	schedule := "--gamma-schedule " + string(s.Schedule)
	warnIf(s.Schedule == optimize.ESS, schedule, "gamma")
	warnIf(s.Schedule != optimize.Geometric, schedule, "gamma-growth")
	warnIf(s.Schedule != optimize.ESS, schedule, "effective-share")
}
