package landscape

import (
	"math"

	"fpsolve/internal/logs"
)

// piece is a range of τ on a flank: a panel, or the tail that reaches to the landmark.
type piece struct {
	*flank
	inner, outer float64
	*panel               // nil for a tail
	potential    float64 // Φ at its lower end; for a tail, at its outer end
	logStart     float64 // ln J at the end from which J is summed
	noise        float64 // the relative error of its rise, where the rounding of x shows on a steep slope
	edge         local   // of a tail, at its outer end
}

// node is what the density at a point needs.
type node struct{ logFactor, potential, logJ float64 }

func (f *flank) newTail(outer float64) *piece {
	const deepest = -1e12
	return &piece{flank: f, inner: outer + deepest, outer: outer, edge: f.at(outer)}
}

// rise is the change of Φ over the piece. That of a tail is negligible, or else lies at a wall.
func (p *piece) rise() float64 {
	if p.panel == nil {
		return 0
	}
	return p.height
}

// outward reports whether J is summed away from the landmark: uphill for bosons, and downhill for fermions.
func (p *piece) outward() bool { return p.rises == (p.Beta >= 0) }

// end returns Φ and ln J at the end toward which J is summed.
func (p *piece) end() (potential, logJ float64) {
	tau := p.inner
	switch {
	case p.outward():
		tau = p.outer
	case p.panel == nil:
		return p.potential, p.tailSum(math.Inf(-1))
	}
	n := p.nodeAt(tau)
	return n.potential, n.logJ
}

func (p *piece) nodeAt(tau float64) (n node) {
	n.logFactor = -p.NoisePower * p.logSize(noise, tau)
	if p.panel == nil {
		change := p.tailSlope() * (tau - p.outer)
		n.potential, n.logJ = p.potential+change, p.tailSum(tau-p.outer)+p.Alpha*change
	} else {
		n.potential, n.logJ = p.onPanel(tau)
	}
	if p.Beta < 0 && !math.IsNaN(p.evenKappa) { // w = A e^(αΦ) + |κ|, so that A = 0 fills the domain
		n.logJ = p.evenKappa
	}
	return n
}

// tailSlope is dΦ/dτ in a tail.
func (p *piece) tailSlope() float64 {
	switch rate, _ := p.powers(); {
	case rate > 0:
		return 0
	case p.rises:
		return math.Exp(p.edge.rate)
	}
	return -math.Exp(p.edge.rate)
}

// tailSum returns ln(J e^(−αΦ)) at the depth t ≤ 0 in a tail, with Φ taken from its outer end.
func (p *piece) tailSum(t float64) float64 {
	source := math.Log(p.Alpha) + p.edge.rate + p.edge.kappa
	if math.IsInf(source, -1) {
		return p.logStart
	}
	rate, kappa := p.powers()
	from, to := t, 0.0
	if p.outward() {
		from, to = math.Inf(-1), t
	}
	return logs.Add(p.logStart, source+logs.ExpIntegral(rate+kappa-p.Alpha*p.tailSlope(), from, to))
}
