package adapt

import "math"

// narrowCells discounts cells that are far narrower than the lengths that matter. The scheme conserves mass, so an error there
// only moves some by a width h, and a shock or the noise wipes that out: a smooth result changes by (h/length)². This does
// not hold beside a breakpoint, nor where the drift opens a rarefaction fan, which stretches the error with it.
type narrowCells struct{}

func (narrowCells) Weigh(v *View, w *Weights) {
	m, p, length := v.Model, v.State.Profile, v.Scales.Length
	resolving := smoothCells * math.Pow(v.Goal.Tol/1e-5, -1.0/8) // cells of order 8 shrink so with the tolerance
	tall, nonlinear := tallSpike*m.Mass/length, m.Nonlinear()
	for k := 1; k < len(p.Breaks); k++ {
		from, to := p.Edges[p.Breaks[k-1]], p.Edges[p.Breaks[k]]
		for i := p.Breaks[k-1]; i < p.Breaks[k]; i++ {
			share := resolving * p.Widths[i] / lesser(length, lesser(p.Edges[i+1]-from, to-p.Edges[i]))
			share *= share
			if share < 1 && nonlinear {
				fan := lesser(fanGain*v.Flux.Rarefaction(max(i, 1), v.State.Place.T), 1)
				share += fan * fan * lesser(tall*p.Widths[i]/(p.Mass[i]+1e-300), 1) // a fan from a tall spike forgets all but its place
			}
			w.Discounted[i] = share < 1
			if share < 1 {
				w.Cells[i] *= share
			}
		}
	}
}

// insideBalls discounts the cells within the ball in which a condensate is measured. Only the sum of their masses counts,
// and their effect on the flux at its surface, which falls like a power of r over the ball's radius.
type insideBalls struct{}

func (insideBalls) Weigh(v *View, w *Weights) {
	p := v.State.Profile
	for k, s := range p.Singularities {
		estimator := &v.Condensates.Estimators[k]
		radius, power := min(estimator.Radius(v.State.Place.T), 0.1*v.Goal.Finest), estimator.Point.InfluenceExponent()
		if !(radius > 0) {
			continue
		}
		if floor := 0.01 * radius * math.Pow(v.Goal.Tol, 1/power); w.Floors.Diffusive == 0 || floor < w.Floors.Diffusive {
			w.Floors.Diffusive = floor
		}
		for i := s.Mid; i < len(w.Cells) && p.Edges[i+1]-s.At < radius; i++ {
			w.Cells[i] *= math.Pow((p.Edges[i+1]-s.At)/radius, power)
		}
		for i := s.Mid - 1; i >= 0 && s.At-p.Edges[i] < radius; i-- {
			w.Cells[i] *= math.Pow((s.At-p.Edges[i])/radius, power)
		}
	}
}
