package stiff

import (
	"errors"
	"math"
)

// ErrUnsolved is returned for a step of a given length whose equations Newton's method cannot solve.
var ErrUnsolved = errors.New("the equations of a time step could not be solved")

// fixedTol is what Newton's method may leave in a step of a given length.
const fixedTol = 1e-13

// FixedStep takes a step of the given length, which ends at t. It uses the formula of order 2, or backward Euler where
// the system must limit that one's history by much, or where admissible, which may be nil, rejects its result.
func (s *Stepper) FixedStep(step, t float64, admissible func(before, after []float64) bool) error {
	const mostLimited = 1e-4
	s.Tol = fixedTol
	if step < 2*s.spans[0] {
		limited, err := s.predict(2, step, t)
		solved := false
		if err == nil && limited <= mostLimited {
			solved, err = s.solve(fixedTol, math.Inf(1), 40)
		}
		if err != nil {
			return err
		}
		if solved && (admissible == nil || admissible(s.State, s.Iterate)) {
			s.accept()
			return nil
		}
	}
	for _, past := range s.past {
		clear(past)
	}
	if _, err := s.predict(1, step, t); err != nil {
		return err
	}
	if err := s.continuation(step); err != nil {
		return err
	}
	s.accept()
	return nil
}

// continuation solves ever longer steps of backward Euler from the same state, each the first guess of the next.
func (s *Stepper) continuation(step float64) error {
	const mostFailures = 400
	solved, increment := s.State, step
	for reached, failures := 0.0, 0; failures < mostFailures; {
		copy(s.Iterate, solved)
		if s.Dt, s.Tol = reached+increment, 1e-7; s.Dt >= step {
			s.Dt, s.Tol = step, fixedTol
		}
		s.newton.rate = 1
		converged, err := s.solve(s.Tol, math.Inf(1), 50)
		switch {
		case err != nil || converged && s.Dt == step:
			return err
		case converged:
			s.guess = append(s.guess[:0], s.Iterate...)
			solved, reached, increment = s.guess, s.Dt, 3*increment
		default:
			failures++
			if increment = (s.Dt - reached) / 4; reached == 0 {
				increment /= float64(failures * failures)
			}
		}
	}
	return ErrUnsolved
}
