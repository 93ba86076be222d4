package fv

import (
	"errors"
	"math"

	"fpsolve/grid"
	"fpsolve/internal/root"
)

// settle moves the mesh to the consensus point of a density that stays where it is. project gives its cell masses.
func (c *movingCenter) settle(project func(edges []float64) []float64) error {
	l := c.l
	var err error
	offsetAt := func(center float64) float64 {
		l.moveTo(center, l.Left, l.Right)
		l.mass = project(l.positions())
		if err = c.weighAt(center, l.mass); err != nil {
			return 0
		}
		return l.offWalls(center+c.offset) - center
	}
	center := c.start
	offset := offsetAt(center)
	for stride := 1.0; math.Abs(offset) > max(1e-13, c.noise)*c.reach(l.mass) && stride < 1e15; stride *= 1.5 {
		next := l.offWalls(center + stride*offset)
		nextOffset := offsetAt(next)
		if nextOffset*offset < 0 {
			if found, failed := root.Find(offsetAt, center, next, 1e-14*l.Spread); failed == nil {
				offsetAt(found)
			}
			break
		}
		center, offset = next, nextOffset
	}
	c.start, c.geometryAt = l.center, math.NaN()
	return err
}

// jump moves the mesh at once to the consensus point, when that has left it by more than a step can follow.
func (c *movingCenter) jump() error {
	l := c.l
	l.moveTo(c.start, l.Left, l.Right)
	from, masses, origin := l.positions(), l.mass, c.start
	shifted := make([]float64, len(from))
	clear(l.lost)
	return c.settle(func(edges []float64) []float64 {
		if l.center == origin || l.resting {
			return masses
		}
		for j, y := range from {
			shifted[j] = y + (origin - l.center)
		}
		moved, _ := grid.Remap(shifted, masses, edges) // both meshes increase, and the masses are valid
		return moved
	})
}

// leap gets past a discontinuity of the consensus point: one short step with the centres at rest, then a jump.
func (r *run) leap(end float64) error {
	const mostLeaps = 2000
	if r.clock.leaps++; r.clock.leaps > mostLeaps {
		return errRestless
	}
	step := min(end-r.t, r.leapStep())
	t := end
	if step < end-r.t {
		t = r.t + step
	}
	r.clock.step = 0
	return r.stepThenJump(step, t)
}

// leapStep is short enough for a leap's error to stay near that of a step, and grows so that leaps come to an end.
func (r *run) leapStep() float64 {
	return r.Tol * min(r.Times[len(r.Times)-1], 1/r.lines[0].Lambda) * float64(r.clock.leaps+1)
}

func (r *run) stepThenJump(step, t float64) error {
	f := r.useFormula(1, step)
	for _, l := range r.lines {
		c := l.moving
		if err := c.place(c.start); err != nil {
			return err
		}
		l.moving = nil
		l.updateWeights()
		l.forget()
		l.predict(f)
		err := l.backwardEuler(step)
		if err == nil {
			l.accept(f)
		}
		l.moving = c
		if err == nil {
			err = errors.Join(c.jump(), c.place(c.start))
		}
		if err != nil {
			return err
		}
		l.forget()
	}
	r.t, r.spans = t, [maxOrder + 1]float64{}
	r.steps++
	return r.look(nil)
}
