package logtail

import "sort"

// Interpolant is the continuous curve through the nodes: a quintic where u is smooth, and otherwise a straight line, which
// makes no peak that u has not.
type Interpolant struct {
	Y, Blending []float64

	interval, first, count int // the last one used, and the nodes of its polynomial
	scales                 [6]float64
}

// Weights are those of some nodes in a value.
type Weights struct {
	First, Count int
	Of           [6]float64
}

// Reset takes new nodes, which it keeps.
func (p *Interpolant) Reset(y, blending []float64) {
	p.Y, p.Blending, p.interval, p.count = y, blending, 0, 0
}

// At returns the weights at y. It is quickest near the last point.
func (p *Interpolant) At(y float64) (w Weights) {
	k := p.interval
	if p.count == 0 || y < p.Y[k] || y > p.Y[k+1] {
		k = min(max(sort.SearchFloat64s(p.Y, y)-1, 0), len(p.Y)-2)
		p.enter(k)
	}
	w.First, w.Count = p.first, p.count
	nodes, per := p.Y[p.first:][:p.count], 1/(p.Y[k+1]-p.Y[k])
	share, before, after := min(p.Blending[k], p.Blending[k+1]), 1.0, 1.0
	for j, node := range nodes {
		w.Of[j], before = share*p.scales[j]*before, before*(y-node)*per
	}
	for j := len(nodes) - 1; j >= 0; j-- {
		w.Of[j], after = w.Of[j]*after, after*(y-nodes[j])*per
	}
	along := (y - p.Y[k]) * per
	w.Of[k-p.first] += (1 - share) * (1 - along)
	w.Of[k+1-p.first] += (1 - share) * along
	return w
}

func (p *Interpolant) enter(k int) {
	half := min(3, k+1, len(p.Y)-1-k)
	p.interval, p.first, p.count = k, k+1-half, 2*half
	nodes, per := p.Y[p.first:][:p.count], 1/(p.Y[k+1]-p.Y[k])
	for j, own := range nodes {
		product := 1.0
		for other, node := range nodes {
			if other != j {
				product *= (own - node) * per
			}
		}
		p.scales[j] = 1 / product
	}
}

// Apply interpolates values at the nodes.
func (w *Weights) Apply(u []float64) float64 {
	base, sum := u[w.First+w.Count/2], 0.0
	for j, v := range u[w.First:][:w.Count] {
		sum += w.Of[j] * (v - base)
	}
	return base + sum
}
