package run

import (
	"math"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

// weigh sets what a unit of error in each unknown does to the relative errors of the results. Both the steps and the mesh
// are chosen in this norm. The flux must have been evaluated near the unknowns.
func (t *track) weigh(unknowns, weights []float64, time float64) {
	s, m := t.weighPlainly(unknowns, weights, time)
	p, cells := s.Profile, weights[:len(s.Mass)]
	if t.Diffusion > 0 && (t.Drift != nil || t.Leaks()) {
		t.addBarriers(p, unknowns, cells, m.length, time)
	}
	if t.Crowds() && len(t.Sites) > 0 {
		t.addSurvivors(p, cells, m, time)
	}
	if t.flat, t.collapses = 0, false; t.Focused && !t.blownUp() && t.Crowds() {
		for k := range t.Sites {
			t.addCollapse(p, cells, time, k)
		}
	}
	if t.fade(p, cells, m.length, time); t.needsInterior() {
		t.addInterior(p, cells, m)
	}
	if t.Moving != nil {
		t.shocked = slab.Fit(t.shocked, len(cells))
		t.Flux.Shocks(t.shocked)
		// An error in a centre that leaps only shifts the time of its leap.
		urgency := m.urgency / (1 + 0.1*math.Abs(t.Moving.Speed)*m.urgency/t.Rate)
		if weights[len(cells)] = urgency; t.Weight != nil {
			t.addConsensus(p, cells, s.Center, urgency, m.length)
		}
	}
	if t.Moving != nil && t.collapses { // the centre lags by more than that anyway
		t.flat = max(t.flat, min(0.3*math.Abs(t.Moving.Speed)*t.Moving.Delay, t.run.Tol*t.spread))
	}
	t.restless = 0
	if t.Moving != nil && t.Core.Sticky && (t.blownUp() || t.Trails() || t.Core.Regime == equation.Bounded) {
		t.restless = min(t.run.Tol*t.spread, 0.01*t.finest)
	}
}

// weighPlainly counts only the mass, V, the centre and what the walls have absorbed.
func (t *track) weighPlainly(unknowns, weights []float64, time float64) (condensate.State, moments) {
	s := t.state(unknowns, time)
	m := t.moments(s.Profile, s.Center, time)
	for i := range s.Mass {
		d := s.Y(s.Middle(i)) + m.offset
		weights[i] = m.perMass + (d*d+m.unseen)*m.perMoment
	}
	if t.Moving != nil {
		t.Moving.Length, weights[len(s.Mass)] = 1/m.urgency, m.urgency
	}
	for k := range t.Absorbed(weights) {
		t.Absorbed(weights)[k] = t.Copies() / t.Mass
	}
	return s, m
}

// manyScales is how much more the errors of a focused run count: its many scales take more cells and steps.
const manyScales = 2.5

// moments are the scales of a density.
type moments struct {
	perMass, perMoment float64 // one over the mass and over V
	offset, unseen     float64 // the centre less x*; its square instead, where the two halves cancel it
	length             float64 // over which the density is spread, or will be by the first sample
	soon               float64 // the square of the distance that the noise spreads it until then
	urgency            float64 // the weight of the centre
}

func (t *track) moments(p *profile.Profile, center, time float64) (m moments) {
	mass := t.Mass / t.Copies()
	if t.Leaks() {
		mass = max(floats.Sum(p.Mass), 1e-250*t.Mass)
	}
	var first, second float64
	for i, part := range p.Mass {
		y := p.Y(p.Middle(i))
		first, second = first+part*y, second+part*y*y
	}
	for k, i := range p.Core {
		y, at, point := p.Y(p.Middle(i)), p.Y(p.Owner(k).At), p.Mass[i]-p.Regular(i)
		first, second = first+point*(at-y), second+point*(at*at-y*y)
	}
	m.soon = t.blur * max(1-time/t.run.Times[1], 0)
	first, second = first/mass, max(second/mass, 0)+m.soon
	if second < 1e-280 { // all is at the centre, and stays there
		second = math.Pow(t.Right-t.Left, 2)
	}
	m.offset, m.unseen = t.fromMinimizer(center)
	moment := max(second+m.offset*(2*first+m.offset)+m.unseen, 1e-6*second)
	count := 1.0
	if t.Focused {
		count = manyScales
	}
	mass = max(mass, min(t.leastV/moment, Negligible*t.Mass))
	m.perMass, m.perMoment, t.spread = count/mass, count/max(mass*moment, t.leastV), math.Sqrt(second)
	if m.length = math.Sqrt(max(second-first*first, 0.1*second)); t.Drift != nil || t.Radial > 0 {
		m.length = min(m.length, breadth(p)+math.Sqrt(m.soon))
	}
	m.urgency = 1/t.spread + 2*math.Abs(first+m.offset)/moment // the mass follows the centre, so V feels its error too
	return m
}

// fromMinimizer returns what makes (y + offset)² + unseen the square of the distance from x*, on average over the two halves
// of a folded equation.
func (t *track) fromMinimizer(center float64) (offset, unseen float64) {
	if !t.Folded {
		return center - t.Minimizer, 0
	}
	mirror := t.Mirror(center)
	return -mirror, math.Pow(center+mirror-t.Minimizer, 2)
}

// breadth is about the width of the mass's peaks, wherever they are: 1.25 deviations for a Gaussian. Spikes count for little.
func breadth(p *profile.Profile) float64 {
	roots, mass := 0.0, 1e-300
	for i, part := range p.Mass {
		roots, mass = roots+math.Sqrt(part*p.Widths[i]), mass+part
	}
	return roots * roots / mass / 4
}

// fade lowers the weights of cells far narrower than the lengths that matter. An error there moves mass only so far, and
// a shock or the noise wipes it out. That does not hold beside a break, nor where the drift opens a fan from it.
func (t *track) fade(p *profile.Profile, weights []float64, length, time float64) {
	// Cells that resolve a smooth density shrink with the tolerance too.
	narrow := 8 * math.Pow(t.run.Tol/1e-5, -1.0/8)
	const opens = 20
	tall := 10 * t.Mass / length
	// The nonlinear drift does not keep the mean of a spike, so that an error there shifts all that comes of it.
	shifts := t.Nonlinear() && !t.Focused && t.spiked
	t.fading = slab.Fit(t.fading, len(weights))
	for k := 1; k < len(p.Breaks); k++ {
		from, to := p.Edges[p.Breaks[k-1]], p.Edges[p.Breaks[k]]
		for i := p.Breaks[k-1]; i < p.Breaks[k]; i++ {
			share := narrow * p.Widths[i] / lesser(length, lesser(p.Edges[i+1]-from, to-p.Edges[i]))
			if !shifts {
				share *= share
			}
			if share < 1 && t.Nonlinear() {
				// A fan from a tall spike forgets all but its place.
				fan := lesser(opens*t.Flux.Rarefaction(max(i, 1), time), 1)
				share += fan * fan * lesser(tall*p.Widths[i]/(p.Mass[i]+1e-300), 1)
			}
			if t.fading[i] = share < 1; share < 1 {
				weights[i] *= share
			}
		}
	}
	for k := 0; t.Focused && k < len(t.gauges); k++ {
		t.fadeBall(p, weights, time, k)
	}
}

// fadeBall lowers the weights within the ball of gauge k. Only the sum of the masses counts there, and their effect on the
// flux at its surface.
func (t *track) fadeBall(p *profile.Profile, weights []float64, time float64, k int) {
	g, focus := &t.gauges[k], &p.Singularities[k]
	radius, power := min(g.Radius(time), 0.1*t.finest), g.Influence()
	if !(radius > 0) {
		return
	}
	if blurred := 0.01 * radius * math.Pow(t.run.Tol, 1/power); k == 0 || t.blurred == 0 || blurred < t.blurred {
		t.blurred = blurred
	}
	for i := focus.Mid; i < len(weights) && p.Edges[i+1]-g.At < radius; i++ {
		weights[i] *= math.Pow((p.Edges[i+1]-g.At)/radius, power)
	}
	for i := focus.Mid - 1; i >= 0 && g.At-p.Edges[i] < radius; i-- {
		weights[i] *= math.Pow((g.At-p.Edges[i])/radius, power)
	}
}

// lesser is min without its costly care for NaN and signed zeros.
func lesser(a, b float64) float64 {
	if a > b {
		return b
	}
	return a
}
