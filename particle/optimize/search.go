package optimize

import (
	"context"
	"math"
	"slices"
	"time"
)

const runsWithHistory = 100

// strategy chooses the points of a search. One goroutine uses it for run after run.
type strategy interface {
	// begin puts it in the first state of a run.
	begin(r *search, run int)
	// propose returns the points of the next iteration, and room for their values.
	propose(r *search) (columns [][]float64, values []float64)
	// learn is called once the values are set, none of them NaN or −Inf, and the search has the best point.
	learn(ctx context.Context, r *search, least float64) outcome
}

// outcome is what an iteration has led to.
type outcome int

const (
	moving     outcome = iota
	restarting         // a swarm has contracted, and another follows
	finished           // the last swarm has contracted
)

// searcher holds what the runs of one goroutine share.
type searcher struct {
	space    *space
	settings *Settings
	strategy strategy
}

func newSearcher(p Problem, s Settings) searcher {
	b := newSpace(p, s)
	if b.Dim == 0 {
		return searcher{b, &s, onlyPoint{}}
	}
	a := &axial{swarm: newSwarm(b, s)}
	switch {
	case s.Method == CBS:
		return searcher{b, &s, &shaped{scout: a}}
	case s.Method == Auto && b.Dim <= maxAlternatingDim:
		return searcher{b, &s, &alternation{axial: a}}
	}
	return searcher{b, &s, a}
}

// search is one run: it evaluates what a strategy proposes, keeps the best point, and stops at the limits.
type search struct {
	Run // in the free coordinates
	searcher
	afterIteration func()
	started        time.Time

	variance   float64
	nextSample int // the iteration at which History grows
}

func newSearch(w searcher, index int) *search {
	r := &search{searcher: w, started: time.Now()}
	r.Value, r.shortestDt = math.Inf(1), w.settings.Dt
	w.strategy.begin(r, index)
	if index >= runsWithHistory {
		r.nextSample = math.MaxInt
	}
	return r
}

// result returns the run so far, with all coordinates.
func (r *search) result() Run {
	run := r.Run
	run.X, run.Consensus = r.space.pins.restore(r.X), r.space.pins.restore(r.Consensus)
	return run
}

// run iterates until the run stops, and returns the objective's error if that was why.
func (r *search) run(ctx context.Context) error {
	var err error
	for r.Stop == "" {
		if err = r.iterate(ctx); r.Stop == "" {
			r.Stop = r.limitReached(ctx)
		}
	}
	if r.Stop == StopVariance || r.Stop == StopIterations {
		err = r.tryConsensus(ctx)
	}
	if n := len(r.History); n > 0 && r.History[n-1].Iterations == r.Iterations {
		r.History[n-1] = r.sample()
	} else if r.nextSample != math.MaxInt {
		r.History = append(r.History, r.sample())
	}
	return err
}

func (r *search) iterate(ctx context.Context) error {
	columns, all := r.strategy.propose(r)
	values := all[:min(len(all), r.evaluationsLeft())]
	least, err := r.evaluate(ctx, values, columns)
	if r.Stop != "" || len(values) < len(all) {
		return err
	}
	r.Iterations++
	if r.strategy.learn(ctx, r, least) == finished {
		r.Stop = StopVariance
	}
	if r.Iterations >= r.nextSample {
		r.History = append(r.History, r.sample())
		r.nextSample = r.Iterations + 1 + r.Iterations/20
	}
	r.afterIteration()
	return nil
}

func (r *search) evaluationsLeft() int {
	if r.settings.MaxEvaluations == 0 {
		return math.MaxInt
	}
	return r.settings.MaxEvaluations - r.Evaluations
}

// evaluate fills values, with +Inf for NaN, keeps the best point, and returns the least value.
func (r *search) evaluate(ctx context.Context, values []float64, columns [][]float64) (least float64, err error) {
	for j := range columns {
		columns[j] = columns[j][:len(values)]
	}
	for i := range values {
		values[i] = math.NaN()
	}
	err = r.space.Objective(values, columns)
	least, at, unset := math.Inf(1), 0, 0
	for i, v := range values {
		if v < least {
			least, at = v, i
		} else if math.IsNaN(v) {
			values[i] = math.Inf(1)
			unset++
		}
	}
	r.Evaluations += len(values)
	if least < r.Value {
		if r.Value = least; r.X == nil {
			r.X = make([]float64, len(columns))
		}
		gather(r.X, columns, at)
	}
	switch {
	case err != nil && ctx.Err() != nil:
		r.Stop, r.Evaluations, err = StopInterrupted, r.Evaluations-unset, nil
	case err != nil:
		r.Stop, r.Evaluations = StopFailed, r.Evaluations-unset
	case math.IsInf(least, -1):
		r.Stop = StopUnbounded
	}
	return least, err
}

// tryConsensus evaluates the last consensus point, which at a moderate γ is often better than any particle.
func (r *search) tryConsensus(ctx context.Context) error {
	if r.Consensus == nil || r.evaluationsLeft() == 0 {
		return nil
	}
	_, err := r.evaluate(ctx, make([]float64, 1), slices.Collect(slices.Chunk(r.Consensus, 1)))
	return err
}

func (r *search) limitReached(ctx context.Context) Stop {
	switch s := r.settings; {
	case s.MaxIterations > 0 && r.Iterations >= s.MaxIterations:
		return StopIterations
	case r.evaluationsLeft() == 0:
		return StopEvaluations
	case s.MaxTime > 0 && time.Since(r.started) >= s.MaxTime:
		return StopTime
	case ctx.Err() != nil:
		return StopInterrupted
	}
	return ""
}

func (r *search) sample() Sample { return Sample{r.Iterations, r.Evaluations, r.Value, r.variance} }
