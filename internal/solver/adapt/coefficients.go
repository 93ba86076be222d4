package adapt

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
)

// coefficientErrors estimates the errors that come from cells which do not resolve the drift, H or K. The density need not show
// them: it stays smooth across a feature that no face sees.
//
// Such an error acts like a wrong step in the potential, and shifts mass from one whole side of the feature to the other. So it
// counts in proportion to the exposure, which is the weighted mass of the lighter side.
type coefficientErrors struct {
	exposure []float64  // of each cell
	reach    [2]float64 // the range of x in which that is, or may soon be, enough to matter
	measured bool
}

// measure adds those errors, over the target, to the ratios of the faces.
func (c *coefficientErrors) measure(v *View, weights, ratios []float64, target float64) {
	e, center := v.Epoch, v.State.Place.Center
	if len(e.Features.X.Scales)+len(e.Features.Y.Scales)+len(e.Breaks) == 0 {
		return
	}
	c.expose(v, weights)
	least := unseenShare * target / max(e.Rate*v.Model.Final, 1) // a trap gathers mass all the time
	c.addScales(v, e.Features.X.Scales, center, ratios, target, least)
	c.addScales(v, e.Features.Y.Scales, v.Model.YAt(center), ratios, target, least)
	if v.Fitted && e.CenterMoves() { // the breaks are no faces
		c.addScales(v, feature.Gaps(e.Features.X.Breaks), center, ratios, target, least)
		return
	}
	c.setReach(v, least)
	c.requireFaces(v, ratios)
}

// setReach takes the range in which the exposure is above least.
func (c *coefficientErrors) setReach(v *View, least float64) {
	p, center := v.State.Profile, v.State.Place.Center
	first := max(slices.IndexFunc(c.exposure, func(exposure float64) bool { return exposure > least }), 0)
	last := len(c.exposure) - 1
	for last > first && !(c.exposure[last] > least) {
		last--
	}
	c.reach, c.measured = [2]float64{center + p.Y(p.Edges[first]), center + p.Y(p.Edges[last+1])}, true
}

// requireFaces rejects a mesh that has none at a break within reach.
func (c *coefficientErrors) requireFaces(v *View, ratios []float64) {
	p := v.State.Profile
	for _, b := range v.Epoch.Breaks {
		at := p.Position(b.X - v.State.Place.Center)
		if c.reach[0] < b.X && b.X < c.reach[1] && !nearBreakpoint(p, at, 1e-6*b.Length) {
			ratios[max(p.SingularityAt(at).Core[0], 1)] += 2 * rejected
		}
	}
}

func nearBreakpoint(p *profile.Profile, at, within float64) bool {
	k, _ := slices.BinarySearchFunc(p.Breaks, at-within, func(j int, at float64) int { return cmp.Compare(p.Edges[j], at) })
	return k < len(p.Breaks) && p.Edges[p.Breaks[k]] <= at+within || at < p.Edges[0]
}

// expose sets the exposures. Mass that has passed a cell on its way through a wall counts too.
func (c *coefficientErrors) expose(v *View, weights []float64) {
	p, open := v.State.Profile, v.Model.Domain.Absorbs() || v.Model.Domain.Periodic
	c.exposure = slab.Fit(c.exposure, len(p.Mass))
	part := func(i int) float64 { return p.Mass[i] * max(weights[i], v.Scales.perMass) }
	side := 0.0
	for i := range p.Mass {
		side += part(i)
		c.exposure[i] = side
	}
	side = 0
	for i := len(p.Mass) - 1; i >= 0; i-- {
		side += part(i)
		c.exposure[i] = min(c.exposure[i], side)
		if open {
			c.exposure[i] += math.Abs(v.Flux.Flux[max(i, 1)]) * v.State.Place.T * v.Scales.perMass
		}
		c.exposure[i] = min(c.exposure[i], 1)
	}
}

// addScales takes the error of a scheme of order 8 on a wave, and in a narrow feature also the relative error of the density.
// The scales are at distances from a point that lies offset before the centre. They count where the exposure is above least.
func (c *coefficientErrors) addScales(v *View, scales []feature.Scale, offset float64, ratios []float64, target, least float64) {
	p := v.State.Profile
	for i, exposure := range c.exposure {
		from, to := offset+p.Y(p.Edges[i]), offset+p.Y(p.Edges[i+1])
		for len(scales) > 0 && scales[0].To <= from {
			scales = scales[1:]
		}
		length := math.Inf(1)
		for k := 0; k < len(scales) && scales[k].From < to; k++ {
			length = min(length, scales[k].Length)
		}
		if !(exposure > least) || math.IsInf(length, 1) {
			continue
		}
		phase := (to - from) / length
		ratio := max(exposure*waveError*math.Pow(phase, 8)/target, math.Pow(phase/seenPhase, 8))
		for j := max(i, 1); j <= min(i+1, len(c.exposure)-1); j++ {
			if length < narrowFeature*v.Scales.Length {
				ratio += featureShare * exposure * v.Flux.Error(j) / (v.Flux.G[j] + v.Flux.G[j-1] + 1e-300) / target
			}
			ratios[j] = max(ratios[j], ratio)
		}
	}
}

// breaksInReach returns those that need faces, and a few beyond.
func (c *coefficientErrors) breaksInReach(e *analysis.Epoch) []analysis.Break {
	const beyond = 4
	reach := c.reach
	if !c.measured {
		reach = e.Model.Initial.Bulk()
	}
	search := func(x float64) int {
		return sort.Search(len(e.Breaks), func(k int) bool { return e.Breaks[k].X >= x })
	}
	return e.Breaks[max(search(reach[0])-beyond, 0):min(search(reach[1])+beyond, len(e.Breaks))]
}
