package semidiscrete

import (
	"math"

	"fpsolve/internal/root"
	"fpsolve/internal/solver/slab"
)

// sinkTarget is the zero of the drift that is nearest to the centre.
type sinkTarget struct {
	equation      *Equation
	offset        float64 // its distance from the centre, as last found
	lost          bool    // there was none near
	sensitivities []float64
}

func (s *sinkTarget) locate(p Point) (float64, error) { return s.equation.evaluateNonlocal(p) }

func (s *sinkTarget) sensitivity(i int, _ float64) float64 {
	if s.equation.interaction == nil {
		return 0
	}
	return s.sensitivities[i]
}

// find sets the offset, and moves the interaction's velocity back by that much. The interaction must have the point's density.
func (s *sinkTarget) find(p Point) error {
	q, nonlocal := s.equation, s.equation.interaction
	m, center, length := q.Epoch.Model, q.Grid.Origin+p.Shift, q.Epoch.Model.Domain.ScaleAt(q.Grid.Origin)
	advection := func(y float64) float64 { return m.At(center, y, p.T).Advection - nonlocal.velocityAt(y) }
	here := advection(0)
	s.offset, s.lost = 0, here != 0
	for reach := 1e-9 * length; s.lost && reach < 0.05*length; reach *= 8 {
		if y := q.Epoch.Region.Inside(center-math.Copysign(reach, here)) - center; advection(y)*here <= 0 {
			found, err := root.Find(advection, 0, y, 1e-16*length)
			s.offset, s.lost = found, err != nil
		}
	}
	if nonlocal == nil {
		return nil
	}
	near := 1e-6 * length
	s.sensitivities = slab.Fit(s.sensitivities, len(p.Mass))
	nonlocal.field.WeightsAt(s.sensitivities, s.offset, 2*near/(advection(s.offset+near)-advection(s.offset-near)))
	return nonlocal.field.SetColumns(q.coefficients.positions.innerFaces(), s.offset)
}
