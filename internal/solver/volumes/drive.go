package volumes

import (
	"math"

	"fpsolve/internal/solver/interaction"

	"gonum.org/v1/gonum/floats"
)

// SetTime sets the time of the coefficients.
func (l *Line) SetTime(t float64) {
	if (l.Varies || l.Contracts) && t != l.time {
		l.placed = math.NaN()
	}
	l.time = t
}

// Drive evaluates the flux of a vector of unknowns at the time t.
func (l *Line) Drive(unknowns []float64, t float64) error {
	masses, shift := l.Split(unknowns)
	l.SetTime(t)
	return l.evaluate(masses, shift, l.Speed(), false)
}

// Speed is that of the centre in the last iteration.
func (l *Line) Speed() float64 {
	if l.Moving == nil {
		return 0
	}
	return l.Moving.Speed
}

// Aim is the part of Drive that Push and Astray need.
func (l *Line) Aim(unknowns []float64, t float64) error {
	if l.Kernel == nil && !l.Follows {
		return nil
	}
	l.SetTime(t)
	return l.interact(l.Split(unknowns))
}

// evaluate sets the flux for a centre that has moved by shift, and has the given speed.
func (l *Line) evaluate(masses []float64, shift, speed float64, frozen bool) error {
	stale := shift != l.placed || l.Moving != nil
	if err := l.interact(masses, shift); err != nil {
		return err
	}
	if err := l.place(shift); err != nil {
		return err
	}
	if l.Kernel != nil {
		l.setDrift(l.totalPull(0))
	}
	if stale || l.Kernel != nil {
		l.carry(speed)
	}
	l.Flux.Evaluate(masses, frozen)
	l.setPassages()
	return nil
}

// interact sets the interaction's velocity, and finds the sink that the centre follows.
func (l *Line) interact(masses []float64, shift float64) error {
	c, n := &l.coefficients, l.Cells.Cells()
	if l.Kernel != nil {
		if shift != l.laid {
			l.locate(shift)
			at := interaction.Geometry{Cells: l.Cells, Map: l.frame(shift), Center: l.Origin + shift, Symmetric: l.Folded, Mirror: l.Mirror(l.Origin + shift)}
			if err := l.field.Assemble(l.Kernel, at, c.faces[1:n], l.tol); err != nil {
				return err
			}
			l.laid = shift
		}
		l.field.SetMasses(masses)
	}
	if l.Follows {
		if err := l.Moving.findSink(shift); err != nil {
			return err
		}
	}
	if l.Kernel != nil {
		l.field.Velocity(c.push[1:n])
	}
	return nil
}

// totalPull is the drift toward the left at the inner faces, with so much more velocity than the interaction gives.
func (l *Line) totalPull(more float64) []float64 {
	c, n := &l.coefficients, l.Cells.Cells()
	if l.Kernel == nil {
		return c.atFaces.Pull
	}
	floats.SubTo(c.pull[1:n], c.atFaces.Pull, c.push[1:n])
	floats.AddConst(-more, c.pull[1:n])
	return c.pull[1:n]
}

// Pulls returns the whole drift toward the left at the inner faces, as last driven.
func (l *Line) Pulls() []float64 { return l.totalPull(0) }

// Push is the interaction's velocity at the distance y from the centre, as last driven.
func (l *Line) Push(y float64) float64 {
	if l.Kernel == nil {
		return 0
	}
	return l.field.At(y+l.astray, l.coefficients.faces[1:l.Cells.Cells()])
}

// Astray is how far the sink that the centre follows is ahead of it, as last driven.
func (l *Line) Astray() float64 { return l.astray }

// InteractionWork is about that of one evaluation, in cells.
func (l *Line) InteractionWork() float64 {
	if l.Kernel == nil {
		return 0
	}
	return float64(l.Cells.Cells()) * (1 + float64(len(l.field.Rows))/50)
}

// swaying is the number of the interaction's terms in the Jacobian. A centre on a sink answers for the main one itself.
func (l *Line) swaying() int {
	if l.Kernel == nil || l.Follows {
		return 0
	}
	return l.field.Leading()
}

// differentiatePush sets the derivative of the last evaluated flux by the velocity at each face.
func (l *Line) differentiatePush(masses []float64, speed float64) {
	c, nudge := &l.coefficients, 1e-7*l.Rate*(l.Right-l.Left)
	for _, more := range [2]float64{nudge, 0} {
		copy(c.byPush, l.Flux.Flux)
		l.setDrift(l.totalPull(more))
		l.carry(speed)
		l.Flux.Evaluate(masses, true)
	}
	floats.Sub(c.byPush, l.Flux.Flux)
	floats.Scale(1/nudge, c.byPush)
}
