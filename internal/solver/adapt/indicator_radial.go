package adapt

import "math"

// radialInterior counts the relative errors of the density inside the bulk. In many dimensions that holds next to no mass, and
// still decides blow-up, or may be asked for. The errors add up on the way to the origin, one for each factor e by which the
// spheres' area shrinks: a cell's share is (d − 1)·h/r.
type radialInterior struct{}

func (radialInterior) Weigh(v *View, w *Weights) {
	m, p, s := v.Model, v.State.Profile, &v.Scales
	awaitsBlowup := m.Superlinear() && v.Epoch.Condenses() && !v.Condensates.Blowup.Happened()
	if !v.Goal.Pointwise && (!awaitsBlowup || w.Collapsing) { // a collapse that is foreseen has its own weights
		return
	}
	nearest := 0.0
	if v.Fitted || !v.Goal.Pointwise { // the peak is followed only as far as it is asked about
		nearest = min(v.Goal.Finest, s.Spread)
	}
	bulk, most := 0, 0.0
	for i, mass := range p.Mass {
		if part := mass * math.Pow(v.Epoch.Center+p.Middle(i), 2) / p.Widths[i]; part > most {
			bulk, most = i, part
		}
	}
	lasting := 1 - s.pending/(s.Spread*s.Spread) // the noise wipes out the inside of a spike
	scale := m.Mass / m.Domain.Volume()
	for i := bulk; i >= 0; i-- {
		scale = max(scale, p.Mean(i))
		share := min(float64(m.Domain.Radial-1)*p.Widths[i]/(v.Epoch.Center+p.Middle(i)+nearest), 1)
		w.Cells[i] += lasting * lasting * share / (scale*p.Capacity[i] + 1e-290)
	}
}
