package drift

import (
	"math"

	"fpsolve/fp"
	"fpsolve/internal/vec"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/kernel"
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

// contractOnCenter makes a moving centre the fixed point of the bins at it. It has left the edge on which the bins were
// anchored, so interpolation between edges would draw a peak that is narrower than a bin to another point.
func contractOnCenter(s *state.State, g *gain, moves []kernel.Move, dt float64) {
	h := s.Histogram
	at := h.Bin(h.Center)
	for i := max(at-1, 0); i <= min(at+1, h.Len()-1); i++ {
		if math.Abs(h.Y(i)) <= h.Width(i) {
			moves[i].Stretch, moves[i].Shift = math.Exp(-s.Problem.Lambda*g.inBin(i, dt)*dt), 0
		}
	}
}
