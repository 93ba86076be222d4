package analysis

import (
	"math"

	"fpsolve/internal/quadrature"
)

// arrivalTime is the time at which a linear drift without noise brings the first mass to p, and +Inf if it never does.
// A mesh smears that front far ahead. It is NaN where the equation has more than that drift.
func arrivalTime(e *Epoch, p *SingularPoint) float64 {
	m := e.Model
	onlyDrift := m.Diffusion == 0 && m.Beta == 0 && !m.Varies && e.Kernel == nil && !e.CenterMoves() && !m.Domain.Periodic
	if p.Regime != Arriving || !onlyDrift {
		return math.NaN()
	}
	const trace = 1e-15 // the share of the mass that counts as the first
	first, left := math.Inf(1), m.Initial.Measure.Between(m.Domain.Left, p.x)
	for _, share := range [2]float64{left - trace, left + trace} {
		if share <= 0 || share >= 1 {
			continue
		}
		distance, blocked := m.Initial.Measure.Quantile(share)-p.x, false
		time, _ := quadrature.Integrate(func(u float64) float64 {
			advection := m.At(e.Center, p.At+u*distance, 0).Advection
			blocked = blocked || !(advection*distance > 0)
			return distance / advection
		}, 0, 1, 1e-12)
		if !blocked {
			first = min(first, time)
		}
	}
	return first
}
