package run

import (
	"math"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
)

// weigh sets what a unit of error in each unknown does to the relative errors of the results. Both the steps and the mesh
// are chosen in this norm. The flux must have been evaluated near the unknowns.
func (t *track) weigh(unknowns, weights []float64, time float64) {
	s, m := t.weighPlainly(unknowns, weights, time)
	p, cells := s.Profile, weights[:len(s.Mass)]
	if t.Nonlinear() {
		t.addSurvivors(p, cells, m)
	}
	if t.flat = 0; t.Focused && !t.blownUp() && t.Nonlinear() && t.Core.Regime != equation.Bounded {
		t.addCollapse(p, cells, time)
	}
	t.fade(p, cells, m.length, time)
	if t.Moving != nil {
		// An error in a centre that leaps only shifts the time of its leap.
		urgency := m.urgency / (1 + 0.1*math.Abs(t.Moving.Speed)*m.urgency/t.Lambda)
		weights[len(cells)] = urgency
		t.addConsensus(p, cells, s.Center, urgency, time)
	}
	t.restless = 0
	if t.Moving != nil && t.Core.Sticky && (t.blownUp() || t.Trails() || t.Core.Regime == equation.Bounded) {
		t.restless = min(t.run.Tol*t.spread, 0.01*t.finest)
	}
}

// weighPlainly counts only the mass, V and the centre.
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
	return s, m
}

// manyScales is how much more the errors of a focused run count: its many scales take more cells and steps.
const manyScales = 2.5

// moments are the scales of a density.
type moments struct {
	perMass, perMoment float64 // one over the mass and over V
	offset, unseen     float64 // the centre less x*; its square instead, where the two halves cancel it
	length             float64 // over which the density is spread, or will be by the first sample
	urgency            float64 // the weight of the centre
}

func (t *track) moments(p *profile.Profile, center, time float64) (m moments) {
	mass := t.Mass / t.Copies()
	var first, second float64
	for i, part := range p.Mass {
		y := p.Y(p.Middle(i))
		first, second = first+part*y, second+part*y*y
	}
	for _, i := range p.Core {
		y, point := p.Y(p.Middle(i)), p.Mass[i]-p.Spread(i)
		first, second = first-point*y, second-point*y*y
	}
	soon := t.blur * max(1-time/t.run.Times[1], 0)
	first, second = first/mass, max(second/mass, 0)+soon
	if second < 1e-280 { // all is at the centre, and stays there
		second = math.Pow(t.Right-t.Left, 2)
	}
	if m.offset = center - t.Minimizer; t.Folded {
		m.offset, m.unseen = 0, m.offset*m.offset
	}
	moment := max(second+m.offset*(2*first+m.offset)+m.unseen, 1e-6*second)
	count := 1.0
	if t.Focused {
		count = manyScales
	}
	m.perMass, m.perMoment, t.spread = count/mass, count/(mass*moment), math.Sqrt(second)
	m.length = math.Sqrt(max(second-first*first, 0.1*second))
	m.urgency = 1/t.spread + 2*math.Abs(first+m.offset)/moment // the mass follows the centre, so V feels its error too
	return m
}

// fade lowers the weights of cells far narrower than the lengths that matter. An error there moves mass only so far, and
// a shock or the noise wipes it out. That does not hold beside a break, nor where the drift opens a fan from it.
func (t *track) fade(p *profile.Profile, weights []float64, length, time float64) {

	// Cells that resolve a smooth density shrink with the tolerance too.
	narrow := 8 * math.Pow(t.run.Tol/1e-5, -1.0/8)
	const opens = 20
	tall := 10 * t.Mass / length
	t.fading = slab.Fit(t.fading, len(weights))
	for k := 1; k < len(p.Breaks); k++ {
		from, to := p.Edges[p.Breaks[k-1]], p.Edges[p.Breaks[k]]
		for i := p.Breaks[k-1]; i < p.Breaks[k]; i++ {
			share := narrow * p.Widths[i] / lesser(length, lesser(p.Edges[i+1]-from, to-p.Edges[i]))
			if share *= share; share < 1 && t.Nonlinear() {
				// A fan from a tall spike forgets all but its place.
				fan := lesser(opens*t.Flux.Opening(max(i, 1), time), 1)
				share += fan * fan * lesser(tall*p.Widths[i]/(p.Mass[i]+1e-300), 1)
			}
			if t.fading[i] = share < 1; share < 1 {
				weights[i] *= share
			}
		}
	}
	// Within the ball of the gauge only the sum of the masses counts, and their effect on the flux at its surface.
	if radius := min(t.gauge.Radius(time), 0.1*t.finest); t.Focused && radius > 0 {
		power := 2 - 2*t.Core.Eta
		t.blurred = 0.01 * radius * math.Pow(t.run.Tol, 1/power)
		for i := p.Mid; i < len(weights) && p.Edges[i+1] < radius; i++ {
			weights[i] *= math.Pow(p.Edges[i+1]/radius, power)
		}
		for i := p.Mid - 1; i >= 0 && -p.Edges[i] < radius; i-- {
			weights[i] *= math.Pow(-p.Edges[i]/radius, power)
		}
	}
}

// lesser is min without its costly care for NaN and signed zeros.
func lesser(a, b float64) float64 {
	if a > b {
		return b
	}
	return a
}
