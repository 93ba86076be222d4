package domain

import (
	"math"

	"fpsolve/fp"
)

// Where the diffusion degenerates at a wall, H² is the factor W = Π depth^Power times a regular part.

// CustomH returns the caller's H, or nil.
func CustomH(p *fp.Problem) fp.Field {
	if h := p.H; h != nil {
		return func(dst, x, y []float64, _ float64) { h(dst, x, y) }
	}
	return p.Varying.H
}

func (w *Wall) findDegeneracy(p *fp.Problem) {
	h := CustomH(p)
	if h == nil || p.Sigma2 == 0 {
		return
	}
	center := p.Center
	if p.Objective != nil { // a zero that stays at the wall is there for any centre
		center = p.Domain[0] + w.Length/math.Pi
	}
	at := func(t float64) func(x float64) float64 {
		return func(x float64) float64 {
			value := []float64{0}
			h(value, []float64{x}, []float64{x - center}, t)
			return value[0] * value[0]
		}
	}
	late := *w
	w.measurePower(at(p.Time / 1000))
	late.measurePower(at(0.999 * p.Time))
	if math.Abs(late.Power-w.Power) > 0.01 { // no one step fits all times
		w.Power, w.nearest, w.Faint = 0, 0, true
	}
}

// measurePower takes the first two decades of depth that agree on it. Nearer ones may be lost to rounding.
func (w *Wall) measurePower(h2 func(x float64) float64) {
	const agreement = 0.002
	powerFrom := func(depth float64) float64 {
		near, far := w.Position(depth), w.Position(10*depth)
		return math.Log(h2(far)/h2(near)) / math.Log(w.Depth(far)/w.Depth(near))
	}
	rounding := 0x1p-48 * max(1, math.Abs(w.At)/w.Length)
	for decade := -11; decade <= -5; decade++ {
		depth := math.Pow10(decade)
		power := powerFrom(depth)
		if !(math.Abs(powerFrom(10*depth)-power) < agreement) {
			continue
		}
		if whole := math.Round(power); math.Abs(power-whole) < agreement {
			power = whole
		}
		// Rounding may make H NaN at the wall itself.
		if power > 0 && !(h2(w.At) > h2(w.Position(depth))*math.Pow(rounding/depth, power)) {
			w.Power, w.nearest = power, depth
			return
		}
		break
	}
	w.Faint = h2(w.Position(1e-9)) < h2(w.Position(1e-2))/4
}

// Degenerate reports whether H vanishes at either wall.
func (d *Domain) Degenerate() bool { return d.Walls[0].Power > 0 || d.Walls[1].Power > 0 }

// Degeneracy returns W at x.
func (d *Domain) Degeneracy(x float64) float64 {
	if !d.Degenerate() {
		return 1
	}
	left, right := &d.Walls[0], &d.Walls[1]
	return math.Pow(max(0, left.Depth(x)), left.Power) * math.Pow(max(0, right.Depth(x)), right.Power)
}

// Regularize returns p with H/√W for H. Where rounding would spoil the quotient, it is taken a little further from the wall.
func (d *Domain) Regularize(p fp.Problem) *fp.Problem {
	h := CustomH(&p)
	p.H, p.K, p.Varying.K = nil, nil, nil
	low, high := d.Walls[0].Position(d.Walls[0].nearest), d.Walls[1].Position(d.Walls[1].nearest)
	var xs, ys []float64
	p.Varying.H = func(dst, x, y []float64, t float64) {
		xs, ys = xs[:0], ys[:0]
		for i := range x {
			inside := min(max(x[i], low), high)
			xs, ys = append(xs, inside), append(ys, y[i]+(inside-x[i]))
		}
		h(dst, xs, ys, t)
		for i, inside := range xs {
			dst[i] /= math.Sqrt(d.Degeneracy(inside))
		}
	}
	return &p
}

// Steepness bounds the part of |d ln H/dx| from W that a step must resolve. The step at a wall is made for a slope
// of H that is unbounded there, so that slope counts only as it is at the distance scale.
func (d *Domain) Steepness(x, scale float64) (sum float64) {
	for i := range d.Walls {
		w := &d.Walls[i]
		distance := w.Depth(x) * w.Length
		if w.Power < 2 {
			distance = max(distance, scale)
		}
		if w.Power > 0 && distance > 0 {
			sum += w.Power / (2 * distance)
		}
	}
	return sum
}
