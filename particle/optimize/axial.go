package optimize

import (
	"context"
	"math"
)

// The thresholds of restarts, for a box whose sides are 6 long.
const (
	contractedVariance = 1e-3  // a coordinate: the swarm has chosen its valley
	collapsedVariance  = 1e-24 // a coordinate: it has nothing left to refine
)

// axial is the strategy of the methods whose noise acts along the axes: one swarm, scattered again when it has
// contracted, until that no longer moves the best point.
type axial struct {
	swarm *swarm

	restarts  int
	anchor    []float64 // the best point at the last restart that found it moved
	lastMove  int       // the number of restarts then
	finishing bool      // restarts are over
}

func (a *axial) begin(r *search, run int) {
	*a = axial{swarm: a.swarm}
	a.swarm.begin(run)
	r.variance, _ = a.swarm.variance(nil)
}

func (a *axial) propose(*search) (columns [][]float64, values []float64) {
	a.swarm.nextBatch()
	return a.swarm.batch, a.swarm.values
}

func (a *axial) learn(ctx context.Context, r *search, least float64) outcome {
	w := a.swarm
	if math.IsInf(least, 1) { // no weights, hence no consensus: look elsewhere
		w.scatter(w.batch, r.Iterations, r.X)
		return moving
	}
	if r.settings.Memory && r.Value < least {
		w.agree(r.Value, r.X)
	} else {
		w.agree(least, nil)
	}
	r.Consensus = append(r.Consensus[:0], w.consensus...)
	r.shortestDt = min(r.shortestDt, w.move(ctx))
	if !w.endOfEpoch() {
		return moving
	}
	return a.judgeSpread(r)
}

// judgeSpread restarts or stops a swarm that has contracted.
func (a *axial) judgeSpread(r *search) outcome {
	s := r.settings
	var standard float64
	r.variance, standard = a.swarm.variance(r.X)
	settled := s.StopVariance > 0 && r.variance <= s.StopVariance
	collapsed := s.StopVariance == 0 && s.Restarts > 0 && standard <= collapsedVariance
	switch {
	case collapsed:
		a.lastMove = a.restarts
		return a.restart(r)
	case a.finishing || s.Restarts == 0:
		if settled {
			return finished
		}
	case settled || standard <= contractedVariance:
		if a.finishing = a.outOfPatience(r); !a.finishing {
			return a.restart(r)
		}
	}
	return moving
}

// outOfPatience reports whether the best point has stayed put for long enough. The longer restarts have paid off, the
// more rugged the objective, and the longer the wait.
func (a *axial) outOfPatience(r *search) bool {
	if r.space.moved(a.anchor, r.X) {
		a.lastMove, a.anchor = a.restarts, append(a.anchor[:0], r.X...)
	}
	idle := a.restarts - a.lastMove
	return idle-3*a.lastMove >= r.settings.Restarts
}

func (a *axial) restart(r *search) outcome {
	a.finishing = false
	a.restarts++
	r.Restarts++
	a.swarm.scatter(a.swarm.columns, a.restarts, r.X)
	a.swarm.place(0, r.X)
	return restarting
}
