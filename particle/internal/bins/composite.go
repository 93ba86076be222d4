package bins

import (
	"math"

	"fpsolve/internal/vec"
)

// Composite is bins that are graded about several anchors. Each anchor has the stretch that is nearest to it, and the
// stretches' warped lengths are laid end to end.
type Composite struct {
	grading Map // about 0; its anchor is the left end of the bins
	size    int // the number of anchors

	anchors, starts [MaxAnchors]float64 // of each stretch
	bases           [MaxAnchors]float64 // the warped position of each anchor
}

// MaxAnchors is the most that a [Composite] can have.
const MaxAnchors = 16

// GradedAbout covers [low, high] with bins that are about finest wide at the anchors, which must increase.
func GradedAbout(low, high float64, anchors []float64, finest float64, bins int) Layout {
	c := Composite{grading: Map{Anchor: low, last: float64(bins - 1)}, size: len(anchors)}
	copy(c.anchors[:], anchors)
	c.starts[0] = low
	for k := 1; k < c.size; k++ {
		c.starts[k] = min(max((anchors[k-1]+anchors[k])/2, low), high)
	}
	c.grading.soften(finest, math.Sqrt(high-low), func() (length float64) {
		for k, anchor := range anchors {
			end := high
			if k+1 < c.size {
				end = c.starts[k+1]
			}
			c.bases[k] = length - c.grading.warp(c.starts[k]-anchor)
			length = c.bases[k] + c.grading.warp(end-anchor)
		}
		return length
	})
	single := c.grading
	single.last = 0
	return Layout{Map: single, Composite: c}
}

// Used reports whether it has any anchor.
func (c *Composite) Used() bool { return c.size > 0 }

// Assign sets dst to the bin of each point, with the square roots taken together. It overwrites scratch.
func (c *Composite) Assign(dst []int32, x, scratch []float64) {
	g, dst, roots := c.grading, dst[:len(x)], scratch[:len(x)]
	for i := range x {
		k := c.stretch(x[i])
		dst[i], roots[i] = int32(k), math.Abs(x[i]-c.anchors[k])+g.softening
	}
	vec.Sqrt(roots, roots)
	for i, root := range roots {
		k := uint32(dst[i]) % MaxAnchors
		dst[i] = int32(g.limit((c.bases[k] + math.Copysign(root-g.rootSoftening, x[i]-c.anchors[k])) * g.Scale))
	}
}

// stretch returns the index of the anchor that is nearest to x.
func (c *Composite) stretch(x float64) (k uint64) {
	for _, start := range c.starts[1:c.size] {
		k += math.Float64bits(start-x) >> 63 // a branch would be mispredicted
	}
	return k % MaxAnchors
}

func (c *Composite) bin(x float64) int {
	k := c.stretch(x)
	return c.grading.limit((c.bases[k] + c.grading.warp(x-c.anchors[k])) * c.grading.Scale)
}

// edges sets dst to the bins' edges, less the left end.
func (c *Composite) edges(dst []float64) {
	k := 0
	for i := range dst {
		u := float64(i) / c.grading.Scale
		for k+1 < c.size && u > c.bases[k+1]+c.grading.warp(c.starts[k+1]-c.anchors[k+1]) {
			k++
		}
		dst[i] = c.anchors[k] - c.grading.Anchor + c.grading.unwarp(u-c.bases[k])
	}
}
