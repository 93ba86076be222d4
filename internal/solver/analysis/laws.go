package analysis

import "math"

// powerLaw is factor·s^power for small s.
type powerLaw struct{ power, factor float64 }

// measureLaw fits v at the distances near, 4·near and 16·near. The smooth factor shifts the power between two of them in
// proportion to their distance, which the third removes.
func measureLaw(near float64, v [3]float64) powerLaw {
	a, b, c := v[0], v[1], v[2]
	if !(b/a > 0 && c/b > 0) || a == 0 {
		return powerLaw{}
	}
	power := (4*math.Log(b/a) - math.Log(c/b)) / (3 * math.Log(4))
	if simple := math.Round(power*240) / 240; math.Abs(power-simple) < 2e-6 {
		power = simple
	}
	return powerLaw{power, a / math.Pow(near, power)}
}

// lawsAt returns those of H², K and the drift toward the point at, from the signed distance near on.
func lawsAt(e *Epoch, at, near, t float64) (h2, k, drift powerLaw) {
	var values [3][3]float64
	for i, times := range [3]float64{1, 4, 16} {
		l := e.Model.At(e.Center, at+times*near, t)
		values[0][i], values[1][i], values[2][i] = l.H2, l.K, math.Copysign(1, near)*l.Advection
	}
	near = math.Abs(near)
	return measureLaw(near, values[0]), measureLaw(near, values[1]), measureLaw(near, values[2])
}

// measurePoint takes the side with more room, unless the other decides. The drift can fill a condensate from one side,
// but one that the noise crosses needs both, and so does one that the linear drift could carry on. The drift's law is
// measured too, unless one is assumed.
func measurePoint(e *Epoch, at, t float64, assumed *powerLaw) *SingularPoint {
	d := e.Model.Domain
	wide, narrow := d.Right-e.Center-at, d.Left-e.Center-at
	if -narrow > wide {
		wide, narrow = narrow, wide
	}
	first := measureSide(e, at, wide, t, assumed)
	if math.Abs(narrow) < 1e-6*math.Abs(wide) {
		return first
	}
	second := measureSide(e, at, narrow, t, assumed)
	if first.Power != second.Power { // no one law serves for both sides
		first.DriftLawWithin, second.DriftLawWithin = 0, 0
	}
	if passesMassOn(first) {
		return first
	}
	drains := passesMassOn(second) && (first.Regime == Diffusive || first.Regime == Arriving)
	steeper := first.Regime == Diffusive && second.Regime == Diffusive && second.decay > first.decay
	fills := first.Regime == Bounded && second.Regime != Bounded && second.Regime != Diffusive
	if drains || steeper || fills {
		return second
	}
	return first
}

// passesMassOn reports whether one side lets a point mass leave.
func passesMassOn(p *SingularPoint) bool {
	return p.Regime == Bounded && (!p.Degenerate || p.Attraction < 0 && p.Power < 1)
}

// measureSide looks as close to the centre as the coefficients can be told from 0. A formula in x rounds to that early, and
// so does any at another point. room is the signed distance to the wall.
func measureSide(e *Epoch, at, room, t float64, assumed *powerLaw) *SingularPoint {
	near := math.Copysign(math.Exp2(math.Round(math.Log2(math.Abs(room)))-28), room) // a power of two keeps the distances exact
	h2, k, drift := lawsAt(e, at, near, t)
	within, driftWithin := math.Abs(near), math.Abs(near)
	if at == 0 {
		deep := 0x1p-72 * near
		deepH2, deepK, deepDrift := lawsAt(e, at, deep, t)
		if (deepH2.factor > 0) == (h2.factor > 0) && (deepK.factor > 0) == (k.factor > 0) && e.Model.YAt(e.Center) == 0 {
			within, h2, k = math.Abs(deep), deepH2, deepK
		}
		if deepDrift.power == drift.power && deepDrift.factor*drift.factor > 0 {
			driftWithin = math.Abs(deep)
		}
	}
	if assumed != nil && (e.FollowsSink || drift.factor == 0 || drift.power >= assumed.power) { // a fixed sink may have a stronger law
		drift, driftWithin = *assumed, 0
	}
	if drift.power <= 0 || e.MovingSinks && !e.FollowsSink {
		driftWithin = 0
	}
	p := newSingularPoint(e, at, h2, k, drift)
	p.LawWithin, p.DriftLawWithin = within, driftWithin
	if at != 0 {
		p.Cusp = 0 // only the centre and the walls are poles of the shape
	}
	return p
}
