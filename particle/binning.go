package particle

import "math"

// binning maps positions to bins: equal steps in y = x − anchor, or when it is graded in ±(√(|y|+a) − √a), where a
// is the softening. Graded bins are finest at the anchor, which is an edge, and at most twice as wide as equal ones.
// The first and last bins take everything beyond them.
type binning struct {
	anchor                   float64
	softening, rootSoftening float64 // 0 for equal bins
	scale, offset, last      float64
}

func equalBins(domain [2]float64, bins int) binning {
	return binning{anchor: domain[0], scale: float64(bins) / (domain[1] - domain[0]), last: float64(bins - 1)}
}

// gradedBins covers [low, high], to within half a bin, with bins that are about finest wide at the anchor.
func gradedBins(low, high, anchor, finest float64, bins int) binning {
	b := binning{anchor: anchor, last: float64(bins - 1)}
	b.soften(finest, math.Sqrt(max(high-anchor, anchor-low)), func() float64 { return b.warp(high-anchor) - b.warp(low-anchor) })
	b.offset = math.Round(-b.warp(low-anchor) * b.scale)
	return b
}

// soften sets the softening and the scale, given the root of the bins' reach and their length under the present warp.
func (b *binning) soften(finest, reach float64, length func() float64) {
	for i := 0; ; i++ {
		step := length() / (b.last + 1)
		if i == 8 {
			b.scale = 1 / step
			return
		}
		// The bin at the anchor is (step + √a)² − a wide.
		b.rootSoftening = min(max((finest/step-step)/2, 1e-6*reach), 4*reach)
		b.softening = b.rootSoftening * b.rootSoftening
	}
}

func (b *binning) graded() bool { return b.softening > 0 }

func (b *binning) warp(y float64) float64 {
	return math.Copysign(math.Sqrt(math.Abs(y)+b.softening)-b.rootSoftening, y)
}

func (b *binning) unwarp(u float64) float64 { return u * (math.Abs(u) + 2*b.rootSoftening) }

func (b *binning) bin(x float64) int {
	u := x - b.anchor
	if b.graded() {
		u = b.warp(u)
	}
	return b.limit(u*b.scale + b.offset)
}

func (b *binning) limit(u float64) int {
	switch {
	case u > b.last:
		return int(b.last)
	case u > 0:
		return int(u)
	}
	return 0
}

// edges sets dst to the bins' edges, less the anchor.
func (b *binning) edges(dst []float64) {
	step := 1 / b.scale
	for i := range dst {
		u := (float64(i) - b.offset) * step
		if b.graded() {
			u = b.unwarp(u)
		}
		dst[i] = u
	}
}
