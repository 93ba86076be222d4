package fp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/model"
)

// prepared is a problem made ready for the solver.
type prepared struct {
	problem  Problem
	analysis *analysis.Analysis
	epoch    *analysis.Epoch // the first
	model    *model.Model    // that epoch's
	warnings []string
}

func prepare(p Problem, initial *grid.Measure, s Settings, coupled bool, seen feature.Map) (*prepared, error) {
	minimizer, unique, err := p.FindMinimizer()
	if err != nil {
		return nil, err
	}
	e, m := &prepared{problem: p}, p.model(initial, minimizer)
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
	if volume := m.Domain.Volume(); !(1e-200 < volume && volume < 1e280) {
		return nil, &InputError{Name: "domain", Value: p.Domain[1], Want: "gives a volume beyond the range of a float64; change the unit of length"}
	}
	e.analysis, err = analysis.Analyze(m, analysis.Options{
		Reduce:  !s.SingleRun(), // whose cells are the caller's
		Coupled: coupled, Tol: s.Tol, FirstSample: s.Times[1], Seen: seen,
		LeastPoint: func() (float64, error) { return p.leastPoint(minimizer) },
	})
	if err != nil {
		return nil, err
	}
	e.epoch = e.analysis.Epochs[0]
	e.model = e.epoch.Model
	e.warnOfUnresolved(s)
	return e, nil
}

// warnOfUnresolved names a feature of the coefficients that the caller's own cells or steps pass over.
func (e *prepared) warnOfUnresolved(s Settings) {
	if s.Mesh == Uniform {
		width := e.model.Domain.Length() / float64(cmp.Or(s.Cells, defaultCells))
		if narrow := e.epoch.Features.X.Narrow(width / 2).Scales; len(narrow) > 0 {
			e.warn("the cells are too wide for a feature of the coefficients near x = %.4g, so the result may be far off; a graded mesh resolves it", narrow[0].From)
		}
	}
	if narrow := e.epoch.Features.T.Narrow(s.Dt / 2).Scales; len(narrow) > 0 {
		e.warn("dt is too long for a feature of the coefficients near t = %.4g, so the result may be far off; without dt the steps resolve it", narrow[0].From)
	}
}

// model returns the problem in the solver's terms.
func (p Problem) model(initial *grid.Measure, minimizer float64) *model.Model {
	m := &model.Model{
		Lambda: p.Lambda, Diffusion: p.Sigma2 / 2, Alpha: p.Alpha, Beta: p.Beta, Coefficients: p.CoefficientsAt, Varies: p.Varies(),
		Convention: p.Noise.convention(), HasFreeEnergy: p.hasFreeEnergy(), Structure: p.Structure, Breaks: p.Breaks, Stops: p.Stops,
		Domain: model.Domain{
			Left: p.Domain[0], Right: p.Domain[1], Radial: p.Radial,
			Absorbing: [2]bool{p.Walls[0] == Absorb, p.Walls[1] == Absorb}, Periodic: p.Walls[0] == Periodic,
		},
		Mass: p.Mass, Initial: model.NewInitial(initial), Final: p.Time,
		Objective: p.Objective, Gamma: p.Gamma, FixedCenter: p.Center, Minimizer: minimizer,
	}
	if p.Objective != nil && p.Varying.Gamma != nil {
		m.GammaAt, m.Varies = p.GammaAt, true
	}
	if !p.centerIsSink() {
		m.Drift = p.DriftAt
	}
	if p.Interaction != nil {
		m.Interaction, m.KernelKnown = p.InteractionAt, interaction.Known{Structure: p.Structure, Breaks: p.Breaks, Focus: m.Initial.Bulk()}
	}
	if p.Confined() && p.Lambda == 0 { // there is no drift for the density to speed up
		m.Beta = 0
	}
	switch { // with another drift, the solver may measure from another point than the centre
	case p.Kind() == KQ && (p.Eta == 0 || m.Drift == nil):
		m.Powers = &model.Powers{Eta: p.Eta, Kappa: 2 * p.Eta * p.Alpha}
	case p.Kind() == CBO && m.Drift == nil:
		m.Powers = &model.Powers{Eta: 1}
	case p.Kind() == KQ && p.Objective == nil:
		m.Breaks = append(slices.Clip(m.Breaks), p.Center)
	}
	m.Domain.Unit = m.Unit()
	return m
}

// leastPoint returns the objective's, given x*. The caller's x* may be another point.
func (p Problem) leastPoint(minimizer float64) (float64, error) {
	if p.Minimizer == nil {
		return minimizer, nil
	}
	p.Minimizer = nil
	least, _, err := p.FindMinimizer()
	return least, err
}

func (n Noise) convention() float64 {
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
