package noise

import (
	"math"

	"fpsolve/particle/internal/variate"
)

// absorbingWalls drops and counts the particles that have touched such a wall on their way. It must be the last rule.
//
// A path with both ends inside, at the depths a and b, has crossed the wall with the chance e^(−2ab/σ²) of a
// Brownian bridge. That is exact for a constant drift and noise.
type absorbingWalls struct{}

// unlikelyDepth, in standard deviations, is that of a path's two ends beyond which no chance of a crossing is drawn: it is
// below 1e-10.
const unlikelyDepth = 3.4

func (a absorbingWalls) apply(f *frame, b *batch) {
	left, right := max(f.before[0], f.after[0], f.domain.Walls[0].At), min(f.before[1], f.after[1], f.domain.Walls[1].At)
	x, kept := b.x, 0
	from, sigma := b.from[:len(x)], b.sigma[:len(x)]
	for i, to := range x {
		margin := unlikelyDepth * sigma[i]
		if low, high := left+margin, right-margin; !(to > low && to < high && from[i] > low && from[i] < high) {
			end, side := a.meet(f, &b.sampler, from[i], to, sigma[i])
			if side >= 0 {
				b.absorbed[side]++
				continue
			}
			to = end
		}
		x[kept] = to
		kept++
	}
	b.x = x[:kept]
}

// meet returns the end of a path, and the wall that absorbs it or −1.
func (absorbingWalls) meet(f *frame, r *variate.Sampler, from, to, sigma float64) (end float64, side int) {
	for side := range 2 {
		if wall := &f.domain.Walls[side]; !wall.Absorbs && (to-wall.At)*wall.Inward < 0 {
			to = 2*wall.At - to
		}
	}
	first := 0 // the nearer wall has the first chance
	if from+to > f.after[0]+f.after[1] {
		first = 1
	}
	for _, side := range [2]int{first, 1 - first} {
		wall := &f.domain.Walls[side]
		if !wall.Absorbs {
			continue
		}
		start, end := (from-f.before[side])*wall.Inward, (to-f.after[side])*wall.Inward
		product, variance := start*end, sigma*sigma
		var crossed bool
		switch {
		case wall.Pole != 0: // its own rule has decided
			crossed = math.IsInf(end, -1)
		case end < 0 || wall.Power > 0:
			crossed = end < 0
		default:
			crossed = product < unlikelyDepth*unlikelyDepth*variance && 2*product < r.Exponential()*variance
		}
		if crossed {
			return to, side
		}
	}
	return to, -1
}
