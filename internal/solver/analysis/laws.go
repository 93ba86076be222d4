package analysis

import (
	"math"

	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/survey"
)

// powerLaw is factor·s^power for small s.
type powerLaw struct{ power, factor float64 }

// holdsAt reports whether the law gives a value at the distance s, so that the function has kept its digits there.
func (l powerLaw) holdsAt(s, value float64) bool {
	return math.Abs(value-l.factor*math.Pow(s, l.power)) <= 1e-3*math.Abs(value)
}

// lawsAt returns those of H², K and the drift toward the point at, on the side of the signed distance room. One that cannot
// be fitted is 0.
func lawsAt(e *Epoch, at, room, t float64) (h2, k, drift powerLaw) {
	m, side := e.Model, math.Copysign(1, room)
	rounding := max(math.Abs(e.Center), math.Abs(at), math.Abs(m.YAt(e.Center)))
	fit := func(pick func(model.Local) float64) powerLaw {
		// A short reach keeps other features out of the fit.
		law, ok := survey.FitPowerLaw(func(s float64) float64 { return pick(m.At(e.Center, at+side*s, t)) }, rounding, math.Abs(room)/64)
		if !ok {
			return powerLaw{}
		}
		return powerLaw{law.Power, law.Factor()}
	}
	h2, k = powerLaw{0, 1}, powerLaw{0, 1}
	if m.Powers == nil || *m.Powers != (model.Powers{}) {
		h2, k = fit(func(l model.Local) float64 { return l.H2 }), fit(func(l model.Local) float64 { return l.K })
	}
	if m.Drift == nil && at == 0 {
		return h2, k, powerLaw{1, m.Lambda}
	}
	return h2, k, fit(func(l model.Local) float64 { return side * l.Advection })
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
	length := lengthAt(e, e.Center+at)
	first := measureSide(e, at, math.Copysign(min(math.Abs(wide), length), wide), t, assumed)
	if math.Abs(narrow) < 1e-6*length {
		return first
	}
	second := measureSide(e, at, math.Copysign(min(math.Abs(narrow), length), narrow), t, assumed)
	if first.Power != second.Power { // no one law serves for both sides
		first.DriftLawWithin, second.DriftLawWithin = 0, 0
	}
	crossed := func(p *SingularPoint) bool { return p.Regime == Bounded && !p.Degenerate }
	if at == 0 && crossed(first) && crossed(second) && math.Abs(first.Eta-second.Eta) > sameExponent {
		right, left := first, second
		if wide < 0 {
			right, left = second, first
		}
		right.Skew, right.LawWithin = 2*(left.Eta-right.Eta), max(left.LawWithin, right.LawWithin)
		return right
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

// measureSide takes the side with the signed distance room to the wall or to another feature. The laws stand in for the model's functions only as
// close to the centre as those cannot be told from 0. A formula in x rounds to that early, and so does any at another point.
func measureSide(e *Epoch, at, room, t float64, assumed *powerLaw) *SingularPoint {
	h2, k, drift := lawsAt(e, at, room, t)
	near := math.Exp2(math.Round(math.Log2(math.Abs(room))) - 28)
	within, driftWithin := near, near
	if at == 0 {
		deep := 0x1p-72 * near
		l := e.Model.At(e.Center, math.Copysign(deep, room), t)
		if h2.holdsAt(deep, l.H2) && k.holdsAt(deep, l.K) && e.Model.YAt(e.Center) == 0 {
			within = deep
		}
		if drift.holdsAt(deep, math.Copysign(1, room)*l.Advection) {
			driftWithin = deep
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
