package analysis

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/survey"
)

// sink is a point that the drift leads to, and a time at which it does.
type sink struct {
	x, t    float64
	assumed *powerLaw // the drift's law there, if the interaction has a part in it
}

// findSingularPoints sets an epoch's Central, Points and MovingSinks, and may move its centre to a sink.
func findSingularPoints(e *Epoch, times []float64, hasStops bool) {
	m := e.Model
	e.MovingSinks = m.Drift != nil && (e.Weight != nil || e.Kernel != nil)
	if m.Drift == nil || e.Weight != nil {
		e.Central = measurePoint(e, 0, times[0], nil)
		e.Points = []*SingularPoint{e.Central}
		return
	}
	var sinks []sink
	switch {
	case !m.Superlinear() && m.Powers != nil && m.Diffusion > 0: // the noise keeps every peak smooth
	case e.Kernel != nil:
		sinks = possibleSinks(e, times[0])
	default:
		sinks, e.MovingSinks = fixedSinks(e, times)
		e.MovingSinks = e.MovingSinks || hasStops && len(sinks) == 0
	}
	e.Center = chooseCenter(e, sinks, times[0])
	e.Central, e.Points = measurePoint(e, 0, times[0], nil), nil
	for _, k := range sinks {
		p := measurePoint(e, k.x-e.Center, k.t, k.assumed)
		regular := !m.Superlinear() && p.Regime == Bounded && !(p.At == 0 && p.Singular())
		if regular || e.Region.Reduced && p.At < 0 {
			continue
		}
		e.Points = append(e.Points, p)
		if p.At == 0 {
			e.Central = p
		}
	}
	if !slices.Contains(e.Points, e.Central) {
		classifyCenter(e)
	}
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
	case c.Singular() && (m.Diffusion > 0 || c.Kappa != 0 || c.Eta != 0):
		e.Points = append(e.Points, c)
		slices.SortFunc(e.Points, func(a, b *SingularPoint) int { return cmp.Compare(a.At, b.At) })
	}
}

// chooseCenter returns the sink that needs the finest cells, since distances from the centre keep all their digits. The
// model's own centre stays if H or K is singular there.
func chooseCenter(e *Epoch, sinks []sink, t float64) float64 {
	m, length := e.Model, e.Model.Domain.Length()
	if e.Region.Reduced || m.Domain.HasOrigin() || len(sinks) == 0 {
		return e.Center
	}
	if own := measurePoint(e, 0, t, nil); m.YAt(e.Center) == 0 && (own.Eta != 0 || own.Kappa != 0) {
		return e.Center
	}
	median := m.Initial.Measure.Quantile(0.5)
	rank := func(k sink) float64 { // first those where H vanishes, and then those near the mass
		if measurePoint(e, k.x-e.Center, k.t, k.assumed).Eta != 0 {
			return math.Abs(k.x - median)
		}
		return math.Abs(k.x-median) + length
	}
	best := slices.MinFunc(sinks, func(a, b sink) int { return cmp.Compare(rank(a), rank(b)) })
	if m.Superlinear() || m.Diffusion == 0 || rank(best) < length {
		return best.x
	}
	return e.Center
}

// fixedSinks returns those that stay in their place, in order, and reports whether there are others.
func fixedSinks(e *Epoch, times []float64) (fixed []sink, moving bool) {
	d := e.Model.Domain
	var all []sink
	for _, t := range times {
		all = append(all, sinksAt(e, t)...)
	}
	slices.SortStableFunc(all, func(a, b sink) int { return cmp.Compare(a.x, b.x) })
	for k, s := range all {
		repeats := k > 0 && d.Same(s.x, all[k-1].x)
		recurs := repeats || k+1 < len(all) && d.Same(s.x, all[k+1].x)
		switch {
		case e.Model.Varies && !recurs && s.x != d.Left && s.x != d.Right:
			moving = true
		case !repeats:
			fixed = append(fixed, s)
		}
	}
	return fixed, moving
}

// sinksAt returns the points at which the drift turns from right to left, and the walls that it presses against.
func sinksAt(e *Epoch, t float64) (sinks []sink) {
	const most = 64
	m, d := e.Model, e.Model.Domain
	var presses [2]bool
	for side, wall := range d.Walls() {
		inward := float64(1 - 2*side)
		presses[side] = !d.Absorbing[side] && inward*m.At(e.Center, wall-e.Center+inward*1e-8*d.Length(), t).Advection > 0
	}
	if d.Periodic && presses[0] != presses[1] {
		presses = [2]bool{}
	}
	if presses[0] {
		sinks = append(sinks, sink{x: d.Left, t: t})
	}
	zeros := survey.Of(driftAt(m, e.Center, t), d.Left, d.Right).Falls(most)
	if m.Diffusion == 0 {
		zeros = withHalts(e, zeros, t)
	}
	for _, x := range zeros {
		for _, plain := range [2]float64{0, e.Center} {
			if d.Same(x, plain) {
				x = plain
			}
		}
		sinks = append(sinks, sink{x: x, t: t})
	}
	if presses[1] {
		sinks = append(sinks, sink{x: d.Right, t: t})
	}
	return sinks
}

// withHalts puts the breakpoints at which the drift comes to rest in place of the zeros between them, where it is 0 throughout.
func withHalts(e *Epoch, zeros []float64, t float64) []float64 {
	beside := func(x, side float64) float64 {
		return e.Model.At(e.Center, x-e.Center+side*1e-9*e.Model.Domain.Length(), t).Advection
	}
	zeros = slices.DeleteFunc(zeros, func(x float64) bool { return beside(x, -1) == 0 || beside(x, 1) == 0 })
	for _, x := range e.Breaks {
		if left, right := beside(x, -1), beside(x, 1); left < 0 && right == 0 || left == 0 && right > 0 {
			zeros = append(zeros, x)
		}
	}
	return zeros
}

// possibleSinks returns the points that are sinks for some velocity of the interaction: walls, downward jumps of the drift
// and the middle of a symmetric problem. Their laws are a guess, which serves only for scales.
func possibleSinks(e *Epoch, t float64) (sinks []sink) {
	m, d, reduced := e.Model, e.Model.Domain, e.Region.Reduced
	at := func(x, offset float64) model.Local { return m.At(e.Center, x-e.Center+offset*d.Length(), t) }
	jump, simpleZero := &powerLaw{0, e.Rate * d.Length() / 4}, &powerLaw{1, e.Rate}
	for side, wall := range d.Walls() {
		inward := float64(1 - 2*side)
		noisy := at(wall, inward*1e-12).H2 > 0.9*at(wall, inward*1e-8).H2
		if d.Periodic && reduced {
			sinks = append(sinks, sink{wall, t, simpleZero})
		} else if !e.Region.Open(side) && (noisy || m.Diffusion == 0) {
			sinks = append(sinks, sink{wall, t, jump})
		}
	}
	for _, x := range e.Breaks {
		rise, central := at(x, 1e-10).Advection-at(x, -1e-10).Advection, indistinct(d, x, e.Center)
		if central {
			x = e.Center
		}
		if rise > 1e-6*jump.factor && !(reduced && central) {
			sinks = append(sinks, sink{x, t, &powerLaw{0, rise / 2}})
		}
	}
	if reduced {
		sinks = append(sinks, sink{e.Center, t, simpleZero})
	}
	slices.SortFunc(sinks, func(a, b sink) int { return cmp.Compare(a.x, b.x) })
	return sinks
}
