package refine

import (
	"math"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/run"
)

// Part is the condensate at the point X.
type Part struct {
	X float64
	Estimate
}

// parts pairs the two runs' readings by their places.
func (j *judge) parts(i int, r *Row) {
	for _, b := range j.fine.Samples[i].Parts {
		a, apart := condensate.Reading{}, 0.01*(j.Right-j.Left)
		for _, other := range j.coarse.Samples[i].Parts {
			if math.Abs(other.X-b.X) < apart {
				a, apart = other.Reading, math.Abs(other.X-b.X)
			}
		}
		r.Parts = append(r.Parts, Part{b.X, j.measured(i, a, b)})
	}
}

// measured is the condensate by two readings, and that which is known from the initial data.
func (j *judge) measured(i int, a condensate.Reading, b run.Part) Estimate {
	e := j.excess(i, a, b.Reading)
	return Estimate{e.Value + b.Kept, e.Error}
}

func (j *judge) excess(i int, a, b condensate.Reading) Estimate {
	switch blowup := j.outcome.Blowup; {
	case i == 0 || blowup == nil || j.Times[i] < blowup.Value-blowup.Error:
		return j.estimate(0, 0, 0)
	case j.Trails():
		return j.estimate(0, 0, j.Mass).covering(max(a.Excess, b.Excess, 0), max(a.Ball, b.Ball))
	case b.Excess <= 0: // the condensate is the excess's positive part
		return Estimate{0, max(a.Excess, b.Excess+j.floor*j.Mass, 0)}
	}
	return j.estimate(max(a.Excess, 0), min(b.Excess, j.Mass), j.Mass)
}

// covering moves an estimate to a value, with an error that reaches from 0 to most.
func (e Estimate) covering(value, most float64) Estimate {
	if value == 0 {
		return e
	}
	return Estimate{value, e.Error + max(value, most-value)}
}
