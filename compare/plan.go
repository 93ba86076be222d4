package compare

import (
	"context"
	"errors"
	"math"
	"slices"

	"fpsolve/fp"
	"fpsolve/particle"
)

// plan is what both sides record.
type plan struct {
	checkTimes []float64
	fitTimes   []float64 // for the decay rate
	rows       []float64
	radii      []float64 // the ball of CentralMass, and that of BlowupTime if there is a blow-up
}

const (
	fitRows = 24
	// The rows about a blow-up grow by blowupRatio, from blowupBefore to blowupAfter times its time.
	blowupBefore, blowupAfter, blowupRatio = 0.05, 4, 1.06
	roughTol                               = 1e-2
)

// newPlan solves the equation roughly, to learn when to look and how closely.
func newPlan(ctx context.Context, p fp.Problem, s Settings) (plan, error) {
	times := s.Times
	if times == nil {
		times = []float64{p.Time / 8, p.Time / 4, p.Time / 2}
	}
	pl := plan{checkTimes: fp.RowTimes(p.Time, times, nil)[1:]}
	for i := 1; i <= fitRows; i++ {
		pl.fitTimes = append(pl.fitTimes, snap(p.Time*(float64(i)/fitRows), pl.checkTimes))
	}
	pl.rows = slices.Clone(pl.fitTimes)

	rough, err := fp.Solve(ctx, p, fp.Settings{Tol: roughTol, Times: []float64{}, Snapshots: pl.checkTimes, Threads: s.Threads})
	if err != nil && !errors.Is(err, fp.ErrTolerance) {
		return pl, err
	}
	pl.radii = []float64{ballRadius(p, s, rough.Snapshots, p.Time)}
	if b := rough.Blowup; b != nil {
		pl.radii = append(pl.radii, ballRadius(p, s, rough.Snapshots, b.Time))
		for t := b.Time * blowupBefore; t > 0 && t < min(b.Time*blowupAfter, p.Time); t *= blowupRatio {
			pl.rows = append(pl.rows, t)
		}
	}
	return pl, nil
}

// snap returns the one of times that differs from t only by rounding, or else t.
func snap(t float64, times []float64) float64 {
	if i := slices.IndexFunc(times, func(u float64) bool { return math.Abs(u-t) < 1e-9*t }); i >= 0 {
		return times[i]
	}
	return t
}

// ballRadius returns a radius that the swarm resolves up to the given time: several of its bins, and several times
// the width that it gives to a condensate.
func ballRadius(p fp.Problem, s Settings, snapshots []fp.Snapshot, until float64) float64 {
	spread, bins := 0.0, float64(s.Particles.Bins)
	for _, snapshot := range snapshots {
		if snapshot.T <= until {
			spread = max(spread, math.Sqrt(newDistribution(snapshot).moment(2, snapshot.Center)))
		}
	}
	radius := min(2.5/math.Sqrt(bins), 1) * spread
	if evenBins := 3 * (p.Domain[1] - p.Domain[0]) / bins; radius == 0 || s.Particles.Scheme == particle.Paper {
		return max(radius, evenBins)
	}
	return radius
}
