package adapt

import (
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/semidiscrete"

	"gonum.org/v1/gonum/floats"
)

// needsFitting reports whether a coefficient is singular at one of the epoch's points, or the density is about to have a
// sharp peak there.
func needsFitting(n *Norm, at semidiscrete.Point) bool {
	q := n.equation
	e, m := q.Epoch, q.Epoch.Model
	if e.Singular() || e.FollowsSink {
		return true
	}
	if !m.Superlinear() {
		return false
	}
	p := q.Reconstruct(at)
	return slices.ContainsFunc(e.Points, func(point *analysis.SingularPoint) bool {
		reach, densest := math.Inf(1), 0.0
		if e.CenterMoves() || e.MovingSinks || point.Regime == analysis.Bounded { // only blow-up at a known place is worth preparing for
			reach = nearPoint * n.view.Scales.Spread
		}
		for i, g := range q.Flux.G {
			if g > densest && p.Y(p.Edges[i]) < point.At+reach && p.Y(p.Edges[i+1]) > point.At-reach {
				densest = g
			}
		}
		return m.Alpha*point.Enhancement(1, densest) > Peaked || point.InitialMass() > 0
	})
}

// racing reports whether the consensus point moves so fast that nothing gathers at it. A mesh that went along would only
// drag the whole density through its cells.
func racing(n *Norm) bool {
	q, spread := n.equation, n.view.Scales.Spread
	e, m := q.Epoch, q.Epoch.Model
	if e.Weight == nil || e.Central.Singular() && !e.Central.Degenerate || n.view.Condensates.Blowup.Happened() {
		return false
	}
	rate := e.Rate + m.Diffusion
	if m.Superlinear() {
		rate += e.Rate * e.Central.Enhancement(spread, floats.Max(q.Flux.G))
	}
	if q.Grid.Fitted { // so that it does not switch back and forth
		rate *= 3
	}
	return math.Abs(q.Center.Speed) > 0.5*rate*spread
}
