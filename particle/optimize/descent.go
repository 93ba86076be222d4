package optimize

import (
	"cmp"
	"math"
)

// descent follows one cloud until it has nothing more to give.
type descent struct {
	*cloud
	before float64 // the best value of the run when it began
	best   float64
	spread float64 // of the better half of the values, with a memory of a few iterations
	median float64 // the least so far
	lowAt  int     // the iteration that had it
	misses int     // iterations without a finite value
}

func newDescent(c *cloud, before float64) *descent {
	return &descent{cloud: c, before: before, best: math.Inf(1), median: math.Inf(1)}
}

// advance learns from the values, and reports whether to go on.
func (d *descent) advance(r *search, least float64) bool {
	if math.IsInf(least, 1) { // draw closer to where there was a value
		const mostMisses = 50 // halvings, which leave only rounding
		d.misses++
		d.step /= 2
		d.moveTo(r.X)
		return d.misses < mostMisses
	}
	median, sound := d.adapt()
	if d.best = min(d.best, least); d.leads(r) {
		r.Consensus = d.consensus(r.Consensus[:0])
	}
	r.variance, _ = r.space.variance(d.columns, d.window, r.X, r.settings.OwnUnits)
	if median < d.median {
		d.median, d.lowAt = median, d.iterations
	}
	if !sound || d.stalled() {
		return false
	}
	if gap := median - least; !math.IsInf(gap, 1) {
		d.spread = max(gap, d.spread/2)
		return !d.settled(r) && d.best-r.Value <= d.reach()
	}
	return true
}

func (d *descent) leads(r *search) bool { return d.best <= r.Value }

// reach bounds what the cloud may still gain. It is generous, as one that creeps along a valley gains about its spread in
// each of hundreds of iterations.
func (d *descent) reach() float64 { return 1000 * d.spread }

// agrees reports whether the descent has ended at the value that was the best before it.
func (d *descent) agrees() bool {
	return !d.stalled() && math.Abs(d.best-d.before) <= max(d.reach(), rounding*math.Abs(d.before))
}

// rounding is the relative difference that sums of some terms leave between equal values.
const rounding = 1e-15

// settled reports whether the cloud has contracted, or sees only one value. At a kink the values converge no faster than
// the distances, so it goes on past StopVariance, at most to its square, until they too agree to that share of their size.
func (d *descent) settled(r *search) bool {
	limit := cmp.Or(r.settings.StopVariance, math.Sqrt(collapsedVariance))
	flatTo := func(share float64) bool { return d.spread <= share*math.Abs(d.best) }
	return r.variance <= limit && (flatTo(limit) || r.variance <= limit*limit) || flatTo(rounding) && d.iterations >= d.lowAt+10
}

// stalled reports whether the values have stopped falling, as they do in noise.
func (d *descent) stalled() bool {
	return d.iterations-d.lowAt > max(100+30*len(d.center)/len(d.values), d.iterations/5)
}
