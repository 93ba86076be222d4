package compare

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
	"fpsolve/particle"
)

// blowupSearch runs the swarms for [FindBlowup].
type blowupSearch struct {
	problem  fp.Problem
	settings Settings
	filling  filling
	spread   float64 // of the swarm about its centre near T*; all radii are in proportion to it
	guess    float64 // the latest time of filling so far, or NaN
}

// scout sets the guess and the spread from one swarm, in whose histograms the ball follows the present spread.
func (b *blowupSearch) scout(ctx context.Context) error {
	const rows, earliest, bins = 200, 1e-6, 201
	p, s := b.problem, b.swarm(bins)
	s.Runs, s.Snapshots = 1, floats.LogSpan(make([]float64, rows), earliest*p.Time, p.Time)[:rows-1]
	run, err := particle.Simulate(ctx, p, s)
	if err != nil {
		return err
	}
	var excess, spreads curve
	for _, snapshot := range run.Snapshots {
		d := newDistribution(snapshot, p.Radial)
		spread := math.Sqrt(d.moment(2, d.center))
		if !(spread > 0) { // the walls have absorbed everything
			break
		}
		var balls []fp.Ball
		for _, radius := range b.filling.radii(spread, bins) {
			balls = append(balls, fp.Ball{Radius: radius, Mass: []float64{d.inCellsBelow(d.center+radius) - d.inCellsBelow(d.center-radius)}})
		}
		value, err := b.filling.excess(balls)
		if err != nil {
			return err
		}
		excess.t, excess.value, spreads.value = append(excess.t, d.t), append(excess.value, value[0]), append(spreads.value, spread)
	}
	spreads.t, b.guess = excess.t, fillingTime(excess, b.noise(s))
	b.spread, _ = spreads.at(b.guess)
	return nil
}

// measure times the filling with swarms of so many bins. They run a little beyond the guess, and further if need be.
func (b *blowupSearch) measure(ctx context.Context, bins int) (Filling, error) {
	const rows, beyond = 110, 1.1
	p, s := b.problem, b.swarm(bins)
	s.Radii = b.filling.radii(b.spread, bins)
	level := Filling{Particles: s.Particles, Bins: bins, Radius: s.Radii[0], Time: math.NaN()}
	for end := beyond * b.guess; math.IsNaN(level.Time); end *= 1.5 {
		p.Time = min(end, b.problem.Time)
		s.Times = floats.Span(make([]float64, rows+1), 0, p.Time)[1:rows]
		all, err := particle.Simulate(ctx, p, s)
		if err != nil {
			return level, err
		}
		level.times = nil
		for _, run := range all.Runs {
			excess, err := b.filling.excess(run.Balls)
			if err != nil {
				return level, err
			}
			level.times = append(level.times, fillingTime(curve{fp.RowTimes(p.Time, s.Times, nil), excess}, b.noise(s)))
		}
		var m measurement
		m.overRuns(level.times)
		level.Time, level.StandardError = m.particles, m.betweenRuns
		if p.Time == b.problem.Time {
			break
		}
	}
	b.guess = max(b.guess, level.Time)
	return level, nil
}

// swarm returns the settings of a level. It has enough particles for its bins, and otherwise those that were asked for, up to
// a number whose sampling error is far below the error of extrapolation. It has twice the runs, since
// Student's interval for four is twice as wide as the normal one.
func (b *blowupSearch) swarm(bins int) particle.Settings {
	const ample = 400_000
	given, alpha := b.settings.Particles, b.problem.Alpha
	perBin := int(min(10*max(1, alpha*(alpha+1)), 1000)) + 1
	s := particle.Settings{
		Particles: max(bins*perBin, min(given.Particles, ample)), Bins: bins,
		Mollifier: given.Mollifier, Seed: given.Seed, Run: given.Run, Runs: min(2*b.settings.Runs, maxRuns), Threads: b.settings.Threads, Times: []float64{},
	}
	if observer := b.settings.Observer; observer != nil {
		// Each level costs about as much as all before it.
		from, to := float64(bins/2)/maxLevelBins, float64(bins)/maxLevelBins
		s.Observer = func(at particle.Progress) {
			if b.guess > 0 {
				observer(from + (to-from)*min(1, at.T/b.guess))
			}
		}
	}
	return s
}

// noise is the greatest standard error of the mass in a ball.
func (b *blowupSearch) noise(s particle.Settings) float64 {
	return b.problem.Mass / 2 / math.Sqrt(float64(s.Particles))
}

// fillingTime returns the last time at which an excess turned positive before it was greatest, or NaN if it never stands out of
// the noise. Counting noise can fill a nearly empty ball for a moment, long before.
func fillingTime(excess curve, noise float64) float64 {
	i := floats.MaxIdx(excess.value)
	if !(excess.value[i] > 2*noise) {
		return math.NaN()
	}
	for i > 0 && excess.value[i] > 0 {
		i--
	}
	return curve{excess.t[i:], excess.value[i:]}.reaches(math.SmallestNonzeroFloat64)
}
