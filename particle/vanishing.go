package particle

import (
	"math"

	"fpsolve/fp"
)

// wall describes how H² behaves at one end of the domain.
type wall struct {
	at, inward float64 // the position, and the sign of the way into the domain
	width      float64 // of the domain
	absorbs    bool

	power   float64 // H² vanishes like depth^power; 0 if it does not
	nearest float64 // the least depth at which H can be told from its rounding
	faint   bool    // H² falls steeply toward the wall, but not to 0 as a power
}

// depth is the distance from the wall over the domain's width.
func (w *wall) depth(x float64) float64 { return (x - w.at) * w.inward / w.width }

func (w *wall) position(depth float64) float64 { return w.at + w.inward*w.width*depth }

// vanishing is the factor W = Π depth^power of H² that takes it to 0 at the walls. The rest, H²/W, is smooth there.
type vanishing [2]wall

func findVanishing(p *fp.Problem) vanishing {
	left, right := p.Domain[0], p.Domain[1]
	v := vanishing{{at: left, inward: 1, width: right - left}, {at: right, inward: -1, width: right - left}}
	v[0].absorbs, v[1].absorbs = p.Walls[0] == fp.Absorb, p.Walls[1] == fp.Absorb
	h := ownH(p)
	if h == nil || p.Sigma2 == 0 || p.Walls[0] == fp.Periodic {
		return v
	}
	center := p.Center
	if p.Objective != nil { // a zero that stays at the wall is there for any centre
		center = left + (right-left)/math.Pi
	}
	at := func(t float64) func(x float64) float64 {
		return func(x float64) float64 {
			value := []float64{0}
			h(value, []float64{x}, []float64{x - center}, t)
			return value[0] * value[0]
		}
	}
	for i := range v {
		if p.Radial > 0 && v[i].at == 0 { // the origin is no wall
			continue
		}
		late := v[i]
		v[i].probe(at(p.Time / 1000))
		if late.probe(at(0.999 * p.Time)); math.Abs(late.power-v[i].power) > 0.01 { // no one step fits all times
			v[i].power, v[i].nearest, v[i].faint = 0, 0, true
		}
	}
	return v
}

// ownH returns the caller's H, or nil.
func ownH(p *fp.Problem) fp.Field {
	if h := p.H; h != nil {
		return func(dst, x, y []float64, _ float64) { h(dst, x, y) }
	}
	return p.Varying.H
}

// probe measures the power in the first two decades of depth that agree on it. Nearer ones may be lost to rounding.
func (w *wall) probe(h2 func(x float64) float64) {
	const agreement = 0.002
	powerFrom := func(depth float64) float64 {
		near, far := w.position(depth), w.position(10*depth)
		return math.Log(h2(far)/h2(near)) / math.Log(w.depth(far)/w.depth(near))
	}
	rounding := 0x1p-48 * max(1, math.Abs(w.at)/w.width)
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
		if power > 0 && !(h2(w.at) > h2(w.position(depth))*math.Pow(rounding/depth, power)) {
			w.power, w.nearest = power, depth
			return
		}
		break
	}
	w.faint = h2(w.position(1e-9)) < h2(w.position(1e-2))/4
}

func (v *vanishing) exists() bool { return v[0].power > 0 || v[1].power > 0 }

// factor returns W at x.
func (v *vanishing) factor(x float64) float64 {
	if !v.exists() {
		return 1
	}
	return math.Pow(max(0, v[0].depth(x)), v[0].power) * math.Pow(max(0, v[1].depth(x)), v[1].power)
}

// divide returns p with H/√W for H. Where rounding would spoil the quotient, it is taken a little further from the wall.
func (v *vanishing) divide(p fp.Problem) *fp.Problem {
	h := ownH(&p)
	p.H, p.K, p.Varying.K = nil, nil, nil
	low, high := v[0].position(v[0].nearest), v[1].position(v[1].nearest)
	var xs, ys []float64
	p.Varying.H = func(dst, x, y []float64, t float64) {
		xs, ys = xs[:0], ys[:0]
		for i := range x {
			inside := min(max(x[i], low), high)
			xs, ys = append(xs, inside), append(ys, y[i]+(inside-x[i]))
		}
		h(dst, xs, ys, t)
		for i, inside := range xs {
			dst[i] /= math.Sqrt(v.factor(inside))
		}
	}
	return &p
}

// steepness bounds the part of |d ln H/dx| from W that a step must resolve. The step at a wall is made for a slope
// of H that is unbounded there, so that slope counts only as it is at the distance scale.
func (v *vanishing) steepness(x, scale float64) (sum float64) {
	for i := range v {
		w := &v[i]
		distance := w.depth(x) * w.width
		if w.power < 2 {
			distance = max(distance, scale)
		}
		if w.power > 0 && distance > 0 {
			sum += w.power / (2 * distance)
		}
	}
	return sum
}
