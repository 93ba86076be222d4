package compare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"fpsolve/fp"
)

// plan is what both sides record.
type plan struct {
	checkTimes []float64
	fitTimes   []float64 // for the decay rate
	rows       []float64
	radii      []float64 // the ball of CentralMass, and that of BlowupTime if there is a blow-up
	sinks      []float64 // the balls are about each of these, or about the centre if there is none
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
	if errors.Is(err, fp.ErrUnfollowed) {
		return pl, fmt.Errorf("%w; compare up to an earlier time", err)
	}
	if err != nil && !errors.Is(err, fp.ErrTolerance) {
		return pl, err
	}
	if pl.sinks, err = findSinks(ctx, p, s, rough); err != nil {
		return pl, err
	}
	pl.radii = []float64{ballRadius(p, s, pl.sinks, rough.Snapshots, p.Time)}
	if b := rough.Blowup; b != nil {
		pl.radii = append(pl.radii, ballRadius(p, s, pl.sinks, rough.Snapshots, b.Time))
		for t := b.Time * blowupBefore; t > 0 && t < min(b.Time*blowupAfter, p.Time); t *= blowupRatio {
			pl.rows = append(pl.rows, t)
		}
	}
	return pl, nil
}

// findSinks returns the places that can hold a condensate, or none if that is the centre. Where sinks can move, they are
// the fixed places that do hold one, and the places at which the first ones form.
func findSinks(ctx context.Context, p fp.Problem, s Settings, rough *fp.Result) (sinks []float64, err error) {
	move := p.Interaction != nil || p.Varying.Drift != nil
	for _, sink := range rough.Sinks {
		if !move || slices.Max(sink.Mass) > 0 {
			sinks = append(sinks, sink.X)
		}
	}
	if !move || rough.Blowup == nil || p.Objective != nil {
		return sinks, nil
	}
	if p.Time = min(p.Time, blowupRatio*(rough.Blowup.Time+rough.Blowup.Error)); !(p.Time > 0) {
		return sinks, nil
	}
	early, err := fp.Solve(ctx, p, fp.Settings{Tol: roughTol, Times: []float64{}, Threads: s.Threads})
	if err != nil && !errors.Is(err, fp.ErrTolerance) {
		return nil, err
	}
	for _, atom := range newDistribution(early.Snapshots[len(early.Snapshots)-1], p.Radial).atoms {
		same := func(x float64) bool { return separation(p, x, atom.X) < 1e-6*(p.Domain[1]-p.Domain[0]) }
		if atom.Mass > 0 && !slices.ContainsFunc(sinks, same) {
			sinks = append(sinks, atom.X)
		}
	}
	slices.Sort(sinks)
	return sinks, nil
}

// snap returns the one of times that differs from t only by rounding, or else t.
func snap(t float64, times []float64) float64 {
	if i := slices.IndexFunc(times, func(u float64) bool { return math.Abs(u-t) < 1e-9*t }); i >= 0 {
		return times[i]
	}
	return t
}
