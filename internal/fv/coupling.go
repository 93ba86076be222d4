package fv

import "errors"

// settleTogether makes the initial centres of coupled equations agree with each other.
func (r *run) settleTogether() error {
	for pass := 0; r.Couple != nil && pass < 3; pass++ {
		for _, l := range r.lines {
			copy(l.trial, l.mass)
			l.moving.change = 0
		}
		if err := r.couple(); err != nil {
			return err
		}
		for _, l := range r.lines {
			if err := errors.Join(l.moving.settle(l.initialMasses), l.updateGeometry()); err != nil {
				return err
			}
		}
	}
	return nil
}

// couple renews the objectives from the trial masses.
func (r *run) couple() error {
	if r.Couple == nil {
		return nil
	}
	r.positions, r.masses = r.positions[:0], r.masses[:0]
	for _, l := range r.lines {
		c := l.moving
		l.moveTo(c.start+c.change, l.Left, l.Right)
		for i := range l.mass {
			c.x[i] = l.center + l.arm(i)
		}
		r.positions, r.masses = append(r.positions, c.x[:l.cells()]), append(r.masses, l.trial)
	}
	objectives, err := r.Couple(r.positions, r.masses)
	for i, objective := range objectives {
		r.lines[i].moving.objective = objective
	}
	return err
}
