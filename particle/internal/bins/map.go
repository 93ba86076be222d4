// Package bins lays out the bins of the swarm's histogram, and holds that histogram.
package bins

import "math"

// Map takes positions to bins: equal steps in y = x − Anchor, or when it is graded in ±(√(|y|+a) − √a), where a
// is the softening. Graded bins are finest at the anchor, which is an edge, and at most twice as wide as equal ones.
// The first and last bins take everything beyond them. The assembly reads a Map as an array.
type Map struct {
	Anchor                   float64
	softening, rootSoftening float64 // 0 for equal bins
	Scale                    float64 // bins to a unit of the warped distance
	offset, last             float64 // the indices of the edge on the anchor, and of the last bin
}

// Layout is one set of bins.
type Layout struct {
	Map       Map       // with a composite, it has the same anchor and a single bin
	Composite Composite // used if it has anchors
	Focused   bool      // the anchor is a sink or the centre, where H and K may have a cusp
}

// Equal covers a domain with equal bins.
func Equal(domain [2]float64, bins int) Layout {
	return Layout{Map: Map{Anchor: domain[0], Scale: float64(bins) / (domain[1] - domain[0]), last: float64(bins - 1)}}
}

// Graded covers [low, high], to within half a bin, with bins that are about finest wide at the anchor.
func Graded(low, high, anchor, finest float64, bins int) Layout {
	m := Map{Anchor: anchor, last: float64(bins - 1)}
	m.soften(finest, math.Sqrt(max(high-anchor, anchor-low)), func() float64 { return m.warp(high-anchor) - m.warp(low-anchor) })
	m.offset = math.Round(-m.warp(low-anchor) * m.Scale)
	return Layout{Map: m}
}

// Bin returns the bin of a point.
func (l *Layout) Bin(x float64) int {
	if l.Composite.Used() {
		return l.Composite.bin(x)
	}
	return l.Map.Bin(x)
}

// AnchorEdge is the index of the edge on the anchor, which may lie beyond the bins.
func (l *Layout) AnchorEdge() int { return int(l.Map.offset) }

// edges sets dst to the bins' edges, less the anchor.
func (l *Layout) edges(dst []float64) {
	if l.Composite.Used() {
		l.Composite.edges(dst)
		return
	}
	step := 1 / l.Map.Scale
	for i := range dst {
		u := (float64(i) - l.Map.offset) * step
		if l.Map.Graded() {
			u = l.Map.unwarp(u)
		}
		dst[i] = u
	}
}

// soften sets the softening and the scale, given the root of the bins' reach and their length under the present warp.
func (m *Map) soften(finest, reach float64, length func() float64) {
	const iterations = 8
	for range iterations {
		// The bin at the anchor is (step + √a)² − a wide.
		step := length() / (m.last + 1)
		m.rootSoftening = min(max((finest/step-step)/2, 1e-6*reach), 4*reach)
		m.softening = m.rootSoftening * m.rootSoftening
	}
	m.Scale = 1 / (length() / (m.last + 1))
}

// Graded reports whether the bins differ in width.
func (m *Map) Graded() bool { return m.softening > 0 }

func (m *Map) warp(y float64) float64 {
	return math.Copysign(math.Sqrt(math.Abs(y)+m.softening)-m.rootSoftening, y)
}

func (m *Map) unwarp(u float64) float64 { return u * (math.Abs(u) + 2*m.rootSoftening) }

// Bin returns the bin of a point.
func (m *Map) Bin(x float64) int {
	u := x - m.Anchor
	if m.Graded() {
		u = m.warp(u)
	}
	return m.limit(u*m.Scale + m.offset)
}

func (m *Map) limit(u float64) int {
	switch {
	case u > m.last:
		return int(m.last)
	case u > 0:
		return int(u)
	}
	return 0
}
