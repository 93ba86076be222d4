package grid

import (
	"math"

	"fpsolve/internal/check"
)

// end is a wall, close to which a function may have no value: 1/(exp(x)−1) is 1/0 wherever exp(x) rounds to 1.
type end struct {
	at      float64
	lost    float64 // the distance within which that happens, or 0
	usable  float64 // the point whose value stands for all that are closer
	cancels float64 // if the function is 0/0 on the wall, the distance within which it may have few digits
}

// findEnd looks at a small part of the way from a wall to the other.
func findEnd(f func(float64) float64, wall, other float64) end {
	const margin = 64
	e, side, unit := end{at: wall, usable: wall}, math.Copysign(1, other-wall), min(math.Abs(other-wall), 1)
	for d := 1e-15*math.Abs(wall) + 1e-64*math.Abs(other); 0 < d && d < 1e-7*unit && !check.IsFinite(f(wall+side*d)); d *= 2 {
		e.lost, e.usable = d, wall+side*margin*d
	}
	if math.IsNaN(f(wall)) {
		e.cancels = 1e-3 * unit
	}
	return e
}

// leniency is the factor on the mass that a panel at x may get wrong. Without it the fit would follow the rounding errors.
func (e end) leniency(x float64) float64 {
	if math.Abs(x-e.at) < e.cancels {
		return 1e4
	}
	return 1
}

// standIn returns the point at which the function is evaluated for x.
func (e end) standIn(x float64) float64 {
	if math.Abs(x-e.at) < math.Abs(e.usable-e.at) {
		return e.usable
	}
	return x
}

// noise bounds the relative error of a few values about x, which lose their digits toward the wall.
func (e end) noise(x float64) float64 {
	if e.lost == 0 {
		return 0
	}
	return 16 * e.lost / max(math.Abs(x-e.at), math.Abs(e.usable-e.at))
}
