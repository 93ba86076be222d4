package fp

import (
	"fmt"
	"math"

	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/equation"
)

// prepared is a problem made ready for the solver.
type prepared struct {
	Problem
	equation    *equation.Equation
	firstCenter float64 // if not NaN, the consensus point at time 0, from which it leaps at once
	neglected   float64 // the motion of a centre that is held still
	warnings    []string
}

func prepare(p Problem, s Settings, coupled bool) (*prepared, error) {
	initial, err := p.InitialMeasure()
	if err != nil {
		return nil, err
	}
	minimizer, unique, err := p.FindMinimizer()
	if err != nil {
		return nil, err
	}
	_, closedForm := p.Steady()
	e := &prepared{Problem: p, firstCenter: math.NaN(), equation: &equation.Equation{
		Lambda: p.Lambda, Diffusion: p.Sigma2 / 2, Alpha: p.Alpha, Beta: p.Beta, Coefficients: p.Coefficients, HasFreeEnergy: closedForm,
		Mass: p.Mass, Left: p.Domain[0], Right: p.Domain[1], Initial: initial, Final: p.Time, Center: p.Center, Minimizer: minimizer,
	}}
	if lost := initial.CutOff(); lost > s.Tol {
		e.warn("the walls cut off %.3g%% of the initial data's mass; the rest is scaled to the mass %v", 100*lost, p.Mass)
	}
	if p.InitialError > s.Tol && !s.SingleRun() {
		e.warn("the initial data have a relative error of %.3g, which is part of the errors here but not of the tolerance", p.InitialError)
	}
	if !unique {
		e.warn("the objective's minimiser is not unique; V and U are taken about %.6g (set minimizer for another)", minimizer)
	}
	if gain := p.Beta * math.Pow(p.Mass*initial.Max(), p.Alpha); gain > 1e150 && !math.IsInf(initial.Max(), 1) {
		return nil, &InputError{Name: "alpha", Value: p.Alpha, Want: "makes β f^α too large for a float64 with these initial data"}
	}
	return e, e.locateCenter(s, coupled)
}

func (e *prepared) warn(format string, args ...any) {
	e.warnings = append(e.warnings, fmt.Sprintf(format, args...))
}

func (e *prepared) classify() {
	switch e.Kind() {
	case KQ:
		e.equation.Classify(e.Eta, 2*e.Eta*e.Alpha)
	case CBO:
		e.equation.Classify(1, 0)
	default:
		e.equation.ClassifyBySampling()
	}
}

// locateCenter finds where the centre starts, and whether it moves. A symmetric problem is solved on one half, except in
// a single run, whose cells are the caller's.
func (e *prepared) locateCenter(s Settings, coupled bool) error {
	q := e.equation
	if e.Objective != nil {
		q.Weight = consensus.NewWeight(e.Objective, e.Gamma, q.Left, q.Right)
	}
	faint, err := false, error(nil)
	if q.PowerLaws = e.Kind() != Custom; q.Weight != nil {
		if faint, err = q.GuessCenter(); err != nil {
			return fmt.Errorf("%w at t = 0", err)
		}
	}
	if !coupled && q.Symmetric() {
		if q.Folded = !s.SingleRun(); q.Weight != nil {
			q.Weight, q.Center = nil, (q.Left+q.Right)/2
		}
	}
	if e.classify(); q.Weight == nil {
		return nil
	}
	free := e.Problem // the caller's x* need not be the objective's least point
	free.Minimizer = nil
	best := q.Minimizer
	if e.Minimizer != nil {
		if best, _, err = free.FindMinimizer(); err != nil {
			return err
		}
	}
	reached := faint || q.Initial.At(best) > 0 // by the data's own tail
	if q.LeapsTo(best, 1e-3*s.Tol*s.Times[1]) {
		if !reached {
			e.firstCenter = q.Center
		}
		q.Center, q.Weight.Instant = q.OffWalls(best), true
	}
	// A weight that confines the consensus point to a negligible distance holds it still.
	if reach := q.Weight.Reach(best); !coupled && (q.Weight.Instant || q.Initial.At(best) > 0) && reach <= 0.02*s.Tol*q.Spread(best) {
		q.Center, q.Weight, e.neglected = best, nil, reach
	}
	e.classify()
	return nil
}
