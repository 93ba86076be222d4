package refine

import (
	"fmt"
	"math"
	"sort"

	"fpsolve/internal/solver/run"
)

// Row holds the diagnostics at one time. Those without an error are NaN unless the runs agree on them to 1%.
type Row struct {
	Center, V, Condensate, Min, Max     Estimate
	Mass, U, L2, L2Weighted, FreeEnergy float64
	Observed                            []Estimate
}

func (j *judge) rows(coarseTol float64) {
	spread, atMinimizer := math.Sqrt(j.fine.Samples[0].V/j.Mass), j.Spread(j.Minimizer) == 0
	if atMinimizer {
		spread = j.Right - j.Left
	}
	lag := j.Lambda*j.fine.Faint + j.known.Center // how far a consensus point that was held back may have moved the mass
	j.outcome.Faint = j.Lambda*j.fine.Faint > 0.1*j.Tol*spread
	j.outcome.Rows = make([]Row, len(j.fine.Samples))
	for i := range j.outcome.Rows {
		t, r := j.Times[i], &j.outcome.Rows[i]
		*r = j.row(i, spread)
		if j.compares() && i > 0 {
			j.coverChance(i, r)
		}
		if doubt := lag + j.divergence(t, spread, coarseTol); doubt > 0 {
			r.Center.Error += doubt
			r.V.Error += doubt * (2*math.Sqrt(r.V.Value*j.Mass) + doubt*j.Mass)
		}
		if i > 0 || !atMinimizer {
			j.note("V", t, r.V.Error, r.V.Value)
		}
		j.note("the centre", t, r.Center.Error, spread)
		if !j.Trails() {
			j.note("the condensate", t, r.Condensate.Error, j.Mass)
		}
		for k, e := range r.Observed[:j.Held] {
			j.note(fmt.Sprint("observable ", k+1), t, e.Error, j.fine.Samples[i].Observed[k].Size)
		}
	}
}

func (j *judge) row(i int, spread float64) Row {
	a, b := &j.coarse.Samples[i], &j.fine.Samples[i]
	agreed := func(coarse, fine float64) float64 {
		if !(math.Abs(fine-coarse) <= 0.01*math.Abs(fine)) {
			return math.NaN()
		}
		return fine
	}
	if j.Weight == nil {
		spread = 0
	}
	r := Row{
		Center: j.estimate(a.Center, b.Center, spread), V: j.estimate(a.V, b.V, b.V), Condensate: j.condensate(i),
		Min: j.estimate(a.Min, b.Min, j.Mass/(j.Right-j.Left)), Max: j.estimate(a.Max, agreed(a.Max, b.Max), 2*b.Max),
		Mass: b.Mass, U: agreed(a.U, b.U), L2: agreed(a.L2, b.L2), L2Weighted: agreed(a.L2Weighted, b.L2Weighted), FreeEnergy: b.FreeEnergy,
	}
	r.Max.Error += 4 * b.Ripple * b.Max
	if r.Max.Error > 0.01*b.Max {
		r.Max = Estimate{math.NaN(), math.NaN()}
	}
	if r.Condensate.Value > 0 {
		r.Max, r.L2 = Estimate{math.NaN(), math.NaN()}, math.NaN()
	}
	for k, o := range b.Observed {
		e := j.estimate(a.Observed[k].Value, o.Value, o.Size)
		r.Observed = append(r.Observed, Estimate{e.Value, e.Error + o.Error})
	}
	return r
}

func (j *judge) condensate(i int) Estimate {
	a, b := j.coarse.Samples[i].Condensate, j.fine.Samples[i].Condensate
	switch blowup := j.outcome.Blowup; {
	case i == 0 || j.KeepsPointMass():
		return j.estimate(j.PointMassAtCenter(), j.PointMassAtCenter(), 0)
	case blowup == nil || j.Times[i] < blowup.Value-blowup.Error:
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

// coverChance raises the errors of row i toward the differences at nearby times, since a difference passes through 0
// where it changes sign.
func (j *judge) coverChance(i int, r *Row) {
	const share, reach = 0.25, 2
	t := j.Times[i]
	cover := func(time float64, a, b *run.Sample) {
		if math.Abs(time-t) > 0.5*min(time, t) {
			return
		}
		r.V.Error = max(r.V.Error, share*r.V.Value*math.Abs(a.V-b.V)/(b.V+1e-300))
		if r.Condensate.Value > 0 {
			r.Condensate.Error = max(r.Condensate.Error, share*math.Abs(max(a.Condensate.Excess, 0)-max(b.Condensate.Excess, 0)))
		}
	}
	for k := max(i-reach, 1); k <= min(i+reach, len(j.fine.Samples)-1); k++ {
		cover(j.Times[k], &j.coarse.Samples[k], &j.fine.Samples[k])
	}
	next := sort.SearchFloat64s(j.Checks, t)
	for k := max(next-reach, 0); k < min(next+reach, len(j.Checks)); k++ {
		cover(j.Checks[k], &j.coarse.Checks[k], &j.fine.Checks[k])
	}
}

// divergence is the doubt about the centre at the time t if the two runs' centres have been far apart before. The
// problem then amplifies errors, and even where both end in one well, a third might not.
func (j *judge) divergence(t, spread, coarseTol float64) float64 {
	if j.Weight == nil || !j.compares() {
		return 0
	}
	apart, travel := 0.0, 0.0
	for k := 0; k < len(j.Checks) && j.Checks[k] <= t; k++ {
		center := j.fine.Checks[k].Center
		apart, travel = max(apart, math.Abs(center-j.coarse.Checks[k].Center)), max(travel, math.Abs(center-j.fine.Samples[0].Center))
	}
	if apart < 0.01*spread {
		return 0
	}
	if gain := apart / (coarseTol * spread); gain > 1e3 {
		j.cause = fmt.Sprintf("; the problem amplifies errors in the centre by a factor of %.0e or more", gain)
	}
	return min(8*apart, 2*max(travel, apart))
}
