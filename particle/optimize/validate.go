package optimize

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fpsolve/internal/check"
)

// Validate returns the error with which [Minimize] would refuse its arguments, an *fp.InputError, or nil.
func (s Settings) Validate(p Problem) error {
	p, s = p.withDim(), s.WithDefaults()
	if err := cmp.Or(p.validate(), s.validateModel(), s.validateLimits()); err != nil {
		return err
	}
	err := cmp.Or(
		check.That(s.Method != CBS || p.Dim <= maxShapedDim, "dim", p.Dim, "must be at most 1000 for the method cbs, whose covariance has d² entries"),
		check.That(s.Particles <= check.MaxCoordinates/p.Dim, "particles", s.Particles,
			fmt.Sprintf("must give at most 5e8 coordinates in %d dimensions", p.Dim)),
		check.That(s.Runs <= check.MaxCoordinates/p.Dim, "runs", s.Runs,
			fmt.Sprintf("must give at most 5e8 coordinates of results in %d dimensions", p.Dim)),
		s.validateStart(p),
	)
	if err != nil {
		return err
	}
	return s.validatePull(p)
}

func (s Settings) validateModel() error {
	return cmp.Or(
		oneOf("method", s.Method, Auto, CBS, SLCBO, CBO, Full),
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
	overflows := func(pull float64) bool { return !(pull <= 1e300) }
	return check.That(!slices.ContainsFunc(peakPulls(newSpace(p, s).binned(), s), overflows), "alpha", s.Alpha,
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
