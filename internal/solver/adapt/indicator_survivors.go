package adapt

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// survivors counts the mass that is too thin to be swept into the centre before the end. V is then made of that alone,
// however little of it that is now.
type survivors struct{}

func (survivors) Weigh(v *View, w *Weights) {
	p, s, swept := v.State.Profile, &v.Scales, sweptDensity(v)
	if floats.Max(v.Flux.G) < manyScales*swept {
		return
	}
	moment := (s.offset*s.offset + s.constant) * v.Model.Mass
	for i, mass := range p.Mass {
		y := p.Y(p.Middle(i))
		moment += y * y * lesser(mass, swept*p.Capacity[i])
	}
	if perMoment := 1 / moment; perMoment > s.perMoment && moment > 0 {
		for i, mass := range p.Mass {
			y := p.Y(p.Middle(i))
			w.Cells[i] += y * y * perMoment * lesser(swept*p.Capacity[i]/(mass+1e-300), 1)
		}
	}
}

// sweptDensity is the g above which mass is swept into the centre before the end: α λ t β K g^α = 1.
func sweptDensity(v *View) float64 {
	m, e := v.Model, v.Epoch
	sweep := m.Alpha * min(e.Rate*m.Final, 1)
	if e.Contraction > 0 { // no noise thins what the linear drift compresses
		sweep = max(sweep, math.Expm1(min(m.Alpha*e.Rate*(m.Final-v.State.Place.T), 600)))
	}
	return math.Pow(sweep*e.Central.Enhancement(v.Scales.Spread, 1), -1/m.Alpha)
}
