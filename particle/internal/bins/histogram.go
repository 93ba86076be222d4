package bins

import "math"

// Histogram is all that the parts of a step know of the swarm. The swarm writes it, and they read it.
type Histogram struct {
	Layout Layout
	Edges  []float64 // less the anchor, so that narrow bins far from 0 keep their digits
	Counts []float64

	Particles    int     // in the bins
	ParticleMass float64 // ρ/N
	Low, High    float64 // the extreme positions
	Center       float64
	Walls        [2]float64
}

// NewHistogram returns an empty one.
func NewHistogram(bins int, walls [2]float64) *Histogram {
	return &Histogram{Edges: make([]float64, bins+1), Counts: make([]float64, bins), Walls: walls}
}

// SetLayout sets the edges, and stretches the end bins over any particles beyond them.
func (h *Histogram) SetLayout(l *Layout) {
	if l.Map == h.Layout.Map && !l.Map.Graded() {
		return
	}
	h.Layout = *l
	l.edges(h.Edges)
	first, last, anchor := &h.Edges[0], &h.Edges[h.Len()], l.Map.Anchor
	*first = max(min(*first, h.Low-anchor), h.Walls[0]-anchor)
	*last = min(max(*last, h.High-anchor), h.Walls[1]-anchor)
}

// Len is the number of bins.
func (h *Histogram) Len() int { return len(h.Counts) }

// Fineness is the number in inverse proportion to which the scheme sets its steps and its other errors.
func (h *Histogram) Fineness() float64 { return float64(max(h.Len(), 50)) }

// Anchor is the point from which Edges are measured.
func (h *Histogram) Anchor() float64 { return h.Layout.Map.Anchor }

// Bin returns the bin of a point.
func (h *Histogram) Bin(x float64) int { return h.Layout.Bin(x) }

// Width is that of bin i.
func (h *Histogram) Width(i int) float64 { return h.Edges[i+1] - h.Edges[i] }

// HalfWidthAt is half the width of the narrower bin at an edge.
func (h *Histogram) HalfWidthAt(e int) float64 {
	return min(h.Width(max(e-1, 0)), h.Width(min(e, h.Len()-1))) / 2
}

// EdgeX is the position of an edge.
func (h *Histogram) EdgeX(e int) float64 { return h.Anchor() + h.Edges[e] }

// EdgeY is x − c on an edge.
func (h *Histogram) EdgeY(e int) float64 { return h.Edges[e] + (h.Anchor() - h.Center) }

// X is the middle of bin i.
func (h *Histogram) X(i int) float64 { return (h.Edges[i]+h.Edges[i+1])/2 + h.Anchor() }

// Y is x − c in the middle of bin i.
func (h *Histogram) Y(i int) float64 { return (h.Edges[i]+h.Edges[i+1])/2 + (h.Anchor() - h.Center) }

// Touches reports whether the bins reach the left wall, 0, or the right one, 1.
func (h *Histogram) Touches(side int) bool {
	return math.Abs(h.EdgeX(side*h.Len())-h.Walls[side]) < h.Width(side*(h.Len()-1))
}

// Mean averages a value for each bin over the particles.
func (h *Histogram) Mean(value func(i int) float64) (mean float64) {
	for i, count := range h.Counts {
		if count > 0 {
			mean += count * value(i)
		}
	}
	return mean / float64(h.Particles)
}

// MeanSquare is the mean of (x − c)².
func (h *Histogram) MeanSquare() float64 {
	return h.Mean(func(i int) float64 { return h.Y(i) * h.Y(i) })
}

// Variance is that of the positions. A few particles say little of it, so the domain gives them a scale.
func (h *Histogram) Variance() float64 {
	const few = 10
	mean, apart := h.Mean(h.Y), 0.0
	if h.Particles < few {
		apart = (h.Walls[1] - h.Walls[0]) / float64(h.Particles) / few
	}
	return apart*apart + h.Mean(func(i int) float64 { return (h.Y(i) - mean) * (h.Y(i) - mean) })
}

// Slope returns that in bin i of values on the edges. It is the median of three, which leaves out a jump.
func (h *Histogram) Slope(v []float64, i int) float64 {
	n := h.Len()
	i = min(max(i, min(1, n-1)), max(n-2, 0))
	left, right := max(i-1, 0), min(i+1, n-1)
	return Median((v[left+1]-v[left])/h.Width(left), (v[i+1]-v[i])/h.Width(i), (v[right+1]-v[right])/h.Width(right))
}
