package driver

import (
	"math"
	"slices"

	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/stiff"

	"gonum.org/v1/gonum/floats"
)

// recorder takes the samples of a job from the stepper's dense output.
type recorder struct {
	job        *Job
	stepper    *stiff.Stepper
	system     *semidiscrete.System
	components []*component

	nextTime, nextCheck int
	interpolated        []float64
}

func (r *recorder) finished() bool { return r.nextTime == len(r.job.Times) }

// interpolate computes the unknowns at the time back before the end of the last step. They hold until the next call.
func (r *recorder) interpolate(back float64) []float64 {
	s := r.stepper
	if back == 0 && !slices.ContainsFunc(r.components, func(c *component) bool { return c.observer.SplitsCondensate() }) {
		return s.State
	}
	r.interpolated = slab.Fit(r.interpolated, len(s.State))
	s.Interpolate(r.interpolated, back)
	for _, c := range r.components {
		q := c.equation
		unknowns, state := r.system.Part(r.interpolated, q), r.system.Part(s.State, q)
		semidiscrete.LimitOutflow(q, state, unknowns, r.system.Part(s.Weights, q))
		floats.Add(unknowns, state)
		if c.observer.SplitsCondensate() {
			c.observer.EvenOut(unknowns, s.Time-back)
		}
	}
	return r.interpolated
}

// record takes the checks and the samples that the last step has passed.
func (r *recorder) record() error {
	for ; r.nextCheck < len(r.job.Checks) && r.job.Checks[r.nextCheck] <= r.stepper.Time; r.nextCheck++ {
		if err := r.recordAt(r.job.Checks[r.nextCheck], false); err != nil {
			return err
		}
	}
	for ; !r.finished() && r.job.Times[r.nextTime] <= r.stepper.Time; r.nextTime++ {
		if err := r.recordAt(r.job.Times[r.nextTime], true); err != nil {
			return err
		}
	}
	return nil
}

func (r *recorder) recordAt(t float64, full bool) error {
	all := r.interpolate(r.stepper.Time - t)
	for _, c := range r.components {
		q, trace := c.equation, &c.trace
		unknowns := r.system.Part(all, q)
		sample, err := c.observer.Sample(unknowns, t, full)
		if err != nil {
			return err
		}
		if err := c.analysis.CheckListed(sample.Occupied); err != nil {
			return err
		}
		sample.Amplification = math.Exp(trace.Amplification.Most)
		sample.Growth = math.Exp(trace.Growth.Most)
		trace.Occupied = [2]float64{min(trace.Occupied[0], sample.Occupied[0]), max(trace.Occupied[1], sample.Occupied[1])}
		if !full {
			trace.Checks = append(trace.Checks, sample)
			continue
		}
		trace.Samples = append(trace.Samples, sample)
		if _, wanted := slices.BinarySearch(r.job.Snapshots, t); wanted {
			trace.Snapshots = append(trace.Snapshots, q.Reconstruct(q.Point(unknowns, t)).Clone())
		}
	}
	return nil
}

// truncate takes back what a trace has from the time t on, but for the start.
func (r *recorder) truncate(trace *Trace, t float64) {
	before := func(times []float64) int {
		count, _ := slices.BinarySearch(times, t)
		return count
	}
	trace.Samples = trace.Samples[:min(max(before(r.job.Times), 1), len(trace.Samples))]
	trace.Snapshots = trace.Snapshots[:min(max(before(r.job.Snapshots), 1), len(trace.Snapshots))]
	trace.Checks = trace.Checks[:min(before(r.job.Checks), len(trace.Checks))]
}
