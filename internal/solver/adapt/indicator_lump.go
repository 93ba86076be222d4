package adapt

import "math"

// lump counts the errors in a narrow lump behind a moving centre. It trails at the distance ℓ at which the nonlinear drift keeps up,
// λβ ρ^α ℓ^(1−α) = c′, and its moment about the centre balances that of all other mass. So ℓ decides c′, however small it is, and a
// relative error in the lump counts by the way c′/λ that the centre has still to go. Once that way is negligible, the centre is
// slowed down, since a lump in the last few cells would make it chatter.
type lump struct{}

func (lump) Weigh(v *View, w *Weights) {
	e, p, s := v.Epoch, v.State.Profile, &v.Scales
	slowest, speed := lumpSlow*v.Goal.Tol*s.Lasting*e.Rate, math.Abs(v.State.Speed)
	radius, least := min(lumpShare*s.Lasting, v.Goal.Finest), max(speed/(e.Rate*s.Lasting), v.Goal.Tol/lumpRough)
	for i := range w.Cells {
		w.Cells[i] *= lesser((math.Abs(p.Y(p.Middle(i)))+p.Widths[i])/radius+least, 1)
	}
	if v.Center == nil {
		return
	}
	if trail := trailAt(v, slowest); trail > 0 {
		w.Floors.Lump = min(max(lumpFloor*trail, 1e-8*w.Floors.Wake), w.Floors.Wake)
		w.Drag = lumpDrag * w.Floors.Lump / slowest / (1 + math.Pow(speed/slowest, 2))
	}
}

// trailAt is ℓ for a given speed; 0 for α = 1.
func trailAt(v *View, speed float64) float64 {
	c := v.Epoch.Central
	return math.Pow(min(speed/(c.Attraction*c.Enhancement(1, v.Model.Mass)), 0.5), 1/(c.Power+c.Kappa-v.Model.Alpha))
}
