package grid

import "math"

// curve is the shape of a function that need not be a density beyond the interval, such as a polynomial.
type curve struct {
	shape
	isDensity func() bool             // on the whole line
	f, logF   func(x float64) float64 // logF may be nil
}

func (c curve) outside() float64 {
	if !c.isDensity() {
		return 0
	}
	return c.shape.outside()
}

// diesOut reports whether f stays nonnegative beyond a wall, with far less mass in the last decade of distances that
// tailMass covers than in the one before.
func diesOut(f func(float64) float64, wall, span float64) bool {
	var before, last float64
	for distance := 1e-6; distance < 1e3; distance *= 1.01 {
		switch v := f(wall + span*distance); {
		case math.IsNaN(v): // its own end, as a semicircle has
			return true
		case v < 0 || math.IsInf(v, 0):
			return false
		case distance > 100:
			last += v * distance
		case distance > 10:
			before += v * distance
		}
	}
	return last <= before/2
}
