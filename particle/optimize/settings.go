package optimize

import (
	"cmp"
	"time"
)

// Method chooses the dynamics.
type Method string

const (
	Auto Method = "auto" // SLCBO and CBS in turns, favouring the one that gains; SLCBO alone above 100 dimensions

	// CBS shapes the noise by the swarm's weighted covariance, so it does not depend on the axes. It has no use for the
	// settings of the model, γ, Batch and Memory, and treats Clip as Reflect. A particle's step costs O(d²).
	CBS Method = "cbs"

	// The others have noise along the axes, and differ in the density f in the drift.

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
	Method    Method    // "" is SLCBO; DefaultSettings has Auto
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

	Particles int         // at least 2; raised to the number of points in Start. CBS varies it from restart to restart.
	Batch     int         // particles evaluated and moved in an iteration, drawn without replacement; 0 is all
	Start     [][]float64 // the first particles' positions; the others are uniform in the box

	// Memory lets the best point so far weigh in the consensus, as one more particle, whenever it beats all those
	// evaluated. Switch it off for a noisy objective, whose luckiest value would be remembered for ever.
	Memory bool

	// Restarts lets a swarm that has contracted scatter again, keeping its best point. It does so until that point has
	// stayed put through this many restarts in a row, plus three for each restart before those. 0 is none.
	// CBS, whose swarms differ in size, counts 200·d evaluations as a restart, and finding the best value again as five.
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
		Method: Auto, Lambda: 1, Sigma2: 25, Alpha: 0.25, Beta: 1, Mass: 1, Dt: 0.05, Mollifier: Box, Boundary: Reflect,
		Gamma: 50, Schedule: Geometric, GammaGrowth: 1.2, EffectiveShare: 0.1,
		Particles: 20, Memory: true, Restarts: 25, StopVariance: 1e-12, MaxEvaluations: 1_000_000, Runs: 1, Seed: 1,
	}
}

// PaperSettings returns the setting of the paper's experiments in 20 dimensions, for one run with 200 particles.
// The paper gives neither γ nor the treatment of the box; here the walls reflect, as in its equation, and γ is 5e4,
// large enough for its stop on variance to end runs.
func PaperSettings() Settings {
	s := DefaultSettings()
	s.Method, s.Lambda, s.Sigma2, s.Alpha, s.Beta, s.Mass, s.Dt = SLCBO, 1, 25, 0.25, 1, 1, 0.05
	s.Boundary, s.OwnUnits, s.Gamma, s.Schedule = Reflect, true, 5e4, Fixed
	s.Particles, s.Memory, s.Restarts = 200, false, 0
	s.StopVariance, s.MaxIterations, s.MaxEvaluations = 1e-2, 10_000, 0
	return s
}

// WithDefaults returns the settings that a run uses, with the zero values that stand for something else replaced.
func (s Settings) WithDefaults() Settings {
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
	if s.Batch == 0 || s.Method == CBS {
		s.Batch = s.Particles
	}
	s.Runs = cmp.Or(s.Runs, 1)
	return s
}

func (s Settings) superlinear() bool { return s.Method != CBO && s.Method != CBS && s.Beta > 0 }

// length returns the length that counts for a side of the box in the density and the variance.
func length(side [2]float64, ownUnits bool) float64 {
	if ownUnits {
		return side[1] - side[0]
	}
	return standardSide
}
