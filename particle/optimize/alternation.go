package optimize

import "context"

const (
	// Above this dimension a covariance costs far more than an axial step, and takes about the default budget to learn.
	maxAlternatingDim = 100
	// A turn of the axial swarm ends at its restart, or after so many iterations. The first is short, since a cloud does
	// far more with a small budget.
	firstTurn, longestTurn = 10, 200
	// The favoured dynamics get this many evaluations for each one of the other.
	favour = 4
)

// alternation is the strategy of [Auto]. The axial swarm and the clouds take turns, and share the best point.
type alternation struct {
	axial  *axial
	shaped shaped

	shapedTurn            bool
	turnStart             Sample
	lead                  float64 // the clouds' evaluations beyond their share
	axialDone, shapedDone bool

	anchor                  []float64 // the best point after the last turn that moved it
	turns, gains, idleTurns int       // of the axial swarm: all, those that have moved it, and those since the last of these
}

func (a *alternation) begin(r *search, run int) {
	*a = alternation{axial: a.axial, shaped: shaped{scout: a.axial}}
	a.shaped.begin(r, run)
}

func (a *alternation) propose(r *search) (columns [][]float64, values []float64) {
	if a.shapedTurn {
		return a.shaped.propose(r)
	}
	return a.axial.propose(r)
}

func (a *alternation) learn(ctx context.Context, r *search, least float64) outcome {
	first := a.anchor == nil
	if a.shapedTurn {
		state := a.shaped.learn(ctx, r, least)
		if state == moving {
			return moving
		}
		a.endShapedTurn(r, state)
	} else {
		state, length := a.axial.learn(ctx, r, least), r.Iterations-a.turnStart.Iterations
		if r.X == nil || state == moving && length < longestTurn && (!first || length < firstTurn) {
			return moving
		}
		a.endAxialTurn(r, state)
	}
	a.turnStart = r.sample()
	// While the axial swarm hops from valley to valley, refining each would be a waste.
	refine := first || a.shaped.owesRefinement(r) && (a.axialDone || a.idleTurns >= 2)
	if !refine && a.axialDone && a.shapedDone {
		return finished
	}
	a.shapedTurn = refine || a.axialDone || !a.shapedDone && a.lead < 0
	return moving
}

func (a *alternation) endShapedTurn(r *search, state outcome) {
	a.shapedDone = state == finished
	a.lead += float64(r.Evaluations - a.turnStart.Evaluations)
	if a.gained(r) && a.axialDone && r.settings.Restarts > 0 {
		a.axialDone, a.idleTurns = false, 0
		a.axial.restart(r)
	}
}

// endAxialTurn favours the axial swarm for a few turns after a gain, and for more the more often it has gained. Clouds
// gain too seldom to be judged so, and are favoured otherwise.
func (a *alternation) endAxialTurn(r *search, state outcome) {
	a.turns++
	if a.idleTurns++; a.gained(r) {
		a.gains, a.idleTurns = a.gains+1, 0
	}
	// Among equal minima or in noise the swarm never contracts, so a turn that ran out counts as a restart.
	s := r.settings
	a.axialDone = state == finished || state == moving && s.StopVariance > 0 && a.idleTurns-3*(a.turns-a.idleTurns) > s.Restarts
	spent := float64(r.Evaluations - a.turnStart.Evaluations)
	if a.idleTurns <= 2*a.gains {
		a.lead -= spent / favour
	} else {
		a.lead -= spent * favour
	}
}

func (a *alternation) gained(r *search) bool {
	if !r.space.moved(a.anchor, r.X) {
		return false
	}
	a.anchor = append(a.anchor[:0], r.X...)
	return true
}
