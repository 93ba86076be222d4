package solution

import (
	"fmt"
	"math"
	"sort"

	"fpsolve/internal/solver/estimate"
	"fpsolve/internal/solver/observe"
)

// rows returns one for each sample. The first held observables must meet the tolerance. neglected is the motion of a centre that was held still.
func rows(p *pair, blowup *Estimate, held int, neglected float64) []Row {
	m, require := p.model, p.comparison.Require
	spread, atMinimizer := math.Sqrt(p.fine.Samples[0].V/m.Mass), m.Initial.Spread(m.Minimizer) == 0
	if atMinimizer {
		spread = m.Domain.Scale()
	}
	rows := make([]Row, len(p.fine.Samples))
	for i := range rows {
		t, r, sample := p.job.Times[i], &rows[i], &p.fine.Samples[i]
		*r = row(p, i, spread, blowup)
		if i == 0 {
			exactStart(p, r)
		}
		if p.compares() && i > 0 {
			coverChance(p, i, r)
		}
		if shift := neglected + divergence(p, t, spread) + emptiedWell(p, i); shift > 0 {
			r.Center.Error += shift
			r.V.Error += shift * (2*math.Sqrt(r.V.Value*m.Mass) + shift*m.Mass)
		}
		r.V.Error += sample.Hidden

		if i > 0 || !atMinimizer {
			require("V", t, r.V.Error, p.least.scaleOfV(r.V.Value))
		}
		require("the absorbed mass", t, max(r.Absorbed[0].Error, r.Absorbed[1].Error), m.Mass)
		require("the centre", t, r.Center.Error, spread)
		if !p.epoch.OnlyLumps() {
			require("the condensate", t, r.Condensate.Error, m.Mass)
		}
		for k, e := range r.Observed[:held] {
			require(fmt.Sprint("observable ", k+1), t, e.Error, p.least.scaleOf(sample, k))
		}
	}
	return rows
}

// exactStart gives the first row the errors of its quadratures, since it is taken from the data themselves. An observable also has
// that of a consensus point.
func exactStart(p *pair, r *Row) {
	if !p.compares() {
		return
	}
	r.V.Error = observe.DataTol * r.V.Value
	for k, o := range p.fine.Samples[0].Observed {
		r.Observed[k].Error = math.Abs(o.Value-p.coarse.Samples[0].Observed[k].Value) + o.Error + observe.DataTol*o.Size
	}
}

func row(p *pair, i int, spread float64, blowup *Estimate) Row {
	m, a, b := p.model, &p.coarse.Samples[i], &p.fine.Samples[i]
	if p.epoch.Weight == nil {
		spread = 0
	}
	r := Row{
		Center: p.estimate(a.Center, b.Center, spread),
		V:      p.estimate(a.V, b.V, p.least.scaleOfV(b.V)),
		Min:    p.estimate(a.Min, b.Min, m.Mass/m.Domain.Volume()),
		Max:    p.comparison.Estimate(estimate.Quantity{Value: agreed(a.Max, b.Max), Coarse: a.Max, Scale: 2 * b.Max, Systematic: b.Ripple * b.Max}),
		Mass:   b.Mass, U: agreed(a.U, b.U), L2: agreed(a.L2, b.L2), L2Weighted: agreed(a.L2Weighted, b.L2Weighted), FreeEnergy: b.FreeEnergy,
	}
	r.Condensate, r.Parts = condensates(p, i, blowup)
	if r.Max.Error > 0.01*b.Max {
		r.Max = estimate.Unknown()
	}
	if r.Condensate.Value > 0 {
		r.Max, r.L2 = estimate.Unknown(), math.NaN()
	}
	for side := range r.Absorbed {
		r.Absorbed[side], r.Outflow[side] = absorption(p, i, side)
	}
	for k, o := range b.Observed {
		q := estimate.Quantity{Value: o.Value, Coarse: a.Observed[k].Value, Scale: p.least.scaleOf(b, k), Systematic: o.Error}
		r.Observed = append(r.Observed, p.comparison.Estimate(q))
	}
	return r
}

// agreed is the fine value if the coarse one is within 1% of it, and otherwise NaN.
func agreed(coarse, fine float64) float64 {
	if !(math.Abs(fine-coarse) <= 0.01*math.Abs(fine)) {
		return math.NaN()
	}
	return fine
}

// absorption returns what a wall has taken by row i, and the rate of that.
func absorption(p *pair, i, side int) (absorbed, outflow Estimate) {
	m, a, b, zero := p.model, &p.coarse.Samples[i], &p.fine.Samples[i], p.comparison.Exact(0)
	switch {
	case !m.Domain.Absorbing[side]:
		return zero, zero
	case i > 0:
		return p.estimate(a.Absorbed[side], b.Absorbed[side], m.Mass),
			p.estimate(a.Outflow[side], b.Outflow[side], 3*(b.Outflow[side]+b.Mass/p.job.Times[i]))
	case m.Initial.Measure.At(m.Domain.Walls()[side]) > 1e-15/m.Domain.Length() || b.Outflow[side] > p.job.Tol*m.Mass*p.epoch.Rate:
		return zero, estimate.Unknown() // data that touch the wall leave at an infinite rate
	}
	return zero, zero
}

// coverChance raises the errors of row i toward the differences of earlier runs and at nearby times, since a difference passes
// through 0 where it changes sign.
func coverChance(p *pair, i int, r *Row) {
	const share, reach = 0.25, 2
	t := p.job.Times[i]
	if p.earlier != nil && i < len(p.earlier.Samples) { // a difference that falls faster than the tolerance does so by chance
		r.V.Error = max(r.V.Error, p.tightened*math.Abs(p.earlier.Samples[i].V-p.coarse.Samples[i].V))
	}
	cover := func(time float64, a, b *observe.Sample) {
		if math.Abs(time-t) > 0.5*min(time, t) {
			return
		}
		r.V.Error = max(r.V.Error, share*p.least.scaleOfV(r.V.Value)*math.Abs(a.V-b.V)/(p.least.scaleOfV(b.V)+1e-300))
		if p.epoch.Tails != nil { // each remeshing of a tail moves the centre a little, so that its error is mostly scatter
			r.Center.Error = max(r.Center.Error, math.Abs(a.Center-b.Center))
		}
		for side := range r.Absorbed {
			r.Absorbed[side].Error = max(r.Absorbed[side].Error, share*math.Abs(a.Absorbed[side]-b.Absorbed[side]))
		}
		if r.Condensate.Value > 0 {
			difference := max(a.Condensate.Reading.Excess, 0) - max(b.Condensate.Reading.Excess, 0)
			r.Condensate.Error = max(r.Condensate.Error, share*math.Abs(difference))
		}
	}
	for k := max(i-reach, 1); k <= min(i+reach, len(p.fine.Samples)-1); k++ {
		cover(p.job.Times[k], &p.coarse.Samples[k], &p.fine.Samples[k])
	}
	next := sort.SearchFloat64s(p.job.Checks, t)
	for k := max(next-reach, 0); k < min(next+reach, len(p.fine.Checks)); k++ {
		cover(p.job.Checks[k], &p.coarse.Checks[k], &p.fine.Checks[k])
	}
}
