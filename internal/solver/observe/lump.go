package observe

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/arith"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/profile"
)

// Lump is the mass close to the centre, where that moves too fast for a condensate.
type Lump struct {
	Radius, Mass float64
	Width        float64 // the root mean square distance of that mass from the centre
	Cell         float64 // the width of the cells there, below which nothing is known
}

// lumpShare is the radius, over the spread of the initial data.
const lumpShare = 1e-3

func measureLump(e *analysis.Epoch, p *profile.Profile, tol float64) Lump {
	m := e.Model
	l := Lump{Radius: lumpShare * cmp.Or(m.Initial.Spread(e.Center), m.Domain.Scale()), Cell: p.WidthAt(0)}
	var q profile.Integrator
	within := func(power float64) float64 {
		q.Integrate(p, func(dst, y, _ []float64) {
			for i, y := range y {
				dst[i] = arith.Truth(math.Abs(y) <= l.Radius) * math.Pow(y, power)
			}
		}, []float64{-l.Radius, l.Radius}, 1e-3*tol, 0)
		return e.Region.Copies() * floats.Sum(q.Integral)
	}
	l.Mass = within(0)
	l.Width = math.Sqrt(max(within(2), 0) / (l.Mass + 1e-300))
	return l
}
