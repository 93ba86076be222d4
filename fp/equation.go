package fp

import (
	"fmt"
	"math"

	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/interaction"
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
	e := &prepared{Problem: p, firstCenter: math.NaN(), equation: &equation.Equation{
		Lambda: p.Lambda, Diffusion: p.Sigma2 / 2, Alpha: p.Alpha, Beta: p.Beta, Coefficients: p.CoefficientsAt, Varies: p.Varies(),
		Anticipation: p.Noise.anticipation(), HasFreeEnergy: p.hasFreeEnergy(),
		Mass: p.Mass, Left: p.Domain[0], Right: p.Domain[1], Radial: p.Radial, Final: p.Time,
		Absorbs: [2]bool{p.Walls[0] == Absorb, p.Walls[1] == Absorb}, Ring: p.Walls[0] == Periodic,
		Center: min(max(p.Center, p.Domain[0]), p.Domain[1]), Axis: p.Center, Minimizer: minimizer,
	}}
	if e.equation.SetInitial(initial); !p.centerIsSink() {
		e.equation.Drift = p.DriftAt
	}
	if p.Confined() && p.Lambda == 0 { // there is no drift for the density to speed up
		e.equation.Beta = 0
	}
	if p.Interaction != nil {
		if e.equation.Kernel, err = interaction.New(p.InteractionAt, p.Domain[0], p.Domain[1]); err != nil {
			return nil, err
		}
	}
	if lost := initial.CutOff(); lost > s.Tol {
		e.warn("the walls cut off %.3g%% of the initial data's mass; the rest is scaled to the mass %v", 100*lost, p.Mass)
	}
	if p.InitialError > s.Tol && !s.SingleRun() {
		e.warn("the initial data have a relative error of %.3g, which is part of the errors here but not of the tolerance", p.InitialError)
	}
	if !unique {
		e.warn("the objective's minimiser is not unique; V and U are taken about %.6g (set minimizer for another)", minimizer)
	}
	if gain := p.Beta * math.Pow(p.Mass*initial.Peak(), p.Alpha); gain > 1e150 && !math.IsInf(initial.Peak(), 1) {
		return nil, &InputError{Name: "alpha", Value: p.Alpha, Want: "makes β f^α too large for a float64 with these initial data"}
	}
	if volume := e.equation.Volume(); !(1e-200 < volume && volume < 1e280) {
		return nil, &InputError{Name: "domain", Value: p.Domain[1], Want: "gives a volume beyond the range of a float64; change the unit of length"}
	}
	err = e.locateCenter(s, coupled)
	e.equation.Contracts = !s.SingleRun() && e.equation.CanContract()
	return e, err
}

func (n Noise) anticipation() float64 {
	switch n {
	case Stratonovich:
		return 0.5
	case Fick:
		return 1
	}
	return 0
}

// centerIsSink reports whether the drift is −λy, toward a point that mass cannot leave through a wall.
func (p Problem) centerIsSink() bool {
	holds := func(side int, inside float64) bool {
		return inside > 0 || inside == 0 && (p.Walls[side] == "" || p.Walls[side] == Reflect)
	}
	return p.Confined() && p.Lambda > 0 && (p.Objective != nil || holds(0, p.Center-p.Domain[0]) && holds(1, p.Domain[1]-p.Center))
}

func (p Problem) hasFreeEnergy() bool {
	return p.Kind() == KQ && p.Sigma2 > 0 && p.Objective == nil && p.asInPaper()
}

func (e *prepared) warn(format string, args ...any) {
	e.warnings = append(e.warnings, fmt.Sprintf(format, args...))
}

func (e *prepared) classify() error {
	switch {
	case e.equation.Drift != nil || e.Kind() == Custom:
		return e.equation.ClassifyBySampling()
	case e.Kind() == KQ:
		e.equation.Classify(e.Eta, 2*e.Eta*e.Alpha)
	default:
		e.equation.Classify(1, 0)
	}
	return nil
}

// locateCenter finds where the centre starts, and whether it moves. A symmetric problem is solved on one half, except in
// a single run, whose cells are the caller's.
func (e *prepared) locateCenter(s Settings, coupled bool) error {
	q := e.equation
	if e.Objective != nil {
		q.Weight = consensus.NewWeight(e.Objective, e.Gamma, q.Left, q.Right)
	}
	faint, err := false, error(nil)
	q.PowerLaws = e.Kind() != Custom && q.Drift == nil || e.Kind() == KQ && e.Eta == 0
	if q.Weight != nil {
		if faint, err = q.GuessCenter(); err != nil {
			return fmt.Errorf("%w at t = 0", err)
		}
	}
	if q.Stops = q.FindStops(); !coupled && q.Symmetric() {
		middle := (q.Left + q.Right) / 2
		if q.Folded = !s.SingleRun(); q.Weight != nil {
			q.Weight, q.Center, q.Axis = nil, middle, middle
		} else if !q.AtCenter(middle) {
			q.Center = middle
		}
	}
	if err := e.classify(); err != nil || q.Weight == nil {
		return err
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
		q.Center, q.Axis, q.Weight, e.neglected = best, best, nil, reach
	}
	return e.classify()
}
