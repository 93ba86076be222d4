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
	Absorbed, Outflow                   [2]Estimate
	Parts                               []Part // the condensates, unless the drift is −λy
	Observed                            []Estimate
}

func (j *judge) rows(coarseTol float64) {
	spread, atMinimizer := math.Sqrt(j.fine.Samples[0].V/j.Mass), j.Spread(j.Minimizer) == 0
	if atMinimizer {
		spread = j.Right - j.Left
	}
	lag := j.Rate*j.fine.Faint + j.known.Center // how far a consensus point that was held back may have moved the mass
	j.outcome.Faint = j.Rate*j.fine.Faint > 0.1*j.Tol*spread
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
		r.V.Error += j.fine.Samples[i].Hidden
		r.Center.Error += j.fine.Samples[i].Withheld
		if i > 0 || !atMinimizer {
			j.note("V", t, r.V.Error, j.scaleOfV(r.V.Value))
		}
		j.note("the absorbed mass", t, max(r.Absorbed[0].Error, r.Absorbed[1].Error), j.Mass)
		j.note("the centre", t, r.Center.Error, spread)
		if !j.Trails() {
			j.note("the condensate", t, r.Condensate.Error, j.Mass)
		}
		for k, e := range r.Observed[:j.Held] {
			j.note(fmt.Sprint("observable ", k+1), t, e.Error, j.sizeOf(k, i))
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
		Center: j.estimate(a.Center, b.Center, spread), V: j.estimate(a.V, b.V, j.scaleOfV(b.V)),
		Condensate: j.measured(i, a.Condensate.Reading, b.Condensate),
		Min:        j.estimate(a.Min, b.Min, j.Mass/j.Volume()), Max: j.estimate(a.Max, agreed(a.Max, b.Max), 2*b.Max),
		Mass: b.Mass, U: agreed(a.U, b.U), L2: agreed(a.L2, b.L2), L2Weighted: agreed(a.L2Weighted, b.L2Weighted), FreeEnergy: b.FreeEnergy,
	}
	r.Max.Error += 4 * b.Ripple * b.Max
	if r.Max.Error > 0.01*b.Max {
		r.Max = Estimate{math.NaN(), math.NaN()}
	}
	if r.Condensate.Value > 0 {
		r.Max, r.L2 = Estimate{math.NaN(), math.NaN()}, math.NaN()
	}
	j.walls(i, &r)
	j.parts(i, &r)
	for k, o := range b.Observed {
		e := j.estimate(a.Observed[k].Value, o.Value, j.sizeOf(k, i))
		r.Observed = append(r.Observed, Estimate{e.Value, e.Error + o.Error})
	}
	return r
}

// sizeOf is what an error of observable k in row i is relative to.
func (j *judge) sizeOf(k, i int) float64 {
	return max(j.fine.Samples[i].Observed[k].Size, j.leastObserved[k])
}

func (j *judge) walls(i int, r *Row) {
	a, b := &j.coarse.Samples[i], &j.fine.Samples[i]
	for side, absorbs := range j.Absorbs {
		if !absorbs {
			r.Absorbed[side], r.Outflow[side] = j.estimate(0, 0, 0), j.estimate(0, 0, 0)
			continue
		}
		r.Absorbed[side] = j.estimate(a.Absorbed[side], b.Absorbed[side], j.Mass)
		r.Outflow[side] = j.estimate(a.Outflow[side], b.Outflow[side], 3*(b.Outflow[side]+b.Mass/j.Times[i]))
		if i > 0 {
			continue
		}
		// Data that touch the wall leave at an infinite rate.
		r.Absorbed[side], r.Outflow[side] = j.estimate(0, 0, 0), j.estimate(0, 0, 0)
		if wall := [2]float64{j.Left, j.Right}[side]; j.Initial.At(wall) > 1e-15/(j.Right-j.Left) || b.Outflow[side] > j.Tol*j.Mass*j.Rate {
			r.Outflow[side] = Estimate{math.NaN(), math.NaN()}
		}
	}
}

// coverChance raises the errors of row i toward the differences of earlier runs and at nearby times, since a difference passes through 0
// where it changes sign.
func (j *judge) coverChance(i int, r *Row) {
	const share, reach = 0.25, 2
	t := j.Times[i]
	if j.before != nil && i < len(j.before.Samples) { // a difference that falls faster than the tolerance does so by chance
		r.V.Error = max(r.V.Error, j.tightened*math.Abs(j.before.Samples[i].V-j.coarse.Samples[i].V))
	}
	cover := func(time float64, a, b *run.Sample) {
		if math.Abs(time-t) > 0.5*min(time, t) {
			return
		}
		r.V.Error = max(r.V.Error, share*j.scaleOfV(r.V.Value)*math.Abs(a.V-b.V)/(j.scaleOfV(b.V)+1e-300))
		for side := range r.Absorbed {
			r.Absorbed[side].Error = max(r.Absorbed[side].Error, share*math.Abs(a.Absorbed[side]-b.Absorbed[side]))
		}
		if r.Condensate.Value > 0 {
			r.Condensate.Error = max(r.Condensate.Error, share*math.Abs(max(a.Condensate.Excess, 0)-max(b.Condensate.Excess, 0)))
		}
	}
	for k := max(i-reach, 1); k <= min(i+reach, len(j.fine.Samples)-1); k++ {
		cover(j.Times[k], &j.coarse.Samples[k], &j.fine.Samples[k])
	}
	next := sort.SearchFloat64s(j.Checks, t)
	for k := max(next-reach, 0); k < min(next+reach, len(j.fine.Checks)); k++ {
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
	for k := 0; k < len(j.fine.Checks) && j.Checks[k] <= t; k++ {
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
