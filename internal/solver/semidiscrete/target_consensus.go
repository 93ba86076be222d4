package semidiscrete

import "fpsolve/internal/solver/consensus"

// consensusTarget is the consensus point.
type consensusTarget struct {
	equation *Equation
	point    *consensus.Point
}

func (t *consensusTarget) locate(p Point) (float64, error) {
	q := t.equation
	gamma, err := t.point.Weight.Gamma.At(p.T)
	if err != nil {
		return 0, err
	}
	t.point.Gamma = gamma
	density := q.profileOf(p)
	err = t.point.Locate(density, q.Tails.weighed(p, density), q.Grid.Origin+p.Shift, q.options.Tol, q.Center.Length)
	return t.point.Offset, err
}

func (t *consensusTarget) sensitivity(i int, mass float64) float64 {
	return t.point.Sensitivity(i, mass)
}
