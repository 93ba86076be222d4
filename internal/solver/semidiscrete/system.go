package semidiscrete

import (
	"slices"

	"fpsolve/internal/solver/stiff"

	"gonum.org/v1/gonum/floats"
)

// System is equations that take the same steps, as a [stiff.System]. Their unknowns follow each other.
type System struct {
	Equations []*Equation
	// Couple renews the objectives from a guess of the unknowns at the end t of a step; it may be nil.
	Couple func(unknowns []float64, t float64) error
	// Interrupted is asked in each iteration, since one step on a large mesh takes seconds.
	Interrupted func() error
}

// Offset is the index of the first unknown of one of the equations.
func (s *System) Offset(q *Equation) (first int) {
	for _, before := range s.Equations[:slices.Index(s.Equations, q)] {
		first += before.Unknowns()
	}
	return first
}

// Part returns the unknowns of one of the equations.
func (s *System) Part(unknowns []float64, q *Equation) []float64 {
	return unknowns[s.Offset(q):][:q.Unknowns()]
}

func (s *System) stepOf(step *stiff.Step, q *Equation) stiff.Step {
	part := *step
	if len(s.Equations) > 1 {
		for _, v := range [...]*[]float64{&part.State, &part.History, &part.Iterate, &part.Correction, &part.Weights, &part.Compensation} {
			*v = s.Part(*v, q)
		}
	}
	return part
}

// Frames appends the centres that carry their meshes along. They hold until an equation gets another grid.
func (s *System) Frames(frames []stiff.Frame) []stiff.Frame {
	for _, q := range s.Equations {
		if q.Center != nil && q.Grid.Fitted {
			frames = append(frames, stiff.Frame{First: s.Offset(q), Response: q.Center.response[:q.Grid.Cells.Cells()]})
		}
	}
	return frames
}

// Prepare keeps the masses that a step starts from, and its first guess, from being negative.
func (s *System) Prepare(step *stiff.Step) (limited float64, err error) {
	for _, q := range s.Equations {
		part := s.stepOf(step, q)
		limited += prepare(q, &part)
	}
	if s.Couple != nil {
		err = s.Couple(step.Iterate, step.T)
	}
	return limited, err
}

func prepare(q *Equation, s *stiff.Step) (limited float64) {
	masses, shift := q.Split(s.State)
	n := len(masses)
	for i, mass := range masses {
		if s.Iterate[i] < mass/2 {
			s.Iterate[i] = mass / 2
		}
	}
	if c := q.Center; c != nil {
		s.Iterate[n] = shift + c.limit(shift, s.Iterate[n]-shift)
		if c.Held {
			s.Iterate[n], s.History[n] = shift, 0
		}
	}
	if q.Tails != nil {
		q.Tails.partition(q.Point(s.State, s.Time))
	}
	if q.Grid.Fitted && q.Epoch.Model.Nonlinear() {
		// Past changes sum to 0 but for rounding, which steps that keep growing after a collapse would amplify.
		defect := floats.Sum(s.History[:n]) - floats.Sum(s.Compensation[:n])
		defect += floats.Sum(q.Absorbed(s.History)) - floats.Sum(q.Absorbed(s.Compensation))
		s.History[floats.MaxIdx(masses)] -= defect
	}
	return LimitOutflow(q, s.State, s.History, s.Weights)
}

// Correct takes one step of Newton's method on each equation.
func (s *System) Correct(step *stiff.Step, fresh bool) (undamped bool, err error) {
	undamped = true
	for _, q := range s.Equations {
		part := s.stepOf(step, q)
		whole, err := correct(q, &part, fresh)
		if err != nil {
			return false, err
		}
		undamped = undamped && whole
	}
	return undamped, s.Interrupted()
}

func correct(q *Equation, s *stiff.Step, fresh bool) (undamped bool, err error) {
	p := q.Point(s.Iterate, s.T)
	p.Frozen, q.Flux.Step = s.Iteration > 0, s.Dt
	massChange, shiftResidual := q.Split(s.Correction)
	if q.Center != nil {
		p.Speed = -shiftResidual / s.Dt // the one that the step's formula gives
		q.Center.Speed = p.Speed
	}
	var rate *Rate
	switch {
	case fresh || q.Tails.Active() && q.Tails.stale:
		rate, err = q.Linearize(p, s.Dt, s.Iteration > exactAfter)
	case q.Center != nil:
		rate, err = q.Center.evaluate(p)
	default:
		rate, err = q.Rate(p)
	}
	if err != nil {
		return false, err
	}
	q.Solve(s.Correction, rate, s.Dt)
	undamped = true
	if q.Center != nil {
		s.Correction[len(p.Mass)], undamped = q.Center.correct(s.Correction, p, rate, s.Dt)
	}
	if q.Epoch.Model.Superlinear() && dampNonlinear(q, p.Mass, massChange, s.Dt) {
		undamped = false
	}
	return keepPositive(q, s) && undamped, nil
}

// Solve multiplies a change of the unknowns by the inverse of the last Newton matrix, for centres at rest.
func (s *System) Solve(change []float64) {
	for _, q := range s.Equations {
		q.Solve(s.Part(change, q), &q.rate, 0)
	}
}

// exactAfter is the number of iterations in a step from which on no part of the Jacobian is kept.
const exactAfter = 6
