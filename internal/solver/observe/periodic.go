package observe

import "fpsolve/internal/solver/analysis"

// Periodic walls are one point. A sink there is two singular points, between which noise shares the condensate as the widths of
// their cells happen to be. It is reported as half at each wall, so that V does not depend on the mesh.

// SplitsCondensate reports whether the first and the last singular point are such a pair.
func (o *Observer) SplitsCondensate() bool {
	e := o.equation.Epoch
	d := e.Model.Domain
	if !d.Periodic || e.Region.Reduced || !o.equation.Grid.Fitted || len(e.Points) < 2 {
		return false
	}
	first, last := e.Points[0], e.Points[len(e.Points)-1]
	return d.Same(e.Center+first.At, d.Left) && d.Same(e.Center+last.At, d.Right) &&
		first.Regime == analysis.Diffusive && last.Regime == analysis.Diffusive
}

// EvenOut moves mass between the cells at the walls until such a pair has the same excess.
func (o *Observer) EvenOut(unknowns []float64, t float64) {
	s, all := o.equation.Describe(unknowns, t), o.condensates.Estimators
	left, _ := all[0].Read(&s) // sampling reports what is invalid
	right, _ := all[len(all)-1].Read(&s)
	if max(left.Excess, right.Excess) > 0 {
		masses := s.Profile.Mass
		last := len(masses) - 1
		moved := min(max((left.Excess-right.Excess)/2, -masses[last]), masses[0])
		masses[0] -= moved
		masses[last] += moved
	}
}
