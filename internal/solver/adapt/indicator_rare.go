package adapt

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/check"
	"fpsolve/internal/solver/slab"
)

// Observable is a function φ whose integral must have a small error beside Scale.
type Observable struct {
	Values func(dst, x, y []float64, t float64)
	Scale  float64
}

// rareEvents counts the way to the place of an observable that only a trace of the mass reaches. The flux along a tail, or over a
// barrier, is in proportion to the density there. So a cell's relative error counts by the part of the observable that lies beyond
// it, or has passed it.
type rareEvents struct{ x, y, values, worth []float64 }

func (r *rareEvents) Weigh(v *View, w *Weights) {
	p := v.State.Profile
	r.setWorth(v)
	if floats.Max(r.worth)*v.Model.Mass < rareBelow {
		return
	}
	bulk, turnovers := medianCell(p.Mass), max(v.Epoch.Rate*v.Model.Final, 1)
	for _, step := range [2]int{-1, 1} {
		beyond, best := 0.0, 0.0
		for i := (1 + step) / 2 * (len(p.Mass) - 1); i != bulk; i -= step {
			beyond, best = beyond+r.worth[i]*p.Mass[i], max(best, r.worth[i])
			negligible := unseenShare * v.Goal.Tol / (best * turnovers) // a mass that adds nothing, even if it is replaced that often
			w.Cells[i] += min(tailShare*min(beyond, 1)/(p.Mass[i]+negligible), 1e280)
		}
	}
}

// setWorth sets what a unit of mass in each cell adds to an observable, over its scale.
func (r *rareEvents) setWorth(v *View) {
	p, m, at := v.State.Profile, v.Model, v.State.Place
	n := len(p.Mass)
	r.x, r.y, r.values, r.worth = slab.Fit(r.x, n), slab.Fit(r.y, n), slab.Fit(r.values, n), slab.Fit(r.worth, n)
	clear(r.worth)
	for image := range int(v.Epoch.Region.Copies()) {
		for i := range n {
			images := v.Epoch.Region.Images(at.Center, p.Y(p.Middle(i)))
			y := images[min(image, len(images)-1)]
			r.x[i], r.y[i] = m.Domain.Clamp(at.Center+y), y+m.YAt(at.Center)
		}
		for _, φ := range v.Goal.Observables {
			φ.Values(r.values, r.x, r.y, at.T)
			for i, value := range r.values {
				if worth := math.Abs(value) / φ.Scale; worth > r.worth[i] && check.IsFinite(worth) {
					r.worth[i] = worth
				}
			}
		}
	}
}
