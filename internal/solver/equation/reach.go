package equation

import "math"

// Support returns the ends of the initial data, where they have sharp ones, and otherwise the walls.
func (e *Equation) Support() (left, right float64) {
	ends := e.Initial.Jumps()
	for _, atom := range e.Initial.PointMasses() {
		ends = append(ends[:len(ends):len(ends)], atom.X)
	}
	left, right = e.Left, e.Right
	for _, x := range ends {
		gap := 1e-14 * (e.Right - e.Left)
		if x < right && e.Initial.Between(x+gap, e.Right) == 0 {
			right = x
		}
		if x > left && e.Initial.Between(e.Left, x-gap) == 0 {
			left = x
		}
	}
	return left, right
}

// Reach is the distance from the centre beyond which the noise takes less than e⁻⁷⁰⁰ of the mass in the time t, if that
// starts within the distance r. It is +Inf where no such bound is known.
func (e *Equation) Reach(r, t float64) float64 {
	if !e.PowerLaws || e.Drift != nil || e.Anticipation != 0 || e.Beta < 0 {
		return math.Inf(1)
	}
	way := 2 * math.Sqrt(700*e.Diffusion*e.Core.H2*t) // in ∫ dy/H
	if e.Core.Eta == 1 {
		return r * math.Exp(way)
	}
	power := 1 - e.Core.Eta
	return math.Pow(math.Pow(r, power)+power*way, 1/power)
}
