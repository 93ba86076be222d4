package optimize

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// SuccessRadius is the distance from the minimiser, in the maximum norm, within which a run has succeeded.
const SuccessRadius = 0.25

// Stop says why a run ended.
type Stop string

const (
	StopVariance    Stop = "variance" // the swarms have settled, and restarts are over
	StopIterations  Stop = "iterations"
	StopEvaluations Stop = "evaluations"
	StopTime        Stop = "time"
	StopUnbounded   Stop = "unbounded" // the objective is −Inf at X
	StopInterrupted Stop = "interrupted"
	StopFailed      Stop = "failed" // the objective returned an error
)

// Result holds all runs. Those that an error kept from starting are left out.
type Result struct {
	Runs        []Run    `json:"runs"`
	Best        Run      `json:"best"`         // the first run with the least value
	SuccessRate float64  `json:"success_rate"` // the share of runs whose X is near the minimiser; NaN if that is unknown
	Warnings    []string `json:"warnings"`
}

// Run is the outcome of one independent search.
type Run struct {
	X           []float64 `json:"x"`     // the best point evaluated; nil if none was below +Inf
	Value       float64   `json:"value"` // the objective's value at X, or +Inf
	Iterations  int       `json:"iterations"`
	Evaluations int       `json:"evaluations"`
	Stop        Stop      `json:"stop"`
	Restarts    int       `json:"restarts"`
	Consensus   []float64 `json:"consensus"` // the last consensus point; nil if there never was one
	History     []Sample  `json:"-"`         // at most 50 samples for each tenfold of iterations, in the first 100 runs

	shortestDt float64
}

// Sample is the state of a run after an iteration.
type Sample struct {
	Iterations  int     `json:"iterations"`
	Evaluations int     `json:"evaluations"`
	Value       float64 `json:"value"` // the best so far
	Variance    float64 `json:"variance"`
}

// Progress says how far the work has come.
type Progress struct {
	RunsDone int
	Run      int // the run that the sample is of, from 0
	Sample
}

func summarize(p Problem, s Settings, runs []Run) *Result {
	r := &Result{Runs: runs, Best: Run{Value: math.Inf(1)}, SuccessRate: math.NaN()}
	successes, empty, shortestDt := 0, 0, s.Dt
	stops := map[Stop]int{}
	for k, run := range runs {
		if k == 0 || run.Value < r.Best.Value {
			r.Best = run
		}
		if run.X == nil {
			empty++
		} else if p.Minimizer != nil && floats.Distance(run.X, p.Minimizer, math.Inf(1)) < SuccessRadius {
			successes++
		}
		stops[run.Stop]++
		shortestDt = min(shortestDt, run.shortestDt)
	}
	if j := p.outside(p.Minimizer); j >= 0 && s.Boundary != Open {
		r.warn("the minimiser lies outside the box (x%d = %v), so there is no success rate", j+1, p.Minimizer[j])
	} else if p.Minimizer != nil {
		r.SuccessRate = float64(successes) / float64(len(runs))
	}
	if empty > 0 && empty < len(runs) {
		r.warn("%d of %d runs found no point with a finite value", empty, len(runs))
	}
	if floats.Norm(r.Best.X, math.Inf(1)) > maxBound {
		r.warn("the best point lies beyond ±1e100; the objective may fall without end")
	}
	if stops[StopUnbounded] > 0 {
		r.warn("the objective is -Inf at the best point")
	}
	if cut := stops[StopIterations] + stops[StopEvaluations] + stops[StopTime]; cut > 0 && s.StopVariance > 0 {
		r.warn("%d of %d runs reached a limit before the swarm had settled; a longer run may do better", cut, len(runs))
	}
	if shortestDt < s.Dt {
		r.warn("the step was shortened to 1/max(β f^α), at its least %.3g; fewer bins or a smaller α avoid that", shortestDt)
	}
	return r
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
