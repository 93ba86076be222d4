package adapt

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/slab"
)

// movingCenter sets the centre's own weight. It also ends refinement in the wake of a centre without noise, where all mass
// within tol·spread is at the centre as far as any result can tell.
type movingCenter struct{}

func (movingCenter) Weigh(v *View, w *Weights) {
	e, s, speed := v.Epoch, &v.Scales, math.Abs(v.State.Speed)
	// An error δc in a fast centre only shifts its path by the time δc/c′, in which the mass changes by Rate·δc/c′.
	w.Center = s.centerWeight / (1 + 0.1*speed*s.centerWeight/e.Rate)
	if w.Collapsing && v.Center != nil { // the relaxed constraint leaves the centre τ·c′ behind, so nothing narrower is known
		w.Floors.Lag = min(0.3*speed*v.Center.RelaxationTime, v.Goal.Tol*s.Spread)
	}
	if e.Central.Degenerate && (v.Condensates.Blowup.Happened() || e.OnlyLumps() || e.Central.Regime == analysis.Bounded) {
		w.Floors.Wake = min(v.Goal.Tol*s.Lasting, 0.01*v.Goal.Finest)
	}
}

// consensusPoint counts what each cell's mass does to the consensus point: the centre's weight times |∂c/∂mᵢ|. In a shock an
// error only moves mass by a cell or two, so that it counts less as those get narrow.
type consensusPoint struct {
	followTails bool
	tails       tails
	weights     []float64
	inShock     []float64 // how far each cell lies in one, from 0 to 1
}

func (c *consensusPoint) Weigh(v *View, w *Weights) {
	p, point := v.State.Profile, v.Center.Consensus
	c.weights = slab.Fit(c.weights, len(w.Cells))
	for i, mass := range p.Mass {
		c.weights[i] = lesser(w.Center*math.Abs(point.Sensitivity(i, mass))+v.Goal.Tol/gibbsAccuracy*point.Gibbs(i, mass), 1e290)
	}
	if c.followTails {
		c.tails.weigh(v, c.weights, w.Center)
	}
	c.inShock = slab.Fit(c.inShock, len(w.Cells))
	v.Flux.Shocks(c.inShock)
	for i, weight := range c.weights {
		if c.inShock[i] > 0 {
			narrow := min(shockCells*p.Widths[i]/min(v.Scales.Length, math.Abs(p.Middle(i))), 1)
			weight *= 1 - c.inShock[i]*(1-narrow*narrow)
		}
		w.Cells[i] += weight
	}
}
