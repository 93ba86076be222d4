package particle

import (
	"math"

	"fpsolve/fp"
	"fpsolve/grid"
)

func (sw *swarm) length() float64 { return sw.problem.Domain[1] - sw.problem.Domain[0] }

func (sw *swarm) periodic() bool { return sw.problem.Walls[0] == fp.Periodic }

func (sw *swarm) reflects(side int) bool { return !sw.periodic() && !sw.vanishing[side].absorbs }

func (sw *swarm) dimensions() float64 { return float64(max(1, sw.problem.Radial)) }

// within returns the point of the domain that stands for x, at least inset from the walls.
func (sw *swarm) within(x, inset float64) float64 {
	left, right := sw.problem.Domain[0], sw.problem.Domain[1]
	if x >= left+inset && x <= right-inset {
		return x
	}
	if sw.periodic() && (x < left || x > right) {
		x -= (right - left) * math.Floor((x-left)/(right-left))
	}
	return min(max(x, left+inset), right-inset)
}

// volume is that of the cell between anchor + from and anchor + to: its width, or in a radial problem its shell's volume.
func (sw *swarm) volume(anchor, from, to float64) float64 {
	d := sw.problem.Radial
	if d == 0 {
		return to - from
	}
	outer := anchor + to
	filled := -math.Expm1(float64(d) * math.Log1p(-min(1, (to-from)/outer)))
	return max(grid.Sphere(d, outer)*outer/float64(d)*filled, math.SmallestNonzeroFloat64)
}

// foldOf returns the walls at which the kernel reflects. It must leave alone the particles that wait just beyond an
// absorbing wall for the drift to catch up with the noise.
func foldOf(p *fp.Problem) walls {
	ends := p.Domain
	for side, wall := range p.Walls {
		if wall == fp.Absorb {
			ends[side] += p.Domain[side] - p.Domain[1-side]
		}
	}
	return newWalls(ends)
}
