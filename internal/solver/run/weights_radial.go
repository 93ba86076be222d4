package run

import (
	"math"

	"fpsolve/grid"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"
)

// In many dimensions the inside of the bulk holds next to no mass. Its density still decides blow-up, and may be asked for.

// needsInterior reports whether that density counts. A collapse that is foreseen has its own weights.
func (t *track) needsInterior() bool {
	return t.Radial > 0 && (len(t.run.Points) > 0 || t.Crowds() && t.Condenses() && !t.blownUp() && !t.collapses)
}

// addInterior counts the relative errors of the density inside the bulk. They add up on the way to the origin, one for each
// factor e by which the spheres' area shrinks.
func (t *track) addInterior(p *profile.Profile, weights []float64, m moments) {
	scale, nearest := t.Mass/t.Volume(), 0.0
	if t.Focused || len(t.run.Points) == 0 { // the peak is followed only as far as it is asked about
		nearest = min(t.finest, t.spread)
	}
	bulk, most := 0, 0.0
	for i, mass := range p.Mass {
		if part := mass * math.Pow(t.Center+p.Middle(i), 2) / p.Widths[i]; part > most {
			bulk, most = i, part
		}
	}
	lasting := 1 - m.soon/(t.spread*t.spread) // the noise wipes out the inside of a spike
	for i := bulk; i >= 0; i-- {
		scale = max(scale, p.Mean(i))
		share := min(float64(t.Radial-1)*p.Widths[i]/(t.Center+p.Middle(i)+nearest), 1)
		weights[i] += lasting * lasting * share / (scale*p.Capacity[i] + 1e-290)
	}
}

// widthAtOrigin is that of the cells there, whose order is only 2, if the density is asked for.
func (t *track) widthAtOrigin(tol float64) float64 {
	if t.Radial == 0 || t.Left > 0 || len(t.run.Points) == 0 {
		return 0
	}
	return t.spread * math.Sqrt(tol) / float64(t.Radial)
}

// smallestRadius is that of a ball whose volume, and whose mass at the initial peak, are safely above underflow.
func smallestRadius(e *equation.Equation) float64 {
	if e.Radial == 0 {
		return 0
	}
	density := min(e.Initial.Peak()*min(e.Mass, 1), 1)
	return math.Exp((-620 - math.Log(density) - math.Log(grid.Sphere(e.Radial, 1))) / float64(e.Radial))
}

// underflowAt is the least width at the radius y that keeps the innermost cell from being smaller than that ball.
func (t *track) underflowAt(y float64) float64 {
	if t.Radial == 0 {
		return 0
	}
	return t.smallest / (1 + math.Abs(y)/t.smallest)
}

// Unresolved is the relative error of the density within a radius, which underflow keeps any run from mending.
type Unresolved struct{ Error, Radius float64 }

// noteUnresolved sums those errors as last measured, while they matter.
func (t *track) noteUnresolved() {
	collapsing := t.Condenses() && !t.blownUp() && t.Flux.G[0] < 2*t.Flux.G[1] // after that, little time is left to err in
	if t.Radial == 0 || len(t.run.Points) == 0 && !collapsing {
		return
	}
	u, sum := &t.trace.Unresolved, 0.0
	for j, width := range t.Cells.Widths {
		if width <= 4*t.underflowAt(t.Cells.Edges[j]) {
			sum, u.Radius = sum+t.factors[j]*t.target(), max(u.Radius, t.Cells.Edges[j+1])
		}
	}
	u.Error = max(u.Error, sum)
}

// hiddenMoment is the part of V that rests on cells of the least width, but for a point mass.
func (t *track) hiddenMoment(p *profile.Profile) (moment float64) {
	for i := 0; t.run.Single == nil && i < len(p.Mass) && p.Widths[i] <= 4*t.underflowAt(p.Edges[i]); i++ {
		moment += p.Regular(i) * p.Edges[i+1] * p.Edges[i+1]
	}
	return moment
}
