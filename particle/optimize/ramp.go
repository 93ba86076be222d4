package optimize

import "math"

// ramp maps the whole line onto an interval. It is the identity but within a margin of each wall, where a parabola
// levels it off. A minimum on a wall thus becomes a smooth one, with no kink for a covariance to collapse on.
type ramp struct {
	limits [2]float64
	margin float64 // at most half the interval
}

// confine cuts y to the stretch on which the ramp rises.
func (f ramp) confine(y float64) float64 {
	return min(max(y, f.limits[0]-f.margin), f.limits[1]+f.margin)
}

// straight reports whether the ramp leaves y as it is.
func (f ramp) straight(y float64) bool { return f.limits[0]+f.margin <= y && y <= f.limits[1]-f.margin }

func (f ramp) at(y float64) float64 {
	if t := max(0, y-f.limits[0]+f.margin); t < 2*f.margin {
		return f.limits[0] + t/(4*f.margin)*t
	}
	if t := max(0, f.limits[1]-y+f.margin); t < 2*f.margin {
		return f.limits[1] - t/(4*f.margin)*t
	}
	return y
}

// inverse returns a point of the line that is mapped to x.
func (f ramp) inverse(x float64) float64 {
	if gap := max(0, x-f.limits[0]); gap < f.margin {
		return f.limits[0] - f.margin + 2*f.margin*math.Sqrt(gap/f.margin)
	}
	if gap := max(0, f.limits[1]-x); gap < f.margin {
		return f.limits[1] + f.margin - 2*f.margin*math.Sqrt(gap/f.margin)
	}
	return x
}
