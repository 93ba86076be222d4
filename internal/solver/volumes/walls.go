package volumes

import (
	"math"

	"fpsolve/internal/solver/flux"
)

// passage is a flow through the walls: out of the domain at one that absorbs, or from the right end of a ring to the left.
type passage struct {
	rate    float64
	byEnds  [2]float64 // its derivatives by the masses of the first and the last cell
	into    [2]float64 // what a unit of it does to them
	counter int        // the wall that absorbs it; −1 on a ring
}

// setPassages follows an evaluation of the flux.
func (l *Line) setPassages() {
	l.passages = l.passages[:0]
	if !l.Open(0) && !l.Open(1) {
		return
	}
	c, n := &l.coefficients, l.Cells.Cells()
	var out, slope, in [2]float64
	still := l.Ring && l.SeamIsSink()
	for side, i := range [2]int{0, n - 1} {
		j, times := max(i, 1), 0.0
		if l.Walls[side].Noise == 0 { // where the noise vanishes, its slope alone carries mass out
			times = 2 * c.gaps[j] / (c.faces[i+1] - c.faces[i])
		}
		var end flux.HalfCell
		if l.Ring {
			end = l.Flux.HalfCell(side, times, still)
		} else {
			end = l.Flux.Absorbing(side, times)
		}
		out[side], slope[side], in[side] = end.Out*l.Flux.G[i], end.Slope/l.Cells.Capacity[i], end.In
	}
	if l.Ring {
		// The two half cells are in series, and g jumps between them as H does.
		left := c.seamJump * in[0] / (c.seamJump*in[0] + in[1] + 1e-300)
		right := in[1] / (c.seamJump*in[0] + in[1] + 1e-300)
		l.passages = append(l.passages, passage{left*out[1] - right*out[0], [2]float64{-right * slope[0], left * slope[1]}, [2]float64{1, -1}, -1})
		return
	}
	for side := range 2 {
		if l.Open(side) {
			p := passage{rate: out[side], counter: side}
			p.byEnds[side], p.into[side] = slope[side], -1
			l.passages = append(l.passages, p)
		}
	}
}

// SeamIsSink reports whether the drift leads to both walls, as last driven. On a ring they are one point, where it vanishes.
func (l *Line) SeamIsSink() bool {
	c := &l.coefficients
	first, last := c.atFaces.Pull[0], c.atFaces.Pull[len(c.atFaces.Pull)-1]
	if l.Kernel != nil {
		first, last = first-c.push[1], last-c.push[len(c.atFaces.Pull)]
	}
	return first > 0 && last < 0
}

// jumpAtSeam is g at the left wall over g at the right, where nothing passes between them.
func (l *Line) jumpAtSeam(center float64) float64 {
	gap := 1e-12 * (l.Right - l.Left)
	left, right := l.At(center, l.Left+gap-center, l.time).H2, l.At(center, l.Right-gap-center, l.time).H2
	if !(left > 0 && right > 0) {
		return 1
	}
	return math.Pow(right/left, 1-l.Anticipation)
}

// Outflow returns the rates at which the two walls absorb, as last driven.
func (l *Line) Outflow() (rates [2]float64) {
	for _, p := range l.passages {
		if p.counter >= 0 {
			rates[p.counter] = p.rate
		}
	}
	return rates
}
