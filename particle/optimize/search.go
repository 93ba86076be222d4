package optimize

import (
	"context"
	"math"
	"slices"
	"time"
)

// The thresholds of restarts, for a box whose sides are 6 long.
const (
	contractedVariance = 1e-3  // a coordinate: the swarm has chosen its valley
	collapsedVariance  = 1e-24 // a coordinate: it has nothing left to refine
	stayRadius         = 0.05  // a best point that moves less has stayed put
)

const runsWithHistory = 100

// search is one run: it drives a swarm, keeps its best point, and decides when to restart and when to stop.
type search struct {
	Run
	swarm          *swarm
	settings       *Settings
	afterIteration func()
	started        time.Time

	variance   float64
	anchor     []float64 // the best point at the last restart that found it moved
	lastMove   int       // the number of restarts then
	finishing  bool      // restarts are over
	nextSample int       // the iteration at which History grows
}

func newSearch(w *swarm, index int) *search {
	w.begin(index)
	r := &search{swarm: w, settings: &w.settings, started: time.Now()}
	r.Value, r.shortestDt = math.Inf(1), w.settings.Dt
	r.variance, _ = w.variance()
	if index >= runsWithHistory {
		r.nextSample = math.MaxInt
	}
	return r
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
	w := r.swarm
	w.nextBatch()
	values := w.values[:min(len(w.values), r.evaluationsLeft())]
	least, err := r.evaluate(ctx, values, w.batch)
	if r.Stop != "" || len(values) < len(w.values) {
		return err
	}
	r.Iterations++
	if math.IsInf(least, 1) { // no weights, hence no consensus: look elsewhere
		w.scatter(w.batch)
	} else {
		if r.settings.Memory && r.Value < least {
			w.agree(r.Value, r.X)
		} else {
			w.agree(least, nil)
		}
		r.Consensus = append(r.Consensus[:0], w.consensus...)
		r.shortestDt = min(r.shortestDt, w.move(ctx))
		if w.endOfEpoch() {
			r.judgeSpread()
		}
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
	err = r.swarm.problem.Objective(values, columns)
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
		r.Value, r.X = least, slices.Grow(r.X[:0], len(columns))[:len(columns)]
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

// judgeSpread restarts or stops a swarm that has contracted.
func (r *search) judgeSpread() {
	s := r.settings
	var standard float64
	r.variance, standard = r.swarm.variance()
	settled := s.StopVariance > 0 && r.variance <= s.StopVariance
	collapsed := s.StopVariance == 0 && s.Restarts > 0 && standard <= collapsedVariance
	switch {
	case collapsed:
		r.finishing, r.lastMove = false, r.Restarts
		r.restart()
	case r.finishing || s.Restarts == 0:
		if settled {
			r.Stop = StopVariance
		}
	case settled || standard <= contractedVariance:
		if r.finishing = r.outOfPatience(); !r.finishing {
			r.restart()
		}
	}
}

// outOfPatience reports whether the best point has stayed put for long enough. The longer restarts have paid off, the
// more rugged the objective, and the longer the wait.
func (r *search) outOfPatience() bool {
	if r.anchor == nil || r.swarm.standardDistance(r.anchor, r.X) > stayRadius {
		r.lastMove, r.anchor = r.Restarts, append(r.anchor[:0], r.X...)
	}
	idle := r.Restarts - r.lastMove
	return idle-3*r.lastMove >= r.settings.Restarts
}

func (r *search) restart() {
	r.Restarts++
	r.swarm.scatter(r.swarm.columns)
	r.swarm.place(0, r.X)
}

func (r *search) sample() Sample { return Sample{r.Iterations, r.Evaluations, r.Value, r.variance} }
