package run

import (
	"math"

	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// addSurvivors counts the mass that is too thin to be swept into the centre before the end. V is then made of that alone,
// however little of it that is now.
func (t *track) addSurvivors(p *profile.Profile, weights []float64, m moments) {
	swept := math.Pow(t.Alpha*min(t.Lambda*t.Final, 1)*t.Crowding(t.spread, 1), -1/t.Alpha)
	if floats.Max(t.Flux.G) < manyScales*swept {
		return
	}
	moment := (m.offset*m.offset + m.unseen) * t.Mass
	for i, mass := range p.Mass {
		y := p.Y(p.Middle(i))
		moment += y * y * lesser(mass, swept*p.Capacity[i])
	}
	if perMoment := 1 / moment; perMoment > m.perMoment && moment > 0 {
		for i, mass := range p.Mass {
			y := p.Y(p.Middle(i))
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
		t.flat = 0 // a front is still on its way to the centre, so the peak's width says nothing about flatness there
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
