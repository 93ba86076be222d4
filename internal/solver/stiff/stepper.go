// Package stiff steps a system u′ = rate(t, u) by backward differentiation formulas of orders 1 to 5, with dense output.
// The system solves its own linearized equations, so it may have algebraic ones too.
package stiff

import (
	"errors"

	"fpsolve/internal/solver/slab"
)

// ErrStalled is returned when no step has a solution within the tolerance.
var ErrStalled = errors.New("no time step is short enough")

// Step is the equations Iterate = State + History + Dt·rate(T, Iterate).
type Step struct {
	Time                    float64 // that of State
	T, Dt                   float64
	State, History, Iterate []float64
	Compensation            []float64 // what rounding has kept out of State; it is part of History
	// Correction comes to the system as State + History − Iterate, and leaves it as the change of Iterate.
	Correction []float64
	Weights    []float64 // of the unknowns in the norm of errors, Σ weight·|error|
	Iteration  int       // of Newton's method, from 0
	Tol        float64   // the error that may be left in that norm
}

// System is what is stepped.
type System interface {
	// Prepare may limit History and the first guess in Iterate, where the past asks for what the system does not allow. It
	// returns the norm of its change to History.
	Prepare(s *Step) (limited float64, err error)
	// Correct sets Newton's correction, with a new Jacobian if fresh is set. If it must shorten that correction, it
	// returns false.
	Correct(s *Step, fresh bool) (undamped bool, err error)
	// Solve multiplies a change of the unknowns by the inverse of the last Newton matrix.
	Solve(change []float64)
}

// Stepper holds the state of a system and its recent past. Its caller sets Weights, and Tol for adaptive steps.
type Stepper struct {
	Step
	Steps      int
	Iterations int     // of Newton's method
	Frames     []Frame // in the order of their unknowns
	Stops      []Stop  // in the order of time
	Limits     []Limit // likewise, and apart
	MaxStep    float64 // a further limit, unless it is 0

	system     System
	kernels    *kernels
	storage    [2]slab.Slab
	past       [maxOrder][]float64
	guess      []float64 // the last solution in a continuation
	formula    formula
	spans      [maxOrder + 1]float64 // of the last step
	newton     newton
	control    control
	subdivided Limit
	sizes      [maxOrder]float64 // of the last attempt, if there are frames
}

// Start begins at time 0 from a copy of state. The stepper may be new, or have served before.
func (s *Stepper) Start(system System, state []float64) {
	*s = Stepper{system: system, kernels: active(), storage: s.storage}
	s.Restart(state)
}

// Restart goes on from a copy of state, and forgets the past.
func (s *Stepper) Restart(state []float64) {
	s.resize(len(state))
	copy(s.State, state)
	s.spans, s.control = [maxOrder + 1]float64{}, control{step: s.control.step, order: 1}
}

// Transform changes the unknowns to n others. move must be linear: it carries over the state and its past together.
func (s *Stepper) Transform(n int, move func(dst, src [][]float64)) {
	src := s.vectors()
	s.resize(n)
	dst := s.vectors()
	move(dst[:], src[:])
	s.control.moved = true
}

func (s *Stepper) resize(n int) {
	s.storage[0], s.storage[1] = s.storage[1], s.storage[0]
	s.storage[0].Cut(n, &s.State, &s.History, &s.Iterate, &s.Correction, &s.Weights, &s.Compensation,
		&s.past[0], &s.past[1], &s.past[2], &s.past[3], &s.past[4])
	s.newton = newton{rate: 1}
}

// Last is the length of the last step.
func (s *Stepper) Last() float64 { return s.spans[0] }

// Change is that of the unknowns in the last step.
func (s *Stepper) Change() []float64 { return s.past[0] }

// Interpolate sets change to the solution at the time back before the end of the last step, less State.
func (s *Stepper) Interpolate(change []float64, back float64) {
	clear(change)
	if back != 0 {
		factors := s.formula.interpolation(back)
		s.kernels.combine(change, change, &s.past, &factors)
	}
}

// predict sets up the equations of a step that ends at t, and a first guess.
func (s *Stepper) predict(order int, step, t float64) (limited float64, err error) {
	f := &s.formula
	f.set(order, step, &s.spans)
	s.T, s.Dt = t, f.dt
	s.kernels.combine(s.History, s.Compensation, &s.past, &f.history)
	s.kernels.combine(s.Iterate, s.State, &s.past, &f.predict)
	return s.system.Prepare(&s.Step)
}

// accept makes the solved step the state, and returns the norms of φ_2 to φ_6, which measure the errors of the orders.
func (s *Stepper) accept() (sizes [maxOrder]float64) {
	sizes[0], sizes[1], sizes[2], sizes[3], sizes[4] = s.kernels.push(s.Iterate, s.State, s.Correction, s.Compensation, s.Weights, &s.past, &s.formula.rescale)
	s.State, s.Iterate = s.Iterate, s.State
	s.Compensation, s.Correction = s.Correction, s.Compensation
	s.Time, s.spans = s.T, s.formula.spans
	s.Steps++
	return sizes
}

// Checkpoint is a point that a stepper can go back to.
type Checkpoint struct {
	vectors []float64
	time    float64
	formula formula
	spans   [maxOrder + 1]float64
	control control
}

func (s *Stepper) vectors() [2 + maxOrder][]float64 {
	return [...][]float64{s.State, s.Compensation, s.past[0], s.past[1], s.past[2], s.past[3], s.past[4]}
}

// Save makes m the present.
func (s *Stepper) Save(m *Checkpoint) {
	vectors := s.vectors()
	*m = Checkpoint{slab.Fit(m.vectors, len(vectors)*len(s.State)), s.Time, s.formula, s.spans, s.control}
	for k, v := range vectors {
		copy(m.vectors[k*len(v):], v)
	}
}

// Restore goes back to a checkpoint of the same unknowns.
func (s *Stepper) Restore(m *Checkpoint) {
	s.Time, s.formula, s.spans, s.control = m.time, m.formula, m.spans, m.control
	for k, v := range s.vectors() {
		copy(v, m.vectors[k*len(v):])
	}
}
