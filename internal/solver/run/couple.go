package run

import (
	"slices"

	"fpsolve/internal/solver/profile"
)

// coupler holds the densities as a Job's Couple takes them.
type coupler struct {
	x, masses [][]float64
	nodes     []profile.Nodes
}

// couple renews the objectives from the densities at their quadrature nodes.
func (r *run) couple(unknowns []float64) error {
	c := &r.coupler
	if c.x == nil {
		c.x, c.masses, c.nodes = make([][]float64, len(r.tracks)), make([][]float64, len(r.tracks)), make([]profile.Nodes, len(r.tracks))
	}
	for k, t := range r.tracks {
		s, nodes := t.state(t.unknowns(unknowns), 0), &c.nodes[k]
		nodes.Sample(s.Profile)
		n, x, masses := len(s.Mass), c.x[k][:0], c.masses[k][:0]
		for i := range n {
			order := [3]int{i + n, i, i + 2*n}
			for _, j := range order {
				if j < len(nodes.Y) {
					x, masses = append(x, s.Center+nodes.Y[j]), append(masses, max(nodes.Mass[j], 0))
				}
			}
		}
		c.x[k], c.masses[k] = x, masses
	}
	objectives, err := r.Couple(c.x, c.masses)
	for k, objective := range objectives {
		r.tracks[k].Moving.Objective = objective
	}
	return err
}

// settleTogether makes the initial centres of coupled equations agree with each other.
func (r *run) settleTogether(state []float64) ([]float64, error) {
	const passes = 3
	for range passes {
		if err := r.couple(state); err != nil {
			return nil, err
		}
		parts := make([][]float64, len(r.tracks))
		for k, t := range r.tracks {
			var err error
			if parts[k], err = t.start(k); err != nil {
				return nil, err
			}
		}
		state = slices.Concat(parts...)
	}
	return state, r.couple(state)
}
