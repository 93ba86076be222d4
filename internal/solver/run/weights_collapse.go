package run

import (
	"math"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// swept is the g above which mass is swept into the centre before the end.
func (t *track) swept(time float64) float64 {
	sweep := t.Alpha * min(t.Rate*t.Final, 1)
	if t.Contracts { // no noise thins what the linear drift compresses
		sweep = max(sweep, math.Expm1(min(t.Alpha*t.Rate*(t.Final-time), 600)))
	}
	return math.Pow(sweep*t.Core.Crowding(t.spread, 1), -1/t.Alpha)
}

// addSurvivors counts the mass that is too thin to be swept into the centre before the end. V is then made of that alone,
// however little of it that is now.
func (t *track) addSurvivors(p *profile.Profile, weights []float64, m moments, time float64) {
	swept := t.swept(time)
	if t.Core.Pull <= 0 || len(t.Sites) > 1 || t.Sites[0].At != 0 || floats.Max(t.Flux.G) < manyScales*swept {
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

// addCollapse counts what the mass about site k does to the blow-up time, once the density there or at its peak is high
// enough to collapse before the end. That mass can be far too small to count otherwise.
func (t *track) addCollapse(p *profile.Profile, weights []float64, time float64, k int) {
	if regime := t.Sites[k].Regime; regime != equation.Diffusive && regime != equation.Advective {
		return
	}
	core := p.Singularities[k].Core
	g, first, last := t.Flux.G, core[0], core[len(core)-1]
	inner := p.Outward(first)
	if g[p.Outward(last)] > g[inner] {
		inner = p.Outward(last)
	}
	c := collapse{t, p, weights, time, k, 0, len(g)}
	if k > 0 {
		c.from = p.SingularityAt((p.Singularities[k-1].At + p.Singularities[k].At) / 2).Mid
	}
	if k+1 < len(p.Singularities) {
		c.to = p.SingularityAt((p.Singularities[k].At + p.Singularities[k+1].At) / 2).Mid
	}
	peak := inner
	for i := c.from; i < c.to; i++ {
		if g[i] > g[peak] && (i < first || i > last) {
			peak = i
		}
	}
	flat := c.add(peak)
	if g[inner] < g[peak]/2 { // a front is still on its way, so the peak's width says nothing about flatness at the site
		flat = c.add(inner)
	}
	if t.Sites[k].Regime == equation.Diffusive {
		c.addFilling(inner)
	}
	if flat > 0 && (t.flat == 0 || flat < t.flat) {
		t.flat = flat
	}
}

// collapse is a site and the cells that are nearer to it than to any other.
type collapse struct {
	*track
	p              *profile.Profile
	weights        []float64
	time           float64
	site, from, to int
}

// add counts the mass about the site as if it had the density of cell i, up to where it is much denser. It returns the width
// within which that density is flat to the tolerance, or 0.
func (c *collapse) add(i int) (flat float64) {
	g, p, site, mid := c.Flux.G, c.p, c.Sites[c.site], c.p.Singularities[c.site].Mid
	rate, left := site.Collapse(math.Abs(p.Middle(i)-site.At), g[i])
	if !(c.time+left < 1.1*c.Final) {
		return 0
	}
	c.collapses = true
	blur, extent := site.Blur(1/rate), 0.0
	// At the origin of a radial problem about d cells have a low order, where on a line one has.
	lone := float64(max(c.Radial, 1))
	gain, blurred := 2*math.Sqrt(lone)/(rate*(c.time+left)*g[i]), p.Shape.Between(site.At, site.At+blur)
	if c.Moving != nil && site.Sticky { // what collapses at a moving centre is still some way ahead of it
		blurred = max(blurred, p.Shape.Between(site.At, site.At+0.3*math.Abs(c.Moving.Speed)*min(left, 1/rate)))
	}
	for _, side := range [2][2]int{{mid, 1}, {mid - 1, -1}} {
		reach := math.Inf(1)
		for k := side[0]; k >= c.from && k < c.to; k += side[1] {
			if y := math.Abs(p.Middle(k) - site.At); g[k] > 2*g[i] && k != side[0] {
				reach = y / 4
				break
			} else if g[k] > g[i]/2 && y > extent {
				extent = y
			}
		}
		for k, within := side[0], blurred; k >= c.from && k < c.to && math.Abs(p.Middle(k)-site.At) < reach; k += side[1] {
			within += p.Capacity[k]
			c.weights[k] += gain / within
		}
	}
	// Any error near the site grows into a peak of its own, which finer cells would follow. They are not needed where the
	// density is flat to the tolerance.
	late := 2 * c.tol * rate * (c.time + left)
	if flat = 0.3 * late * extent / (lone * lone); late < 1 && flat > blur {
		return flat
	}
	return 0
}

// addFilling counts errors against the mass that the noise has reached. Once the noise nearly balances the drift, blow-up
// waits for that mass to fill the critical profile, which takes far longer than the peak's own rate says.
func (c *collapse) addFilling(inner int) {
	p, site, focus := c.p, c.Sites[c.site], &c.p.Singularities[c.site]
	_, left := site.Collapse(math.Abs(p.Middle(inner)-site.At), c.Flux.G[inner])
	if !(c.time+left < 1.1*c.Final) {
		return
	}
	reach := site.Blur(c.time + left)
	from, to := max(p.SingularityAt(site.At - reach).Core[0], c.from), min(p.SingularityAt(site.At + reach).Core[0]+1, c.to)
	reached := floats.Sum(p.Mass[from:to])
	for _, side := range [2][2]int{{focus.Mid, 1}, {focus.Mid - 1, -1}} {
		for k, within := side[0], reached; k >= c.from && k < c.to; k += side[1] {
			if k < from || k >= to {
				within += p.Mass[k]
			}
			c.weights[k] = max(c.weights[k], 1/(within+1e-300))
		}
	}
}
