package compare

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
)

// Study shows how the swarm's errors fall as it is refined. A rate is the exponent of a fitted power law, so
// sampling should give about −½. It is NaN when fewer than two levels show the error.
type Study struct {
	ByParticles  []Level  `json:"by_particles"`  // a 64th, a 16th, a quarter and all of the particles
	ByBins       []Level  `json:"by_bins"`       // about a 16th, an eighth, a quarter, half and all of the bins
	SamplingRate float64  `json:"sampling_rate"` // of Level.Scatter in the particles
	BinsRate     float64  `json:"bins_rate"`     // of Level.Distance in the bins, where it stands out of the sampling error
	Warnings     []string `json:"-"`
}

// Level holds the errors of one size of swarm. Each is the mean over the times of the checks.
type Level struct {
	Particles int     `json:"particles"`
	Bins      int     `json:"bins"`
	Scatter   float64 `json:"scatter"`  // the standard deviation of one run's distribution function, integrated over x
	Distance  float64 `json:"distance"` // W₁ between the equation and all runs together
	VError    float64 `json:"V_error"`  // the relative difference in V
}

// Refine runs the swarms of [Run] at several sizes, up to those in the settings, and fits the rates at which their
// errors fall. It needs at least two runs. When it fails or ctx ends, it returns the finished levels with the error;
// if ctx ends before the first level, the study is nil.
func Refine(ctx context.Context, p fp.Problem, s Settings) (*Study, error) {
	s, err := forStudy(p, s)
	if err != nil {
		return nil, err
	}
	c, err := newComparison(p, s)
	if err != nil {
		return nil, err
	}
	study := &Study{SamplingRate: math.NaN(), BinsRate: math.NaN()}
	if err = c.solve(ctx); err == nil {
		err = c.refine(ctx, study)
	}
	if ctx.Err() != nil && len(study.ByParticles)+len(study.ByBins) == 0 {
		return nil, err
	}
	return study, err
}

// forStudy validates, and returns the settings with their defaults.
func forStudy(p fp.Problem, s Settings) (Settings, error) {
	if err := p.Validate(); err != nil {
		return s, err
	}
	s = s.WithDefaults()
	return s, cmp.Or(s.Validate(p.Time), check.That(s.Runs > 1, "runs", s.Runs, "must be at least 2 for a study"))
}

func (c *comparison) refine(ctx context.Context, study *Study) (err error) {
	study.Warnings = c.warnings // those of the coarse swarms are expected
	finest, sizes := c.settings.Particles, studySizes(c.settings.Particles)
	for i, size := range sizes {
		c.settings.Particles = size
		if c.runs, err = c.simulate(ctx, size, float64(i)/float64(len(sizes)), float64(i+1)/float64(len(sizes))); err != nil {
			return err
		}
		level := c.level()
		if size.Bins == finest.Bins {
			study.ByParticles = append(study.ByParticles, level)
		}
		if size.Particles == finest.Particles {
			study.ByBins = append(study.ByBins, level)
		}
	}
	study.SamplingRate = powerLaw(study.ByParticles, func(l Level) (int, float64, bool) { return l.Particles, l.Scatter, l.Scatter > 0 })
	study.BinsRate = powerLaw(study.ByBins, func(l Level) (int, float64, bool) {
		return l.Bins, l.Distance, l.Distance > 2*l.Scatter/math.Sqrt(float64(c.settings.Runs))
	})
	return nil
}

// studySizes returns the coarser settings and then the given ones.
func studySizes(finest particle.Settings) (sizes []particle.Settings) {
	const fewestParticles, fewestBins = 16, 8
	for _, divisor := range []int{64, 16, 4} {
		if s := finest; s.Particles/divisor >= fewestParticles {
			s.Particles /= divisor
			sizes = append(sizes, s)
		}
	}
	for _, divisor := range []int{16, 8, 4, 2} {
		if s := finest; s.Bins/divisor >= fewestBins {
			s.Bins = s.Bins/divisor&^1 | s.Bins&1 // the parity decides whether the middle is on an edge
			sizes = append(sizes, s)
		}
	}
	return append(sizes, finest)
}

func (c *comparison) level() Level {
	l := Level{Particles: c.settings.Particles.Particles, Bins: c.settings.Particles.Bins}
	share := 1 / float64(len(c.plan.checkTimes))
	for _, t := range c.plan.checkTimes {
		distance, v := c.wasserstein(t), c.variance(t)
		l.Scatter += share * distance.betweenRuns * math.Sqrt(float64(c.settings.Runs))
		l.Distance += share * distance.particles
		l.VError += share * math.Abs(v.particles-v.pde) / v.scale
	}
	return l
}

// powerLaw fits value ∝ size^rate to the levels that count.
func powerLaw(levels []Level, point func(Level) (size int, value float64, counts bool)) (rate float64) {
	var x, y []float64
	for _, l := range levels {
		if size, value, counts := point(l); counts {
			x, y = append(x, math.Log(float64(size))), append(y, math.Log(value))
		}
	}
	if len(x) < 2 {
		return math.NaN()
	}
	_, rate = stat.LinearRegression(x, y, nil, false)
	return rate
}
