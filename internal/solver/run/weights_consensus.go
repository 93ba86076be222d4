package run

import (
	"math"

	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
)

// addConsensus counts what each cell's mass does to the consensus point, now and when the tail that it belongs to reaches
// a better well. In a shock an error only moves mass by a cell or two, so that it counts less as those get narrow.
func (t *track) addConsensus(p *profile.Profile, weights []float64, center, urgency, length float64) {
	const roughly = 1e-3 // the relative accuracy of the weighted mass, without which the centre's equation breaks down
	c := t.Moving
	t.levers = slab.Fit(t.levers, len(weights))
	for i, mass := range p.Mass {
		t.levers[i] = lesser(urgency*math.Abs(c.Lever(i, mass))+t.run.Tol/roughly*c.Share(i, mass), 1e290)
	}
	if t.Crowds() {
		t.raiseSurvivors(p)
	}
	if !c.Instant && t.run.Couple == nil {
		t.addTails(p, t.levers, center, urgency)
	}
	for i, lever := range t.levers {
		if t.shocked[i] > 0 {
			narrow := min(2.5*p.Widths[i]/min(length, math.Abs(p.Middle(i))), 1)
			lever *= 1 - t.shocked[i]*(1-narrow*narrow)
		}
		weights[i] += lever
	}
}

// raiseSurvivors raises the levers of the mass that is too thin to be swept in. A condensate goes wherever that mass takes
// the consensus point, however little of the weight it has now.
func (t *track) raiseSurvivors(p *profile.Profile) {
	swept, share := t.swept(t.now()), 1e-4
	for i, mass := range p.Mass {
		share += t.Moving.Share(i, mass) * lesser(mass, swept*p.Capacity[i])
	}
	for i, mass := range p.Mass {
		t.levers[i] *= max(lesser(swept*p.Capacity[i]/(mass+1e-300), 1)/share, 1)
	}
}

// calm lowers some weights for the steps alone: in a shock that chases the centre, and close behind a moving centre. Mass
// there follows every flutter of the centre's speed, and gets to where it belongs in any step.
func (t *track) calm(weights []float64) {
	for i := 0; t.chases() && i < t.Cells.Cells(); i++ {
		weights[i] /= 1 + 3*t.shocked[i]
	}
	radius := 1e4 * t.restless
	for i := 0; radius > 0 && i < t.Cells.Cells(); i++ {
		weights[i] *= lesser(math.Abs(t.Cells.Middle(i))/radius, 1)
	}
}
