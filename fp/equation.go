package fp

import (
	"cmp"
	"fmt"
	"math"

	"fpsolve/internal/fv"
)

// equation is a problem made ready for the stepper.
type equation struct {
	Problem
	model       *fv.Model
	depth       fv.Depth
	corrections int // of depth.Time
	plan        *fv.Plan
	neglected   float64 // the motion of a centre that is held still
	warnings    []string
}

func newEquation(p Problem, s Settings, coupled bool) (*equation, error) {
	initial, err := p.Initial.On(p.Domain[0], p.Domain[1])
	if err != nil {
		return nil, err
	}
	minimizer, unique, err := p.FindMinimizer()
	if err != nil {
		return nil, err
	}
	_, closedForm := p.Steady()
	m := &fv.Model{
		Lambda: p.Lambda, Diffusion: p.Sigma2 / 2, Alpha: p.Alpha, Beta: p.Beta, Coefficients: p.Coefficients,
		PowerLaws: p.Kind() != Custom, HasFreeEnergy: closedForm,
		Mass: p.Mass, Left: p.Domain[0], Right: p.Domain[1], Initial: initial, Final: p.Time,
		Center: p.Center, Minimizer: minimizer,
	}
	e := &equation{Problem: p, model: m, depth: fv.Depth{Tol: s.Tol, FirstRow: s.Times[1], Cells: s.Cells, Settled: s.Mesh == Uniform}}
	if s.Cells > 0 { // the errors of measurement shrink along with those of the mesh
		e.depth.Tol = min(max(3/math.Pow(float64(s.Cells), 2), 1e-10), 1e-2)
	}
	if lost := initial.CutOff(); lost > s.Tol {
		e.warn("the walls cut off %.3g%% of the initial data's mass; the rest is scaled to the mass %v", 100*lost, p.Mass)
	}
	if !unique {
		e.warn("the objective's minimiser is not unique; V and U are taken about %.6g (set minimizer for another)", minimizer)
	}
	if err := e.locateCenter(coupled); err != nil {
		return nil, err
	}
	if gain := p.Beta * math.Pow(p.Mass*initial.Max(), p.Alpha); gain > 1e150 && !math.IsInf(initial.Max(), 1) {
		return nil, &InputError{Name: "alpha", Value: p.Alpha, Want: "makes β f^α too large for a float64 with these initial data"}
	}
	if m.Core.Regime != fv.Diffusive && e.mayBlowUp() && (!m.Trails() || e.pointMassAtCenter() > 0) {
		return e, e.deepen(0)
	}
	return e, e.replan()
}

// mayBlowUp reports whether theory leaves room for blow-up by the final time.
func (e *equation) mayBlowUp() bool {
	return e.model.Core.Regime != fv.Bounded && !(e.bounds().LowerBound > 1.01*e.Time)
}

func (e *equation) warn(format string, args ...any) {
	e.warnings = append(e.warnings, fmt.Sprintf(format, args...))
}

func (e *equation) locateCenter(coupled bool) error {
	m := e.model
	if e.Objective != nil {
		m.Weight = fv.NewWeighting(e.Objective, e.Gamma, m.Left, m.Right)
		if err := m.FindCenter(); err != nil {
			return err
		}
	}
	e.classify()
	m.Spread = cmp.Or(fv.RootMeanSquare(m.Initial, m.Minimizer), m.Right-m.Left)
	if e.Objective == nil {
		return nil
	}
	best := m.Minimizer
	if e.Minimizer != nil { // the caller's x* need not be the objective's least point
		free := e.Problem
		free.Minimizer = nil
		var err error
		if best, _, err = free.FindMinimizer(); err != nil {
			return err
		}
	}
	m.SkipLeap(best, 1e-3*e.depth.Tol*e.depth.FirstRow)
	if !coupled {
		e.neglected = m.Pin(best, 0.02*e.depth.Tol*fv.RootMeanSquare(m.Initial, best))
	}
	e.classify()
	return nil
}

func (e *equation) classify() {
	switch e.Kind() {
	case KQ:
		e.model.Classify(e.Eta, 2*e.Eta*e.Alpha, 1, 1)
	case CBO:
		e.model.Classify(1, 0, 1, 1)
	default:
		e.model.ClassifyBySampling()
	}
}

// deepen plans for a blow-up not much before the time seen, at which a run found its mesh too shallow.
func (e *equation) deepen(seen float64) error {
	const mostCorrections = 3
	if e.depth.Time > 0 {
		e.corrections++
		e.depth.Time, e.depth.Settled = min(e.depth.Time, cmp.Or(seen, e.depth.Time)), e.depth.Settled || e.corrections >= mostCorrections
		return e.replan()
	}
	m := e.model
	gain := e.Beta * m.Core.K * math.Pow(m.Spread, m.Core.Kappa) * math.Pow(e.Mass*m.Initial.Max(), e.Alpha)
	e.depth.Time = min(max(seen, math.Log1p(1/gain)/(e.Alpha*e.Lambda)), e.Time)
	if bound := e.bounds().LowerBound; bound > 0 {
		e.depth.Time = min(max(seen, bound), e.Time)
	}
	if !(e.depth.Time > 0) {
		e.depth.Time = e.depth.FirstRow
	}
	return e.replan()
}

func (e *equation) replan() (err error) {
	e.plan, err = fv.NewPlan(e.model, e.depth)
	return err
}

// pointMassAtCenter is the part of the initial data that is a condensate already.
func (e *equation) pointMassAtCenter() float64 {
	mass := 0.0
	for _, atom := range e.model.Initial.PointMasses() {
		if math.Abs(atom.X-e.model.Center) <= 2e-12*(e.Domain[1]-e.Domain[0]) {
			mass += e.Mass * atom.Mass
		}
	}
	return mass
}
