package run

import (
	"math"
	"slices"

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
	if t.Focused && t.Nonlinear() {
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
		if t.restless = t.run.Tol * t.spread; t.gauge.Finest > 0 {
			t.restless = min(t.restless, 0.01*t.gauge.Finest)
		}
	}
}

// calm lowers the weights close behind a moving centre, for the steps alone. Mass there follows every flutter of the
// centre's speed, and gets to where it belongs in any step.
func (t *track) calm(weights []float64) {
	radius := 1e4 * t.restless
	for i := 0; radius > 0 && i < t.Cells.Cells(); i++ {
		weights[i] *= lesser(math.Abs(t.Cells.Middle(i))/radius, 1)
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
	if t.Focused { // the many scales about the centre take more cells and steps, whose errors add up
		count = 2.5
	}
	m.perMass, m.perMoment, t.spread = count/mass, count/(mass*moment), math.Sqrt(second)
	m.length = math.Sqrt(max(second-first*first, 0.1*second))
	m.urgency = 1/t.spread + 2*math.Abs(first+m.offset)/moment // the mass follows the centre, so V feels its error too
	return m
}

// addSurvivors counts the mass that is too thin to be swept into the centre before the end. V is then made of that alone,
// however little of it that is now.
func (t *track) addSurvivors(p *profile.Profile, weights []float64, m moments) {
	swept := math.Pow(t.Alpha*min(t.Lambda*t.Final, 1)*t.Crowding(t.spread, 1), -1/t.Alpha)
	moment := (m.offset*m.offset + m.unseen) * t.Mass
	for i, mass := range p.Mass {
		y := p.Middle(i)
		moment += y * y * lesser(mass, swept*p.Capacity[i])
	}
	if perMoment := 1 / moment; perMoment > m.perMoment && moment > 0 {
		for i, mass := range p.Mass {
			y := p.Middle(i)
			weights[i] += y * y * perMoment * lesser(swept*p.Capacity[i]/(mass+1e-300), 1)
		}
	}
}

// addCollapse counts what the mass about the centre does to the blow-up time, once the density there or at its peak is
// high enough to collapse before the end. That mass can be far too small to count otherwise.
func (t *track) addCollapse(p *profile.Profile, weights []float64, time float64) {
	g, first, last := t.Flux.G, p.Core[0], p.Core[len(p.Core)-1]
	inner := p.Outward(first)
	if g[p.Outward(last)] > g[inner] {
		inner = p.Outward(last)
	}
	peak := inner
	for i := range g {
		if g[i] > g[peak] && (i < first || i > last) {
			peak = i
		}
	}
	t.addCollapseOf(p, weights, time, peak)
	if g[inner] < g[peak]/2 {
		t.addCollapseOf(p, weights, time, inner)
	}
}

// addCollapseOf counts the mass about the centre as if it had the density of cell i, up to where it is much denser.
func (t *track) addCollapseOf(p *profile.Profile, weights []float64, time float64, i int) {
	g := t.Flux.G
	rate, left := t.Collapse(t.Crowding(math.Abs(p.Middle(i)), g[i]))
	if !(time+left < 1.1*t.Final) {
		return
	}
	blur, extent := t.Blur(1/rate), 0.0
	gain, blurred := 2/(rate*(time+left)*g[i]), p.Shape.Between(0, blur)
	for _, side := range [2][2]int{{p.Mid, 1}, {p.Mid - 1, -1}} {
		reach := math.Inf(1)
		for k := side[0]; k >= 0 && k < len(g); k += side[1] {
			if y := math.Abs(p.Middle(k)); g[k] > 2*g[i] && k != side[0] {
				reach = y / 4
				break
			} else if g[k] > g[i]/2 && y > extent {
				extent = y
			}
		}
		for k, within := side[0], blurred; k >= 0 && k < len(g) && math.Abs(p.Middle(k)) < reach; k += side[1] {
			within += p.Capacity[k]
			weights[k] += gain / within
		}
	}
	// Any error near the centre grows into a peak of its own, which finer cells would follow. They are not needed where
	// the density is flat to the tolerance.
	late := t.gauge.Tol * rate * (time + left)
	if flat := 0.3 * late * extent; late < 1 && flat > blur && (t.flat == 0 || flat < t.flat) {
		t.flat = flat
	}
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
	if radius := t.gauge.Radius(time); t.Focused && radius > 0 {
		power := 2 - 2*t.Core.Eta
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

// addConsensus counts what each cell's mass does to the consensus point, now and when the tail that it belongs to reaches
// a better well. Early errors fade, so they count by the share of the time to the first sample that has passed.
func (t *track) addConsensus(p *profile.Profile, weights []float64, center, urgency, time float64) {
	const (
		share    = 0.01 // of a tail's relative error that counts in each cell
		steepest = 0.05 // ratio of two neighbours in a tail that is still resolved
		roughly  = 1e-3 // the relative accuracy of the weighted mass, without which the centre's equation breaks down
	)
	c, elapsed := t.Moving, min(max(time/t.run.Times[1], 1e-3), 1)
	if time == 0 {
		elapsed = 1 // the first sample is of this very time
	}
	scale, rough := max(elapsed*elapsed, min(3*t.Lambda*time, 1)), t.run.Tol/roughly
	for i, mass := range p.Mass {
		weights[i] += lesser(scale*urgency*math.Abs(c.Lever(i, mass))+rough*c.Share(i, mass), 1e290)
	}
	if c.Instant || t.run.Couple != nil {
		return
	}
	// A tail needs relative accuracy all the way from the bulk of the mass, for as long as it is resolved.
	bulk := 0
	for below := p.Mass[0]; below < t.Mass/2; below += p.Mass[bulk] {
		bulk++
	}
	from := center + p.Y(p.Middle(bulk))
	for _, side := range [2]int{-1, 1} {
		k := slices.IndexFunc(c.Wells, func(well float64) bool { return (well-from)*float64(side) > 0 })
		if k < 0 {
			continue
		}
		well := c.Wells[k] // the deepest
		// The mass beyond each cell.
		t.factors = slab.Fit(t.factors, len(p.Mass))
		for i, beyond := (1+side)/2*(len(p.Mass)-1), 0.0; i != bulk-side; i -= side {
			beyond += p.Mass[i]
			t.factors[i] = beyond
		}
		level, pull := 0.0, urgency*math.Abs(well-from)*c.ShareAt(well)
		for i := bulk; i >= 0 && i < len(p.Mass) && (center+p.Y(p.Middle(i))-well)*float64(side) < p.Widths[i]; i += side {
			level = t.factors[i] + steepest*level + 1e-280*t.Mass
			// A tail that falls far faster than it may to count at the well, as before a shock, does not get there.
			falls := p.Mass[i] / level * math.Abs(center+p.Y(p.Middle(i))-well) / p.Widths[i]
			steep := falls / (3 * (5 + math.Log1p(level*pull)))
			weights[i] += scale * lesser(pull, share/level) / (1 + (steep*steep)*(steep*steep))
		}
	}
}
