package adapt

import "math"

// barriers counts the thin density through which much mass has passed, as on a barrier that the noise crosses rarely. The
// flux there is in proportion to the density, so that a relative error of that is one of all the mass that has passed.
type barriers struct{}

func (barriers) Weigh(v *View, w *Weights) {
	exact := false
	for i := 1; i+1 < len(w.Cells); i++ {
		passed := turnover(v, i)
		if passed > usualTurnover && !exact { // the flux is that of Newton's last guess, which may be far off in a tail
			exact = true
			if !v.refresh() {
				return // the next step reports it
			}
			passed = turnover(v, i)
		}
		w.Cells[i] += max(passed-usualTurnover, 0) * v.Epoch.Region.Copies() / v.Model.Mass
	}
}

// turnover is the mass that has passed cell i, over that which its density holds in the usual length.
func turnover(v *View, i int) float64 {
	p, mass := v.State.Profile, v.Model.Mass
	passed := lesser(math.Abs(v.Flux.Flux[i])*v.State.Place.T, mass)
	if passed < v.Goal.Tol*mass {
		return 0
	}
	density := (p.Mass[i-1] + p.Mass[i] + p.Mass[i+1]) / (p.Edges[i+2] - p.Edges[i-1]) // a cell before a front is no barrier
	return passed / (density*v.Scales.Length + 1e-280)
}
