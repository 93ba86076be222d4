package command

import (
	"context"
	"errors"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/compare"
	"fpsolve/fp"
	"fpsolve/fp/marginal"
	"fpsolve/particle"
)

const (
	tracedRows   = 400 // about two to a point of a panel's width
	tracedFrames = 100
	tracedCells  = 500_000 // in all frames together
	usualCells   = 250
	tracedTol    = 1e-4 // far less than a line is wide
)

// traced gives a report the runs that its figures need.
func traced(result *report.Report, env job.Env, traces ...report.Trace) *report.Report {
	result.Trace = func(ctx context.Context) (files []folder.File, err error) {
		defer env.Bar.Clear()
		for _, trace := range traces {
			more, failure := trace(ctx)
			if files = append(files, more...); !errors.Is(failure, fp.ErrTolerance) { // the curves have their errors
				err = errors.Join(err, failure)
			}
		}
		return files, err
	}
	return result
}

// frameTimes are even, and closer about a blow-up that comes early.
func frameTimes(final float64, cells int, blowup *fp.Blowup) []float64 {
	count := tracedFrames
	for count > 1 && count*cells > tracedCells {
		count /= 2
	}
	times, _ := fp.Every(final/float64(count), final) // the run has accepted that time
	if blowup != nil && blowup.Time > 1e-9*final && blowup.Time < final/20 && count == tracedFrames {
		unit := math.Pow10(int(math.Floor(math.Log10(blowup.Time / 5))))
		step := unit * math.Floor(blowup.Time/5/unit) // a round number
		early, _ := fp.Every(step, 20*step)
		times = slices.Concat(early, slices.DeleteFunc(times, func(t float64) bool { return t < 20.5*step }))
	}
	return times
}

func forTracing(s fp.Settings, final float64, frames []float64) fp.Settings {
	s.Times, _ = fp.Every(final/tracedRows, final)
	s.Snapshots, s.Points, s.DiscardSnapshots = frames, nil, false
	if !s.SingleRun() {
		s.Tol = max(s.Tol, tracedTol)
	}
	return s
}

func traceSolution(r *settings.Reader, p fp.Problem, s fp.Settings, reported *fp.Result) report.Trace {
	return func(ctx context.Context) ([]folder.File, error) {
		return traceEquation(ctx, r, p, s, frameTimes(p.Time, s.Cells, reported.Blowup))
	}
}

func traceEquation(ctx context.Context, r *settings.Reader, p fp.Problem, s fp.Settings, frames []float64) ([]folder.File, error) {
	s = forTracing(s, p.Time, frames)
	result, err := fp.Solve(ctx, p, s)
	if result == nil {
		return nil, err
	}
	return subject(r).Solution(p, s, result).SeriesAndDensity(report.CurvesFile, report.FramesFile), err
}

// traceSwarm has rows only with the frames, since each row cuts a step short. Nil frames are chosen here.
func traceSwarm(r *settings.Reader, p fp.Problem, s particle.Settings, frames []float64) report.Trace {
	return func(ctx context.Context) ([]folder.File, error) {
		if s.Times, s.Snapshots = nil, frames; frames == nil {
			s.Snapshots = frameTimes(p.Time, s.Bins, nil)
		}
		result, err := particle.Simulate(ctx, p, s)
		if result == nil {
			return nil, err
		}
		return subject(r).Swarm(p, result).SeriesAndDensity(report.SwarmCurvesFile, report.SwarmFramesFile), err
	}
}

func traceComparison(r *settings.Reader, p fp.Problem, s compare.Settings, reported *compare.Result) []report.Trace {
	if reported.Runs == nil {
		return nil
	}
	frames := frameTimes(p.Time, max(s.PDE.Cells, s.Particles.Bins), reported.PDE.Blowup)
	p.Minimizer = &reported.PDE.Minimizer
	equation := func(ctx context.Context) ([]folder.File, error) { return traceEquation(ctx, r, p, s.PDE, frames) }
	return []report.Trace{equation, traceSwarm(r, p, s.Particles, frames)}
}

func traceMarginals(r *settings.Reader, p marginal.Problem, s fp.Settings) report.Trace {
	return func(ctx context.Context) ([]folder.File, error) {
		final := p.Coordinate.Time
		s := forTracing(s, final, frameTimes(final, p.Dim*max(s.Cells, usualCells), nil))
		result, err := marginal.Solve(ctx, p, s)
		if result == nil {
			return nil, err
		}
		return subject(r).Marginals(s, result).SeriesAndDensity(report.CurvesFile, report.FramesFile), err
	}
}
