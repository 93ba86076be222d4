package particle

import (
	"cmp"
	"runtime"
	"slices"

	"fpsolve/fp"
	"fpsolve/internal/check"
)

// Scheme is a way to advance the swarm.
type Scheme string

const (
	// Stable converges to the equation as the particles and bins grow, before and after blow-up.
	// Its bins follow the swarm and it chooses its own step.
	Stable Scheme = "stable"
	// Paper is the published scheme: Euler–Maruyama, equal bins on the domain, and the step
	// min(Dt, 1/max βK f^α). It does not converge to the equation once there is a KQ condensate.
	Paper Scheme = "paper"
)

// Mollifier is the kernel that turns the swarm into a density.
type Mollifier string

const (
	Box      Mollifier = "box"      // the histogram
	Gaussian Mollifier = "gaussian" // the histogram smoothed with a standard deviation of one bin
)

// Settings says how to simulate, and what to record. The zero value is valid.
type Settings struct {
	Particles int       // 0 is 100000
	Bins      int       // 0 is 201
	Dt        float64   // the largest step; 0 is no limit for Stable and 0.005 for Paper
	Scheme    Scheme    // "" is Stable
	Mollifier Mollifier // "" is Box
	Seed      uint64    // taken as it is, 0 included
	Run       uint32    // runs with the same seed and different Run are independent
	Runs      int       // independent swarms to average, numbered from Run; 0 is 1

	Times     []float64 // rows of the series besides 0 and the final time; nil is 100 equal intervals
	Snapshots []float64 // times of histograms besides 0 and the final time; each is a row too
	Radii     []float64 // radii of balls about the centre whose mass is recorded

	Observables []fp.Observable // functions whose integrals against the swarm are wanted in each row

	Threads  int            // 0 is all cores. It does not change the result.
	Observer func(Progress) // called now and then but never from two goroutines at once; may be nil
}

const maxRuns = 10_000

// Progress says how far a run has come. For several runs, T is their mean and Steps their sum.
type Progress struct {
	T     float64
	Steps int
}

// WithDefaults returns the settings with the values in place that zero fields stand for.
func (s Settings) WithDefaults() Settings {
	s.Particles = cmp.Or(s.Particles, 100_000)
	s.Bins = cmp.Or(s.Bins, 201)
	s.Runs = cmp.Or(s.Runs, 1)
	s.Scheme = cmp.Or(s.Scheme, Stable)
	s.Mollifier = cmp.Or(s.Mollifier, Box)
	s.Threads = cmp.Or(s.Threads, runtime.GOMAXPROCS(0))
	if s.Scheme == Paper {
		s.Dt = cmp.Or(s.Dt, 0.005)
	}
	return s
}

// Validate returns an [*fp.InputError] for the first field that is invalid in a run up to the final time, or nil.
func (s Settings) Validate(final float64) error {
	s = s.WithDefaults()
	shared := fp.Settings{Dt: s.Dt, Times: s.Times, Snapshots: s.Snapshots, Radii: s.Radii, Threads: s.Threads}
	return cmp.Or(
		check.Between("particles", s.Particles, 1, check.MaxCoordinates),
		check.Between("runs", s.Runs, 1, maxRuns),
		check.Between("bins", s.Bins, 1, check.MaxCells),
		check.That(s.Scheme == Stable || s.Scheme == Paper, "scheme", s.Scheme, "must be stable or paper"),
		check.That(s.Mollifier == Box || s.Mollifier == Gaussian, "mollifier", s.Mollifier, "must be box or gaussian"),
		check.That(!slices.ContainsFunc(s.Observables, func(phi fp.Observable) bool { return phi == nil }), "observe", nil, "must not be nil"),
		shared.Validate(final),
	)
}
