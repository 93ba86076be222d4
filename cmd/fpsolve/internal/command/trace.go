package command

import (
	"context"
	"errors"
	"slices"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/compare"
	"fpsolve/fp"
	"fpsolve/fp/marginal"
	"fpsolve/internal/panics"
	"fpsolve/particle"
)

const (
	usualCells = 250
	tracedTol  = 1e-4 // far less than a line is wide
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

func forTracing(s fp.Settings, final float64, frames []float64) fp.Settings {
	s.Times = rowTimes(final)
	s.Snapshots, s.Points, s.DiscardSnapshots = frames, nil, false
	if !s.SingleRun() {
		s.Tol = max(s.Tol, tracedTol)
	}
	return s
}

func traceSolution(r *settings.Reader, p fp.Problem, s fp.Settings, reported *fp.Result) report.Trace {
	frames := func(count int) []float64 { return frameTimes(p.Time, count, s.Cells, reported.Blowup) }
	return traceEquation(r, p, s, frames(tracedFrames), frames(4*tracedFrames))
}

// traceEquation runs again with more rows while its curves need them, and with the closer frames if they swing.
func traceEquation(r *settings.Reader, p fp.Problem, s fp.Settings, frames, closer []float64) report.Trace {
	const mostRuns = 3
	return func(ctx context.Context) ([]folder.File, error) {
		s := forTracing(s, p.Time, frames)
		result, err := fp.Solve(ctx, p, s)
		for runs := 1; runs < mostRuns && err == nil; runs++ {
			finer := s
			finer.Times = slices.Sorted(slices.Values(slices.Concat(s.Times, missingRows(result))))
			if oscillates(result) {
				finer.Snapshots = closer
			}
			if len(finer.Times) == len(s.Times) && len(finer.Snapshots) == len(s.Snapshots) {
				break
			}
			again, failure := fp.Solve(ctx, p, finer)
			if errors.Is(failure, panics.ErrInternal) {
				return nil, failure
			}
			if failure != nil && !errors.Is(failure, fp.ErrTolerance) || again == nil {
				break // the last run is whole
			}
			s, result, err = finer, again, failure
		}
		if result == nil {
			return nil, err
		}
		return subject(r).Solution(p, s, result).SeriesAndDensity(report.CurvesFile, report.FramesFile), err
	}
}

// traceSwarm has rows only with the frames, since each row cuts a step short. Nil frames are chosen here.
func traceSwarm(r *settings.Reader, p fp.Problem, s particle.Settings, frames []float64) report.Trace {
	return func(ctx context.Context) ([]folder.File, error) {
		s.Times, s.Snapshots, s.Observer = nil, frames, nil
		if frames == nil {
			s.Snapshots = frameTimes(p.Time, tracedFrames, s.Bins, nil)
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
	frames := frameTimes(p.Time, tracedFrames, max(s.PDE.Cells, s.Particles.Bins), reported.PDE.Blowup)
	p.Minimizer, s.Particles.Runs = &reported.PDE.Minimizer, 1
	return []report.Trace{traceEquation(r, p, s.PDE, frames, frames), traceSwarm(r, p, s.Particles, frames)}
}

func traceMarginals(r *settings.Reader, p marginal.Problem, s fp.Settings) report.Trace {
	return func(ctx context.Context) ([]folder.File, error) {
		final := p.Coordinate.Time
		s := forTracing(s, final, frameTimes(final, tracedFrames, p.Dim*max(s.Cells, usualCells), nil))
		result, err := marginal.Solve(ctx, p, s)
		if result == nil {
			return nil, err
		}
		return subject(r).Marginals(s, result).SeriesAndDensity(report.CurvesFile, report.FramesFile), err
	}
}
