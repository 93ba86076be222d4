package analysis

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/survey"
	"fpsolve/internal/sorted"
)

// sink is a point that the drift leads to, and the times at which it was seen to.
type sink struct {
	x       float64
	times   []float64
	assumed *powerLaw // the drift's law there, if the interaction has a part in it
}

// measure takes its laws at a time within a span, if possible one at which it is a sink.
func (k sink) measure(e *Epoch, s span) *SingularPoint {
	t := s.probes[0]
	if i := slices.IndexFunc(s.probes, func(t float64) bool { return slices.Contains(k.times, t) }); i >= 0 {
		t = s.probes[i]
	}
	return measurePoint(e, k.x-e.Center, t, k.assumed)
}

// findSinks returns those that stay in their place and may be singular points, and sets MovingSinks.
func findSinks(e *Epoch, spans []span) (sinks []sink) {
	m := e.Model
	e.MovingSinks = m.Drift != nil && (e.Weight != nil || e.Kernel != nil)
	switch {
	case m.Drift == nil || e.Weight != nil:
	case !m.Superlinear() && m.Powers != nil && m.Diffusion > 0: // the noise keeps every peak smooth
	case e.Kernel != nil:
		sinks = possibleSinks(e, spans)
	default:
		sinks, e.MovingSinks = fixedSinks(e, spans)
		e.MovingSinks = e.MovingSinks || m.Varies && len(sinks) == 0
	}
	return sinks
}

// measurePoints sets an epoch's Central and Points for a span. It returns those points and the regular ones, from left to right.
func measurePoints(e *Epoch, sinks []sink, s span) (all []*SingularPoint) {
	m := e.Model
	e.Central, e.Points = measurePoint(e, 0, s.probes[0], nil), nil
	if m.Drift == nil || e.Weight != nil {
		e.Points = []*SingularPoint{e.Central}
		return []*SingularPoint{e.Central}
	}
	for _, k := range sinks {
		p := k.measure(e, s)
		if e.Region.Reduced && p.At < 0 {
			continue
		}
		if m.Superlinear() || p.Regime != Bounded || p.At == 0 && p.Singular() {
			e.Points = append(e.Points, p)
			if p.At == 0 {
				e.Central = p
			}
		}
		if p.At != 0 {
			all = append(all, p)
		}
	}
	if !slices.Contains(e.Points, e.Central) {
		classifyCenter(e)
	}
	all = append(all, e.Central)
	sorted.By(all, func(a *SingularPoint) float64 { return a.At })
	return all
}

// classifyCenter decides whether a centre that is no sink is a singular point.
func classifyCenter(e *Epoch) {
	m, d, c := e.Model, e.Model.Domain, e.Central
	// A centre on a wall that mass leaves or passes is no more than that wall.
	onWall := indistinct(d, e.Center, d.Left) && !d.HasOrigin() || indistinct(d, e.Center, d.Right)
	leaves := d.Absorbs() || e.Kernel != nil || c.Attraction != 0 && c.Power < 1 || c.Eta < 1
	// Nor is one singular that the drift leads through, while the noise brings mass back.
	crossed := m.Diffusion > 0 && c.Degenerate && c.Eta < 1 && c.Attraction < 0 && c.Power < 1
	switch {
	case onWall && leaves || crossed:
		e.Central = newSingularPoint(e, 0, powerLaw{0, max(c.H2, 1e-300)}, powerLaw{0, c.K}, powerLaw{})
	case c.Singular() && (m.Diffusion > 0 && c.H2 > 0 || c.Kappa != 0 || c.Eta != 0):
		e.Points = append(e.Points, c)
	}
}

// chooseCenter returns the point that needs the finest cells, since distances from the centre keep all their digits. The
// model's own centre stays if H or K is singular there. Next come sinks, then a cusp, and then a wall whose flux converges slowly.
func chooseCenter(e *Epoch, sinks []sink, spans []span) float64 {
	m := e.Model
	if e.Region.Reduced || m.Domain.HasOrigin() || m.Drift == nil || e.Weight != nil {
		return e.Center
	}
	best := neediestSink(e, sinks, spans)
	if math.IsNaN(best) {
		best = steepestBreak(e, spans)
	}
	if math.IsNaN(best) {
		best = slowestWall(e, spans)
	}
	if math.IsNaN(best) || m.YAt(e.Center) == 0 && slices.ContainsFunc(spans, func(s span) bool {
		own := measurePoint(e, 0, s.probes[0], nil)
		return own.Eta != 0 || own.Kappa != 0 || own.Skew != 0
	}) {
		return e.Center
	}
	return best
}

// neediestSink takes first those where H vanishes, and then those near the mass. It is NaN if none needs fine cells.
func neediestSink(e *Epoch, sinks []sink, spans []span) float64 {
	m, length := e.Model, e.Model.Domain.Length()
	median, best, least := m.Initial.Measure.Quantile(0.5), math.NaN(), math.Inf(1)
	for _, k := range sinks {
		rank := math.Abs(k.x - median)
		if !slices.ContainsFunc(spans, func(s span) bool { return k.measure(e, s).Eta != 0 }) {
			rank += length
		}
		if rank < least && (m.Superlinear() || m.Diffusion == 0 || rank < length) {
			best, least = k.x, rank
		}
	}
	return best
}

// slowestWall is the absorbing one with the lowest order, or NaN if none has so low a one that it matters.
func slowestWall(e *Epoch, spans []span) float64 {
	best, least := math.NaN(), 0.5
	for side, wall := range e.Model.Domain.Walls() {
		for k := 0; k < len(spans) && e.Model.Domain.Absorbing[side]; k++ {
			if order := lawsAtWall(e, side, spans[k].probes[0]).absorbing().Order; 0 < order && order < least {
				best, least = wall, order
			}
		}
	}
	return best
}

// fixedSinks returns those that stay in their place, in order, and reports whether there are others.
func fixedSinks(e *Epoch, spans []span) (fixed []sink, moving bool) {
	const steps = 4096
	d, points := e.Model.Domain, samplePoints(e, steps)
	var all []sink
	for _, s := range spans {
		for _, t := range s.probes {
			for _, x := range sinksAt(e, points, t) {
				all = append(all, sink{x: x, times: []float64{t}})
			}
		}
	}
	sorted.By(all, func(a sink) float64 { return a.x })
	for _, s := range all {
		if n := len(fixed) - 1; n >= 0 && d.Same(s.x, fixed[n].x) {
			fixed[n].times = append(fixed[n].times, s.times...)
		} else {
			fixed = append(fixed, s)
		}
	}
	seen := len(fixed)
	fixed = slices.DeleteFunc(fixed, func(s sink) bool { return e.Model.Varies && len(s.times) == 1 && s.x != d.Left && s.x != d.Right })
	return fixed, len(fixed) < seen
}

// sinksAt returns the points at which the drift turns from right to left, and the walls that it presses against.
func sinksAt(e *Epoch, points []float64, t float64) (sinks []float64) {
	const most = 64
	m, d := e.Model, e.Model.Domain
	var presses [2]bool
	for side, wall := range d.Walls() {
		inward := float64(1 - 2*side)
		presses[side] = !d.Absorbing[side] && inward*m.At(e.Center, wall-e.Center+inward*1e-8*lengthAt(e, wall), t).Advection > 0
	}
	if d.Periodic && presses[0] != presses[1] {
		presses = [2]bool{}
	}
	if presses[0] {
		sinks = append(sinks, d.Left)
	}
	zeros, median := survey.Falls(driftAt(m, e.Center, t), points), m.Initial.Measure.Quantile(0.5)
	slices.SortStableFunc(zeros, func(a, b float64) int { return cmp.Compare(math.Abs(a-median), math.Abs(b-median)) })
	zeros = zeros[:min(len(zeros), most)]
	if m.Diffusion == 0 {
		zeros = withHalts(e, zeros, t)
	}
	for _, x := range zeros {
		for _, plain := range [2]float64{0, e.Center} {
			if d.Same(x, plain) {
				x = plain
			}
		}
		sinks = append(sinks, x)
	}
	if presses[1] {
		sinks = append(sinks, d.Right)
	}
	return sinks
}

// withHalts puts the breakpoints at which the drift comes to rest in place of the zeros between them, where it is 0 throughout.
func withHalts(e *Epoch, zeros []float64, t float64) []float64 {
	beside := func(x, side float64) float64 {
		return e.Model.At(e.Center, x-e.Center+side*max(1e-9*lengthAt(e, x), 1e-14*math.Abs(x)), t).Advection
	}
	zeros = slices.DeleteFunc(zeros, func(x float64) bool { return beside(x, -1) == 0 || beside(x, 1) == 0 })
	for _, b := range e.Breaks {
		if left, right := beside(b.X, -1), beside(b.X, 1); left < 0 && right == 0 || left == 0 && right > 0 {
			zeros = append(zeros, b.X)
		}
	}
	return zeros
}

// possibleSinks returns the points that are sinks for some velocity of the interaction: walls, downward jumps of the drift
// and the middle of a symmetric problem. Their laws are a guess, which serves only for scales.
func possibleSinks(e *Epoch, spans []span) (sinks []sink) {
	m, d, reduced := e.Model, e.Model.Domain, e.Region.Reduced
	at := func(x, offset, t float64) model.Local { return m.At(e.Center, x-e.Center+offset*d.ScaleAt(x), t) }
	jump, simpleZero := &powerLaw{0, e.Rate * d.Scale() / 4}, &powerLaw{1, e.Rate}
	for side, wall := range d.Walls() {
		inward := float64(1 - 2*side)
		noisy := slices.ContainsFunc(spans, func(s span) bool {
			return at(wall, inward*1e-12, s.probes[0]).H2 > 0.9*at(wall, inward*1e-8, s.probes[0]).H2
		})
		if d.Periodic && reduced {
			sinks = append(sinks, sink{x: wall, assumed: simpleZero})
		} else if !e.Region.Open(side) && (noisy || m.Diffusion == 0) {
			sinks = append(sinks, sink{x: wall, assumed: jump})
		}
	}
	for _, b := range e.Breaks {
		rise, central := 0.0, b.at(e.Center)
		for _, s := range spans {
			rise = max(rise, at(b.X, 1e-10, s.probes[0]).Advection-at(b.X, -1e-10, s.probes[0]).Advection)
		}
		if central {
			b.X = e.Center
		}
		if rise > 1e-6*jump.factor && !(reduced && central) {
			sinks = append(sinks, sink{x: b.X, assumed: &powerLaw{0, rise / 2}})
		}
	}
	if reduced {
		sinks = append(sinks, sink{x: e.Center, assumed: simpleZero})
	}
	sorted.By(sinks, func(a sink) float64 { return a.x })
	return sinks
}
