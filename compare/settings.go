package compare

import (
	"cmp"
	"runtime"

	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
)

// Settings says how to run both methods and how strictly to judge. The zero value is valid.
type Settings struct {
	// PDE and Particles set up the two sides. What they say of output, Runs, Threads and Observer is not used.
	// With Particles.Particles 0 the swarms start at the default size, and are run again at a larger one if that
	// settles an inconclusive verdict at a moderate cost.
	PDE       fp.Settings
	Particles particle.Settings

	Runs int     // independent swarms; 0 is 4
	RTol float64 // the tolerance, relative to each check's scale; 0 is 0.03
	// Times are those of the checks besides the final time; nil is an eighth, a quarter and a half of it.
	Times []float64
	// Observables are functions whose integrals against the density are checked at those times, as V is.
	Observables []fp.Observable

	Threads  int                 // 0 is all cores. It does not change the result.
	Observer func(share float64) // told the share of the work done, never from two goroutines at once; may be nil
}

const (
	maxRuns  = 10_000
	maxTimes = 1000
)

// WithDefaults returns the settings with the values in place that zero fields stand for, Times apart.
// That fixes the size of the swarms.
func (s Settings) WithDefaults() Settings {
	s.Particles = s.Particles.WithDefaults()
	s.Runs = cmp.Or(s.Runs, 4)
	s.RTol = cmp.Or(s.RTol, 0.03)
	s.Threads = cmp.Or(s.Threads, runtime.GOMAXPROCS(0))
	return s
}

// Validate returns an [*fp.InputError] for the first field that is invalid in a run up to the final time, or nil.
func (s Settings) Validate(final float64) error {
	s = s.WithDefaults()
	s.Particles.Runs = 1
	s.PDE.Points, s.PDE.Observables, s.Particles.Observables = nil, s.Observables, s.Observables
	return cmp.Or(
		check.Between("runs", s.Runs, 1, maxRuns),
		check.That(s.RTol > 0 && s.RTol < 1, "rtol", s.RTol, "must be above 0 and below 1"),
		check.That(len(s.Times) <= maxTimes+1, "at", nil, "must give at most 1000 times to compare at"),
		fp.Settings{Times: s.Times, Threads: s.Threads}.Validate(final),
		s.PDE.Validate(final),
		s.Particles.Validate(final),
		check.That(float64(s.Runs)*float64(s.Particles.Bins)*float64(max(len(s.Times), 4)+1) <= check.MaxCoordinates,
			"bins", s.Particles.Bins, "must give at most 5e8 numbers over all runs and times"),
	)
}
