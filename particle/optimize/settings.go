package optimize

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"fpsolve/internal/check"
)

// Method chooses the density f in the drift.
type Method string

const (
	SLCBO Method = "slcbo" // superlinear CBO: the histogram of each coordinate
	CBO   Method = "cbo"   // classical anisotropic CBO: none
	Full  Method = "full"  // the density in all dimensions at once
)

// Mollifier is the shape over which [Full] spreads each particle. Both have the same height.
type Mollifier string

const (
	Box      Mollifier = "box"      // the particle's bin; O(N·d) a step
	Gaussian Mollifier = "gaussian" // standard deviation (bin width)/√(2π); O(N²·d) a step
)

// Schedule says how γ changes from one iteration to the next.
type Schedule string

const (
	Fixed     Schedule = "fixed"
	Geometric Schedule = "geometric" // multiplied by GammaGrowth, up to 1e100
	ESS       Schedule = "ess"       // whatever gives the weights the effective sample size EffectiveShare
)

// Boundary says what becomes of a particle that steps out of the box.
type Boundary string

const (
	Reflect Boundary = "reflect" // it is mirrored back in
	Clip    Boundary = "clip"    // it stops at the wall
	Open    Boundary = "open"    // it goes on; the box only says where to start
)

// Settings describes the swarm and when it stops. Start from [DefaultSettings] or [PaperSettings]: a number is taken as
// it is unless its comment says otherwise.
type Settings struct {
	Method    Method    // "" is SLCBO
	Lambda    float64   // λ > 0
	Sigma2    float64   // σ² ≥ 0
	Alpha     float64   // α ≥ 0
	Beta      float64   // β ≥ 0
	Mass      float64   // ρ > 0, the mass of the density f
	Dt        float64   // the step, shortened where need be to 1/max(β f^α)
	Bins      int       // across each side of the box; 0 is 2001 for SLCBO and 6 for Full
	Mollifier Mollifier // of Full; "" is Box
	Boundary  Boundary  // "" is Reflect

	// OwnUnits measures the density and the variance in the problem's units. Otherwise each side of the box counts as 6
	// long, like [−3, 3], so that the same settings suit any box.
	OwnUnits bool

	Gamma          float64  // γ ≥ 0 in the first iteration; ESS does not use it
	Schedule       Schedule // "" is Fixed
	GammaGrowth    float64  // of Geometric, at least 1
	EffectiveShare float64  // of ESS: (Σw)²/Σw² over the number of particles weighed, between 0 and 1

	Particles int         // at least 2; raised to the number of points in Start
	Batch     int         // particles evaluated and moved in an iteration, drawn without replacement; 0 is all
	Start     [][]float64 // the first particles' positions; the others are uniform in the box

	// Restarts lets a swarm that has contracted scatter again, keeping its best point, until that point has stayed put
	// through this many restarts in a row. 0 is none.
	Restarts int

	// A run ends at the first of these limits; 0 switches one off.
	StopVariance   float64 // the mean squared distance of the particles from their mean, once restarts are over
	MaxIterations  int
	MaxEvaluations int
	MaxTime        time.Duration

	Runs     int // independent runs; 0 is 1
	Seed     uint64
	Threads  int            // runs at once; 0 is all cores. It does not change the result.
	Observer func(Progress) // called now and then, never from two goroutines at once; may be nil
}

// DefaultSettings returns settings that need no tuning to the box or to the scale of the objective.
func DefaultSettings() Settings {
	return Settings{
		Method: SLCBO, Lambda: 1, Sigma2: 25, Alpha: 0.25, Beta: 1, Mass: 1, Dt: 0.05, Mollifier: Box, Boundary: Reflect,
		Gamma: 50, Schedule: Geometric, GammaGrowth: 1.2, EffectiveShare: 0.1,
		Particles: 20, Restarts: 10, StopVariance: 1e-12, MaxEvaluations: 1_000_000, Runs: 1, Seed: 1,
	}
}

// PaperSettings returns the setting of the paper's experiments in 20 dimensions, for one run with 200 particles.
// The paper gives neither γ nor the treatment of the box; here γ is 50 and particles are clipped.
func PaperSettings() Settings {
	s := DefaultSettings()
	s.Lambda, s.Sigma2, s.Alpha, s.Beta, s.Mass, s.Dt = 1, 25, 0.25, 1, 1, 0.05
	s.Boundary, s.OwnUnits, s.Gamma, s.Schedule = Clip, true, 50, Fixed
	s.Particles, s.Restarts = 200, 0
	s.StopVariance, s.MaxIterations, s.MaxEvaluations = 1e-2, 10_000, 0
	return s
}

// Resolved returns the settings that a run uses, with the zero values that stand for something else replaced.
func (s Settings) Resolved() Settings {
	s.Method = cmp.Or(s.Method, SLCBO)
	s.Mollifier = cmp.Or(s.Mollifier, Box)
	s.Boundary = cmp.Or(s.Boundary, Reflect)
	s.Schedule = cmp.Or(s.Schedule, Fixed)
	if s.Method == Full { // bins of unit volume keep f^α near 1 in any dimension
		s.Bins = cmp.Or(s.Bins, standardSide)
	}
	s.Bins = cmp.Or(s.Bins, 2001)
	if s.Particles > 0 {
		s.Particles = max(s.Particles, len(s.Start))
	}
	s.Batch = cmp.Or(s.Batch, s.Particles)
	s.Runs = cmp.Or(s.Runs, 1)
	return s
}

// Validate returns the error with which [Minimize] would refuse its arguments, an *fp.InputError, or nil.
func (s Settings) Validate(p Problem) error {
	s = s.Resolved()
	if err := cmp.Or(p.validate(), s.validateModel(), s.validateLimits()); err != nil {
		return err
	}
	return cmp.Or(
		check.That(s.Particles <= check.MaxCoordinates/p.Dim, "particles", s.Particles,
			fmt.Sprintf("must give at most 5e8 coordinates in %d dimensions", p.Dim)),
		check.That(s.Runs <= check.MaxCoordinates/p.Dim, "runs", s.Runs,
			fmt.Sprintf("must give at most 5e8 coordinates of results in %d dimensions", p.Dim)),
		s.validatePull(p),
		s.validateStart(p),
	)
}

func (s Settings) validateModel() error {
	return cmp.Or(
		oneOf("method", s.Method, SLCBO, CBO, Full),
		check.Positive("lambda", s.Lambda),
		check.NonNegative("sigma2", s.Sigma2),
		check.NonNegative("alpha", s.Alpha),
		check.NonNegative("beta", s.Beta),
		check.Positive("mass", s.Mass),
		check.Positive("dt", s.Dt),
		check.That(max(s.Lambda, s.Sigma2)*s.Dt <= maxBound, "dt", s.Dt, "must keep λ·dt and σ²·dt below 1e100"),
		check.Between("bins", s.Bins, 1, check.MaxCells),
		oneOf("mollifier", s.Mollifier, Box, Gaussian),
		check.That(s.Mollifier == Box || s.Method == Full, "mollifier", s.Mollifier, "belongs to the method full only"),
		oneOf("boundary", s.Boundary, Reflect, Clip, Open),
		check.NonNegative("gamma", s.Gamma),
		oneOf("gamma-schedule", s.Schedule, Fixed, Geometric, ESS),
		check.That(s.Schedule != Geometric || s.GammaGrowth >= 1 && check.IsFinite(s.GammaGrowth),
			"gamma-growth", s.GammaGrowth, "must be a finite number, 1 or more"),
		check.That(s.Schedule != ESS || s.EffectiveShare > 0 && s.EffectiveShare < 1,
			"effective-share", s.EffectiveShare, "must be above 0 and below 1"),
	)
}

func (s Settings) validateLimits() error {
	const notNegative = "must not be negative"
	return cmp.Or(
		check.Between("particles", s.Particles, 2, check.MaxCoordinates),
		check.Between("batch", s.Batch, 2, s.Particles),
		check.That(s.Restarts >= 0, "restarts", s.Restarts, notNegative),
		check.NonNegative("stop-variance", s.StopVariance),
		check.That(s.MaxIterations >= 0, "max-iterations", s.MaxIterations, notNegative),
		check.That(s.MaxEvaluations >= 0, "max-evaluations", s.MaxEvaluations, notNegative),
		check.That(s.MaxTime >= 0, "max-time", s.MaxTime, notNegative),
		check.That(s.MaxIterations > 0 || s.MaxEvaluations > 0 || s.MaxTime > 0, "max-evaluations", s.MaxEvaluations,
			"must be above 0 unless iterations or time are limited, since a swarm need not ever contract"),
		check.Between("runs", s.Runs, 1, check.MaxRows),
		check.That(s.Threads >= 0, "threads", s.Threads, notNegative),
	)
}

func (s Settings) validatePull(p Problem) error {
	if !s.superlinear() {
		return nil
	}
	return check.That(slices.Max(peakPulls(p, s)) <= 1e300, "alpha", s.Alpha,
		"makes β f^α overflow in a full bin; lower it, or the number of bins")
}

func (s Settings) validateStart(p Problem) error {
	for i, x := range s.Start {
		which := fmt.Sprintf("point %d ", i+1)
		if err := p.validatePoint("start", which, x); err != nil {
			return err
		}
		if j := p.outside(x); j >= 0 && s.Boundary != Open {
			side := p.side(j)
			want := fmt.Sprintf("%shas x%d = %v; it must lie in [%v, %v]", which, j+1, x[j], side[0], side[1])
			return &check.Error{Name: "start", Want: want}
		}
	}
	return nil
}

func oneOf[T ~string](name string, value T, allowed ...T) error {
	names := make([]string, len(allowed))
	for k, a := range allowed {
		names[k] = string(a)
	}
	return check.That(slices.Contains(allowed, value), name, value, "must be one of "+strings.Join(names, ", "))
}

func (s Settings) superlinear() bool { return s.Method != CBO && s.Beta > 0 }

// length returns the length that counts for a side of the box in the density and the variance.
func (s Settings) length(side [2]float64) float64 {
	if s.OwnUnits {
		return side[1] - side[0]
	}
	return standardSide
}
