package adapt

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// collapse counts what the mass about a singular point does to the blow-up time T*, once the density g there or at its peak
// is high enough to collapse before the end. That mass can be far too small to count otherwise.
//
// If g grows at a given rate, a relative error δg/g shifts T* by δg/(g·rate). An error δm at the distance r changes the mean
// of g within r by δm over the capacity there. So its weight is 1/(rate·T*·g·capacity within r).
type collapse struct{}

func (collapse) Weigh(v *View, w *Weights) {
	if !v.Fitted || v.Condensates.Blowup.Happened() {
		return
	}
	for k, point := range v.Epoch.Points {
		if point.Regime == analysis.Diffusive || point.Regime == analysis.Advective {
			b := basinOf(v, k)
			b.weigh(w)
		}
	}
}

// basin is a singular point and the range of cells that are nearer to it than to any other.
type basin struct {
	view        *View
	point       *analysis.SingularPoint
	singularity *profile.Singularity
	from, to    int
}

func basinOf(v *View, k int) basin {
	p := v.State.Profile
	all := p.Singularities
	b := basin{v, v.Epoch.Points[k], &all[k], 0, len(p.Mass)}
	if k > 0 {
		b.from = p.SingularityAt((all[k-1].At + all[k].At) / 2).Mid
	}
	if k+1 < len(all) {
		b.to = p.SingularityAt((all[k].At + all[k+1].At) / 2).Mid
	}
	return b
}

func (b *basin) holds(i int) bool { return b.from <= i && i < b.to }

func (b *basin) distance(i int) float64 { return math.Abs(b.view.State.Profile.Middle(i) - b.point.At) }

// outward returns the first cell on each side of the point, and the step away from it.
func (b *basin) outward() [2]struct{ first, step int } {
	return [2]struct{ first, step int }{{b.singularity.Mid, 1}, {b.singularity.Mid - 1, -1}}
}

func (b *basin) weigh(w *Weights) {
	p, g, core := b.view.State.Profile, b.view.Flux.G, b.singularity.Core
	first, last := core[0], core[len(core)-1]
	inner := p.Outward(first)
	if g[p.Outward(last)] > g[inner] {
		inner = p.Outward(last)
	}
	peak := inner
	for i := b.from; i < b.to; i++ {
		if g[i] > g[peak] && (i < first || i > last) {
			peak = i
		}
	}
	b.weighAs(w, peak)
	if g[inner] < g[peak]/2 { // a front is still on its way, and the density at the point may collapse first
		b.weighAs(w, inner)
	}
	if b.point.Regime == analysis.Diffusive {
		b.weighFilling(w, inner)
	}
}

// weighAs counts the mass about the point as if it had the density of cell i, up to where it is much denser.
func (b *basin) weighAs(w *Weights, i int) {
	v, point := b.view, b.point
	p, g := v.State.Profile, v.Flux.G
	rate, remaining := point.Collapse(b.distance(i), g[i])
	blowup := v.State.Place.T + remaining
	if !(blowup < foresight*v.Model.Final) {
		return
	}
	w.Collapsing = true
	// At the origin of a radial problem about d cells have a low order, where on a line one has.
	lowOrder := float64(max(v.Model.Domain.Radial, 1))
	gain := 2 * math.Sqrt(lowOrder) / (rate * blowup * g[i])
	least := p.Shape.Between(point.At, point.At+point.DiffusionLength(1/rate)) // the noise averages over this capacity
	if v.Center != nil && point.Degenerate {                                   // what collapses at a moving centre is still some way ahead of it
		least = max(least, p.Shape.Between(point.At, point.At+0.3*math.Abs(v.State.Speed)*min(remaining, 1/rate)))
	}
	for _, side := range b.outward() {
		reach := math.Inf(1)
		for k := side.first; b.holds(k); k += side.step {
			if g[k] > 2*g[i] && k != side.first {
				reach = b.distance(k) / 4
				break
			}
		}
		for k, within := side.first, least; b.holds(k) && b.distance(k) < reach; k += side.step {
			within += p.Capacity[k]
			w.Cells[k] += gain / within
		}
	}
}

// weighFilling counts errors against the mass that the noise has reached. Once the noise nearly balances the drift, blow-up
// waits for that mass to fill the critical profile, which takes far longer than the peak's own rate says.
func (b *basin) weighFilling(w *Weights, inner int) {
	v, p := b.view, b.view.State.Profile
	_, remaining := b.point.Collapse(b.distance(inner), v.Flux.G[inner])
	blowup := v.State.Place.T + remaining
	if !(blowup < foresight*v.Model.Final) {
		return
	}
	reach := b.point.DiffusionLength(blowup)
	from, to := max(p.SingularityAt(b.point.At - reach).Core[0], b.from), min(p.SingularityAt(b.point.At + reach).Core[0]+1, b.to)
	reached := floats.Sum(p.Mass[from:to])
	for _, side := range b.outward() {
		for k, within := side.first, reached; b.holds(k); k += side.step {
			if k < from || k >= to {
				within += p.Mass[k]
			}
			w.Cells[k] = max(w.Cells[k], 1/(within+1e-300))
		}
	}
}
