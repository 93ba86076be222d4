package fv

import (
	"cmp"
	"context"
	"math"
)

// fixedTol is what Newton's method may leave in a step of fixed size.
const fixedTol = 1e-13

// advanceFixed goes to the output time end in equal steps of at most Dt.
func (r *run) advanceFixed(ctx context.Context, end float64) error {
	if end == r.t {
		return nil
	}
	begin := r.t
	count := max(math.Ceil((end-begin)/r.Dt*(1-1e-9)), 1)
	for i := 1.0; i <= count; i++ {
		if err := r.pause(ctx); err != nil {
			return err
		}
		t := end - (end-begin)*(count-i)/count
		r.prepare(math.Inf(1))
		if err := r.fixedStep((end-begin)/count, t); err != nil {
			return err
		}
	}
	return nil
}

// fixedStep uses the second-order formula, or backward Euler where that would not stay positive or would raise the
// free energy.
func (r *run) fixedStep(step, t float64) error {
	if step < 2*r.spans[0] {
		f := r.useFormula(2, step)
		solved, err := r.secondOrderStep(f)
		if err == nil && solved {
			_, err = r.accept(f, t)
		}
		if err != nil || solved {
			return err
		}
	}
	f := r.useFormula(1, step)
	for _, l := range r.lines {
		l.forget()
	}
	if _, err := r.predict(f); err != nil {
		return err
	}
	for _, l := range r.lines {
		if err := l.backwardEuler(step); err == errUnsolved && l.moving != nil {
			return r.stepThenJump(step, t)
		} else if err != nil {
			return err
		}
	}
	_, err := r.accept(f, t)
	return err
}

func (r *run) secondOrderStep(f *formula) (bool, error) {
	const mostHeld = 1e-4 // more than this means that the step is too long for the formula
	if held, err := r.predict(f); err != nil || held > mostHeld {
		return false, err
	}
	if converged, err := r.correct(f.dt, fixedTol, 40); !converged {
		return false, err
	}
	for _, l := range r.lines {
		if l.HasFreeEnergy {
			before, errBefore := l.freeEnergy(l.mass)
			after, errAfter := l.freeEnergy(l.trial)
			if err := cmp.Or(errBefore, errAfter); err != nil || after > before+1e-14*(math.Abs(before)+l.Mass) {
				return false, err
			}
		}
	}
	return true, nil
}

// backwardEuler solves a predicted step of any length. If need be it falls back on the plain two-point fluxes,
// for which the tridiagonal Jacobian is the whole one.
func (l *line) backwardEuler(step float64) error {
	err := l.continuation(step, 60)
	if err == errUnsolved {
		l.plain = true
		err = l.continuation(step, 400)
		l.plain = false
	}
	return err
}

// continuation solves ever longer steps from the same state, each the first guess of the next.
func (l *line) continuation(step float64, mostFailures int) error {
	solved, change, stride := l.mass, 0.0, step
	for reached, failures := 0.0, 0; failures < mostFailures; {
		copy(l.trial, solved)
		if l.moving != nil {
			l.moving.change = change
		}
		next, tol := reached+stride, 1e-7
		if next >= step {
			next, tol = step, fixedTol
		}
		l.convergence = 1
		converged, err := l.correct(next, tol, 50)
		switch {
		case err != nil || converged && next == step:
			return err
		case converged:
			if l.guess == nil {
				l.guess = make([]float64, l.cells())
			}
			copy(l.guess, l.trial)
			if l.moving != nil {
				change = l.moving.change
			}
			solved, reached, stride = l.guess, next, 3*stride
		default:
			failures++
			if stride = (next - reached) / 4; reached == 0 {
				stride /= float64(failures * failures)
			}
		}
	}
	return errUnsolved
}
