package analysis

import (
	"encoding/binary"
	"math"
	"slices"

	"fpsolve/internal/arith"
	"fpsolve/internal/check"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/survey"
)

// classify returns the epochs of one that has no singular points yet. They share the centre, which may have moved to a sink,
// and the places of their points.
func classify(base Epoch) (epochs []*Epoch, err error) {
	m := base.Model
	if m.Drift == nil && m.Powers != nil {
		e := &base
		e.Rate, e.Probes = m.Lambda, []float64{0}
		e.Central = newSingularPoint(e, 0, powerLaw{2 * m.Powers.Eta, 1}, powerLaw{m.Powers.Kappa, 1}, powerLaw{1, m.Lambda})
		e.Points = []*SingularPoint{e.Central}
		if m.Convention*m.Powers.Eta != 0 && e.Weight == nil { // the shape leaves a cusp in the resistance
			e.Cusps = findCusps(e, span{to: m.Final, probes: e.Probes})
		}
		return []*Epoch{e}, nil
	}
	const mostProbes = 16
	spans := spansOf(m, base.Features.T)
	kinds, kindOf := distinctSpans(&base, spans)
	base.Rate, base.Breaks = driftRate(&base, kinds), breaksOf(&base)
	for _, s := range kinds {
		base.Probes = append(base.Probes, s.probes...)
		if err := checkPoles(&base, s.probes[0]); err != nil {
			return nil, err
		}
	}
	base.Probes = base.Probes[:min(len(base.Probes), mostProbes)]
	sinks := findSinks(&base, kinds)
	base.Center = chooseCenter(&base, sinks, kinds)
	measured := measureSpans(base, sinks, kinds)
	for k, s := range spans {
		e := *measured[kindOf[k]]
		if k == 0 || !sameLaws(epochs[len(epochs)-1], &e) {
			e.From, epochs = s.from, append(epochs, &e)
		}
	}
	return epochs, nil
}

// distinctSpans returns those in which the coefficients differ, and which of them each span is like. A train of pulses has two.
func distinctSpans(e *Epoch, spans []span) (kinds []span, kindOf []int) {
	if len(spans) == 1 {
		return spans, []int{0}
	}
	sum, x := sumOfCoefficients(e.Model), samplePoints(e, 32)
	values, known := make([]float64, len(x)), map[string]int{}
	for _, s := range spans {
		var key []byte
		for _, t := range s.probes {
			sum(values, x, e.Center, t)
			key, _ = binary.Append(key, binary.LittleEndian, values)
		}
		if _, ok := known[string(key)]; !ok {
			known[string(key)], kinds = len(kinds), append(kinds, s)
		}
		kindOf = append(kindOf, known[string(key)])
	}
	return kinds, kindOf
}

// measureSpans returns an epoch for each. A point that is singular in one of them is among the points of all, since it may keep
// its condensate.
func measureSpans(base Epoch, sinks []sink, spans []span) (epochs []*Epoch) {
	var singular []float64
	candidates := make([][]*SingularPoint, len(spans))
	for k, s := range spans {
		e := base
		candidates[k] = measurePoints(&e, sinks, s)
		for _, p := range e.Points {
			singular = append(singular, p.At)
		}
		epochs = append(epochs, &e)
	}
	for k, e := range epochs {
		e.Points = slices.DeleteFunc(candidates[k], func(p *SingularPoint) bool { return !slices.Contains(singular, p.At) })
		for _, p := range e.Points {
			p.Arrival = arrivalTime(e, p)
		}
		for side := range e.Walls {
			e.Walls[side] = measureWall(e, side, spans[k])
		}
		e.Breaks = snappedBreaks(e)
		e.Cusps = findCusps(e, spans[k])
	}
	return epochs
}

// sameLaws reports whether one epoch can stand for another. Factors serve only for scales, and need not be quite the same.
func sameLaws(a, b *Epoch) bool {
	alike := func(u, v float64) bool { return math.Abs(u-v) <= 0.3*math.Abs(u) }
	same := func(p, q *SingularPoint) bool {
		return p.Eta == q.Eta && p.Skew == q.Skew && p.Kappa == q.Kappa && p.Cusp == q.Cusp && p.Regime == q.Regime && p.Degenerate == q.Degenerate
	}
	sameCusp := func(c, d Cusp) bool { return c.X == d.X && alike(c.Order, d.Order) }
	return a.Walls == b.Walls && slices.EqualFunc(a.Cusps, b.Cusps, sameCusp) && same(a.Central, b.Central) && slices.EqualFunc(a.Points, b.Points, func(p, q *SingularPoint) bool {
		return same(p, q) && p.Power == q.Power && alike(p.Attraction, q.Attraction) && alike(p.H2, q.H2) && alike(p.K, q.K)
	})
}

// driftAt returns the drift as a function of x, without the interaction's part. The solver reports invalid values where it
// needs them.
func driftAt(m *model.Model, center, t float64) survey.Function {
	var y []float64
	return func(dst, x []float64) {
		y = slab.Fit(y, len(x))
		arith.Affine(y, x, 1, m.YAt(center)-center)
		_ = m.Drift(dst, x, y, t)
	}
}

// driftRate compares the median drift about the data with the length over which it is taken. For −λy that gives about λ.
func driftRate(e *Epoch, spans []span) float64 {
	m := e.Model
	if m.Drift == nil {
		return m.Lambda
	}
	window := ordinaryWindow(m)
	x := survey.Points(feature.Set{}, []feature.Window{window}, 32)
	b, speed := make([]float64, len(x)), 0.0
	for _, s := range spans {
		for _, t := range s.probes {
			driftAt(m, e.Center, t)(b, x)
			for i := range b {
				b[i] = math.Abs(b[i])
			}
			slices.Sort(b)
			speed = max(speed, b[len(b)/2])
		}
	}
	if e.Kernel != nil {
		speed += m.Mass * e.Kernel.Size / 4
	}
	if !check.IsFinite(speed) {
		return 1 / m.Final
	}
	return max(1/m.Final, 4*speed/window.Length())
}
