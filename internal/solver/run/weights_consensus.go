package run

import (
	"math"
	"slices"

	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
)

// addConsensus counts what each cell's mass does to the consensus point, now and when the tail that it belongs to reaches
// a better well. In a shock an error only moves mass by a cell or two, so that it counts less as those get narrow.
func (t *track) addConsensus(p *profile.Profile, weights []float64, center, urgency, length float64) {
	const roughly = 1e-3 // the relative accuracy of the weighted mass, without which the centre's equation breaks down
	c, n := t.Moving, len(weights)
	t.levers, t.shocked = slab.Fit(t.levers, n), slab.Fit(t.shocked, n)
	for i, mass := range p.Mass {
		t.levers[i] = lesser(urgency*math.Abs(c.Lever(i, mass))+t.run.Tol/roughly*c.Share(i, mass), 1e290)
	}
	if !c.Instant && t.run.Couple == nil {
		t.addTails(p, t.levers, center, urgency)
	}
	t.Flux.Shocks(t.shocked)
	for i, lever := range t.levers {
		if t.shocked[i] > 0 {
			narrow := min(2.5*p.Widths[i]/min(length, math.Abs(p.Middle(i))), 1)
			lever *= 1 - t.shocked[i]*(1-narrow*narrow)
		}
		weights[i] += lever
	}
}

// addTails counts the tails that are on their way to a better well.
func (t *track) addTails(p *profile.Profile, weights []float64, center, urgency float64) {
	const (
		share    = 0.01 // of a tail's relative error that counts in each cell
		steepest = 0.05 // ratio of two neighbours in a tail that is still resolved
	)
	c := t.Moving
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
			weights[i] += lesser(pull, share/level) / (1 + (steep*steep)*(steep*steep))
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
