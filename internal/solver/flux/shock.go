package flux

import "math"

// The nonlinear drift steepens a density into shocks, which the noise may leave far thinner than any cell. The flux of high
// order rings there, and the steps would have to follow each ripple. So the faces in a shock get von Neumann and
// Richtmyer's viscosity, which spreads it over a few cells and leaves its speed alone.

// shock is a face in one.
type shock struct {
	face            int
	share           float64 // of the full viscosity
	byLeft, byRight float64 // the derivatives of the viscous flux by the two g
}

// findShocks lists the faces at which waves converge faster than the noise can spread them, and the stencil does not
// resolve the rise. It reads the last reconstruction.
func (o *Operator) findShocks() {
	const (
		resolved = 2e-3 // the error of three faces, over the rise across the stencil
		ripple   = 0.01 // the relative rise below which there is no front
	)
	o.shocks = o.shocks[:0]
	for j := pad; j <= len(o.G)-pad; j++ {
		peclet := (1 + o.alpha) * o.nonlinear[j] * o.side[j] * (o.U[j+pad-1] - o.U[j-pad])
		if peclet < 1 || o.reach[2][j] == 0 {
			continue
		}
		left, right := o.g[j], o.g[j+2*pad-1]
		rise := math.Abs(right - left)
		weak := ripple * (left + right) / rise
		rough := (math.Abs(o.bias[j-1]) + math.Abs(o.bias[j]) + math.Abs(o.bias[j+1])) / (resolved * rise * (1 + weak*weak))
		if rough *= rough * (1 - 1/peclet); rough > 1e-3 {
			o.shocks = append(o.shocks, shock{face: j, share: 1 - 1/(1+rough*rough)})
		}
	}
}

// lowerOrderInShocks leaves the faces of strong shocks to the two-point flux. High order would empty the cell at the foot, so
// that Blending would fall and rise there from one step to the next.
func (o *Operator) lowerOrderInShocks() {
	for _, s := range o.shocks {
		left, right := o.g[s.face], o.g[s.face+2*pad-1]
		weak := 4 * min(left, right) / (max(left, right) + tiny)
		o.Blending[s.face] *= 1 - s.share/(1+weak*weak)
	}
}

// spreadShocks adds the viscous flux.
func (o *Operator) spreadShocks() {
	for k := range o.shocks {
		s := &o.shocks[k]
		j := s.face
		left, right := o.G[j-1], o.G[j]
		scale := 0.25 * s.share * (1 + o.alpha) * o.Between.Nonlinear[j]
		viscosity := scale * (o.U[j] - o.U[j-1])
		if s.byLeft, s.byRight = 0, 0; viscosity > 0 {
			o.Flux[j] += viscosity * (right - left)
			s.byLeft = -viscosity - scale*o.alpha*o.U[j-1]*(right-left)/(left+1e-9*right)
			s.byRight = viscosity + scale*o.alpha*o.U[j]*(right-left)/(right+1e-9*left)
		}
	}
}

// Shocks sets dst to how far each cell lies in a shock, from 0 to 1, as last evaluated.
func (o *Operator) Shocks(dst []float64) {
	clear(dst)
	for _, s := range o.shocks {
		for i := s.face - pad + 1; i < s.face+pad-1; i++ {
			dst[i] = max(dst[i], s.share)
		}
	}
}
