package equation

import (
	"math"

	"fpsolve/internal/quadrature"
)

// arrival is the time at which a linear drift without noise brings the first mass to the site, and +Inf if it never does.
// A mesh smears that front far ahead. It is NaN where the equation has more than that drift.
func (s *Site) arrival() float64 {
	e := s.of
	if s.Regime != Arriving || e.Diffusion > 0 || e.Beta != 0 || e.Varies || e.Kernel != nil || e.Moves() || e.Ring {
		return math.NaN()
	}
	const trace = 1e-15
	x, first := e.Center+s.At, math.Inf(1)
	left := e.Initial.Between(e.Left, x)
	for _, share := range [2]float64{left - trace, left + trace} {
		if share <= 0 || share >= 1 {
			continue
		}
		way, blocked := e.Initial.Quantile(share)-x, false
		time, _ := quadrature.Integrate(func(u float64) float64 {
			pull := e.At(e.Center, s.At+u*way, 0).Pull
			blocked = blocked || !(pull*way > 0)
			return way / pull
		}, 0, 1, 1e-12)
		if !blocked {
			first = min(first, time)
		}
	}
	return first
}
