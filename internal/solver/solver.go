// Package solver solves Fokker–Planck equations to a tolerance. Its parts are the packages below it, each of which knows only
// those further down this list:
//
//	solution      the results of two runs, with their errors
//	estimate      the sequence of runs, and their comparison
//	driver        one run, across epochs and with a watch on growing modes
//	tracking      moving sinks
//	observe       moments, norms and other diagnostics
//	adapt         error weights, cell sizes and when to remesh
//	condensate    the condensate and the blow-up time
//	semidiscrete  a model on a mesh, as a system of ODEs
//	terms         the coefficients of the flux
//	analysis      features, symmetry, singular points and walls, as epochs in time
//	model         the problem
//
// Under them lie kernels that know no model: stiff, flux, profile, mesh, banded, interaction, consensus, logtail and survey.
// They share the lists of package feature, which say where functions jump or vary quickly.
// docs/architecture.md follows one solve through them.
package solver

import (
	"context"
	"math"
	"slices"

	"fpsolve/internal/solver/driver"
	"fpsolve/internal/solver/estimate"
	"fpsolve/internal/solver/solution"
)

// Request is a job whose Tol is the relative error wanted in the results.
type Request struct {
	Job     driver.Job
	Held    int       // the first so many observables must meet the tolerance
	Initial []float64 // the relative error of each model's initial data
	Threads int
	// NewCoupling makes the job's Couple for the run with the given number; it may be nil.
	NewCoupling func(number int) driver.Coupling
}

type run = estimate.Run[driver.Result]

// Solve returns an outcome for each model, or none if nothing was computed. With an error they are the best so far.
func Solve(ctx context.Context, r Request) ([]*solution.Outcome, error) {
	if r.Job.Fixed != nil {
		only := r.newRunner()(ctx, 0, r.Job.Tol, nil)
		return r.compare(nil, nil, only).Outcome, only.Err
	}
	r.Job.Checks, r.Job.MaxWork = checkTimes(&r.Job), maxWork(&r.Job)
	return estimate.Refine(ctx, estimate.Problem[driver.Result, []*solution.Outcome]{
		Tol: r.Job.Tol, MaxWork: r.Job.MaxWork, Threads: r.Threads, NewRunner: r.newRunner, Compare: r.compare,
	})
}

func (r *Request) newRunner() estimate.Runner[driver.Result] {
	workspace := new(driver.Workspace)
	return func(ctx context.Context, number int, tol float64, busy func()) *run {
		job := r.Job
		job.Tol, job.Busy, job.Rough = tol, busy, number == 0 && job.Fixed == nil
		if r.NewCoupling != nil {
			job.Couple = r.NewCoupling(number)
		}
		result := workspace.Run(ctx, job)
		done := &run{Tol: tol, Result: result, Work: result.Work, Reach: -1, Err: result.Err}
		done.Partial, done.Retry = result.Status == driver.Unfollowed, result.Status == driver.Failed && ctx.Err() == nil
		if len(result.Traces) > 0 {
			done.Reach = len(result.Traces[0].Samples)
		}
		return done
	}
}

// compare also tells the runs that follow how small the observables get, which the first ones cannot know.
func (r *Request) compare(earlier, coarse, fine *run) estimate.Verdict[[]*solution.Outcome] {
	verdict := solution.Compare(solution.Request{Job: &r.Job, Held: r.Held, Initial: r.Initial}, earlier, coarse, fine)
	if len(verdict.Outcome) == 1 {
		r.Job.ObservedScales = verdict.Outcome[0].ObservedScales
	}
	return verdict
}

// maxWork is the most that one run may take.
func maxWork(job *driver.Job) float64 {
	if job.Tol < 1e-13 { // rounding puts this out of reach, whatever is spent
		return 3e7
	}
	return 1e8 * float64(len(job.Models)) * min(max(math.Cbrt(1e-3/job.Tol), 1), 10)
}

// checkTimes are those between the samples at which two runs are compared too. A consensus point gets more, since two runs
// that end alike may have left an unstable state at different times.
func checkTimes(job *driver.Job) []float64 {
	count := 8
	if job.Models[0].Epochs[0].Weight != nil {
		count = 48
	}
	times := make([]float64, count-1)
	for k := range times {
		times[k] = job.Times[len(job.Times)-1] * float64(k+1) / float64(count)
	}
	if job.Models[0].Epochs[0].Tails != nil { // the centre's run down those is over before the first of them
		for _, t := range job.Times[1:min(len(job.Times), 9)] {
			times = append(times, 0.7*t, 0.85*t)
		}
		slices.Sort(times)
	}
	return slices.Compact(times)
}
