package particle

import (
	"math"

	"fpsolve/internal/vec"
)

// patchwork is bins that are graded about several anchors. Each anchor has the stretch that is nearest to it, and the
// stretches' warped lengths are laid end to end. The kernel knows only one anchor, so these bins are counted after it.
type patchwork struct {
	grading binning // about 0; its anchor is the left end of the bins
	size    int     // the number of anchors; 0 where the kernel's bins are used

	anchors, starts [mostAnchors]float64 // of each stretch
	bases           [mostAnchors]float64 // the warped position of each anchor
}

const mostAnchors = 16

// newPatchwork covers [low, high] with bins that are about finest wide at the anchors, which must increase.
func newPatchwork(low, high float64, anchors []float64, finest float64, bins int) patchwork {
	p := patchwork{grading: binning{anchor: low, last: float64(bins - 1)}, size: len(anchors)}
	copy(p.anchors[:], anchors)
	p.starts[0] = low
	for k := 1; k < p.size; k++ {
		p.starts[k] = min(max((anchors[k-1]+anchors[k])/2, low), high)
	}
	p.grading.soften(finest, math.Sqrt(high-low), func() (length float64) {
		for k, anchor := range anchors {
			end := high
			if k+1 < p.size {
				end = p.starts[k+1]
			}
			p.bases[k] = length - p.grading.warp(p.starts[k]-anchor)
			length = p.bases[k] + p.grading.warp(end-anchor)
		}
		return length
	})
	return p
}

// stretch returns the index of the anchor that is nearest to x.
func (p *patchwork) stretch(x float64) (k uint64) {
	for _, start := range p.starts[1:p.size] {
		k += math.Float64bits(start-x) >> 63 // a branch would be mispredicted
	}
	return k % mostAnchors
}

func (p *patchwork) bin(x float64) int {
	k := p.stretch(x)
	return p.grading.limit((p.bases[k] + p.grading.warp(x-p.anchors[k])) * p.grading.scale)
}

// edges sets dst to the bins' edges, less the left end.
func (p *patchwork) edges(dst []float64) {
	k := 0
	for i := range dst {
		u := float64(i) / p.grading.scale
		for k+1 < p.size && u > p.bases[k+1]+p.grading.warp(p.starts[k+1]-p.anchors[k+1]) {
			k++
		}
		dst[i] = p.anchors[k] - p.grading.anchor + p.grading.unwarp(u-p.bases[k])
	}
}

// recount moves a block's particles from the kernel's bins to these, as bin would, but with the roots taken together.
func (p *patchwork) recount(b *block, room []float64) {
	g, x, slots, roots := p.grading, b.x, b.slots[:len(b.x)], room[:len(b.x)]
	for i := range x {
		k := p.stretch(x[i])
		slots[i], roots[i] = int32(k), math.Abs(x[i]-p.anchors[k])+g.softening
	}
	vec.Sqrt(roots, roots)
	for i, root := range roots {
		k := uint32(slots[i]) % mostAnchors
		bin := g.limit((p.bases[k] + math.Copysign(root-g.rootSoftening, x[i]-p.anchors[k])) * g.scale)
		slots[i] = int32(bin * slotBytes)
		b.counts[bin*copies+i%copies]++
	}
}
