package driver

import (
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/survey"
)

// Coupling returns each model's objective, given that model j has the mass masses[j][i] at x[j][i] at the time t.
type Coupling func(x, masses [][]float64, t float64) ([]survey.Function, error)

// coupler holds the densities as a Coupling takes them.
type coupler struct {
	coupling  Coupling
	system    *semidiscrete.System
	x, masses [][]float64
	nodes     []profile.Nodes
}

func newCoupler(coupling Coupling, system *semidiscrete.System) *coupler {
	n := len(system.Equations)
	return &coupler{coupling, system, make([][]float64, n), make([][]float64, n), make([]profile.Nodes, n)}
}

// couple updates the objectives from the densities at their quadrature nodes.
func (c *coupler) couple(unknowns []float64, t float64) error {
	for k, q := range c.system.Equations {
		p, nodes := q.Point(c.system.Part(unknowns, q), t), &c.nodes[k]
		nodes.Sample(q.Reconstruct(p))
		n, center := len(p.Mass), q.Grid.Origin+p.Shift
		c.x[k], c.masses[k] = c.x[k][:0], c.masses[k][:0]
		for i := range n {
			for _, j := range [3]int{i + n, i, i + 2*n} { // from left to right
				if j < len(nodes.Y) {
					c.x[k], c.masses[k] = append(c.x[k], center+nodes.Y[j]), append(c.masses[k], max(nodes.Mass[j], 0))
				}
			}
		}
	}
	objectives, err := c.coupling(c.x, c.masses, t)
	if err != nil {
		return err
	}
	for k, objective := range objectives {
		c.system.Equations[k].Center.Consensus.Objective = objective
	}
	return nil
}
