package drift

import (
	"fpsolve/fp"
	"fpsolve/internal/vec"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/state"
)

// linear is the flow of the paper's drift −λy, in closed form: it multiplies y by e^(−λ·gain·Δt).
type linear struct{ state *state.State }

// isLinear reports whether the velocity has no other part, and no jump at a periodic boundary.
func isLinear(p *fp.Problem) bool {
	return p.Confined() && coefficient.Sense(p.Noise) == 0 && p.Walls[0] != fp.Periodic
}

func (l linear) displace(dst, gain, _ []float64, _, dt float64) error {
	h, contraction := l.state.Histogram, l.state.Problem.Lambda*dt
	for e := range dst {
		dst[e] = -contraction * gain[e]
	}
	vec.Exp(dst, dst)
	for e, factor := range dst {
		dst[e] = (factor - 1) * h.EdgeY(e)
		stopAtWall(l.state, e, &dst[e])
	}
	return nil
}
