package reproduce

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
)

// nearCentre is the radius of the paper's three central bins.
const nearCentre = 1.5 * 6 / 201

const nearColumn = "near is the share of the mass within three bins (|x − c| < 0.045). The particles' numbers have their standard errors."

// evolution is the paper's scheme and the equation on one problem.
type evolution struct {
	swarm
	equation *fp.Result
}

// evolve may change keys for the equation alone.
func (l *lab) evolve(r run, a allowance, forEquation keys) (e evolution, err error) {
	if e.equation, err = l.solve(r.with("", forEquation), nearCentre); err != nil {
		return e, err
	}
	e.swarm, err = l.simulate(r, a, nearCentre)
	return e, err
}

// moment is both sides of an evolution at one time.
type moment struct {
	T                 setting `json:"t"`
	V                 float64 `json:"V_particles"`
	VError            float64 `json:"V_particles_error"`
	EquationV         float64 `json:"V_equation"`
	EquationVError    float64 `json:"V_equation_error"`
	Near              float64 `json:"near_particles"`
	NearError         float64 `json:"near_particles_error"`
	EquationNear      float64 `json:"near_equation"`
	EquationNearError float64 `json:"near_equation_error"`
}

func (e evolution) at(t float64) moment {
	i, mass, none := equationRowAt(e.equation, t), e.problem.Mass, math.NaN()
	row, ball := e.equation.Series[i], e.equation.Balls[0]
	m := moment{setting(t), none, none, row.V, row.VError, none, none, ball.Mass[i] / mass, ball.Error[i] / mass}
	if j := e.rowAt(t); j >= 0 {
		m.V, m.VError, m.Near, m.NearError = e.Series[j].V, e.Series[j].VError, e.Balls[0].Mass[j]/mass, e.Balls[0].Error[j]/mass
	}
	return m
}

// panels draws the histogram and the equation's density at each time, all on the same axes.
func (e evolution) panels(title string, times ...float64) (panels []figure.Panel) {
	var all []figure.Profile
	for _, t := range times {
		var profiles []figure.Profile
		at := func(s fp.Snapshot) bool { return s.T == t }
		if i := slices.IndexFunc(e.Snapshots, at); i >= 0 {
			profiles = append(profiles, figure.Profile{Snapshot: e.Snapshots[i], Label: "the paper's scheme", Colour: figure.Distinct(0), Style: figure.Stairs})
		}
		if i := slices.IndexFunc(e.equation.Snapshots, at); i >= 0 {
			solved := figure.Profile{Snapshot: e.equation.Snapshots[i], Label: "the equation"}
			if solved.Condensate > 0 {
				solved.Points = []figure.PointMass{{X: solved.Center, Mass: solved.Condensate}}
			}
			profiles = append(profiles, solved)
		}
		panel := figure.DensityPanel(profiles)
		panel.Title = fmt.Sprint(title, ", t = ", t)
		panels, all = append(panels, panel), append(all, profiles...)
	}
	shared := figure.DensityPanel(all)
	for i := range panels {
		panels[i].X, panels[i].Y = shared.X, shared.Y
	}
	return panels
}

func blowup(l *lab) error {
	const claimed = 0.2
	a := choose(l, allowance{steps: 200_000}, allowance{particles: 10_000, steps: 20_000})
	l.Paper = []string{"Minimising x² with α = 2.25 and the supercritical mass 12, the solution blows up before t = 0.2 for both η = 0 and η = 1/8, " +
		"while V is still large. Going on much further would take very many steps."}
	l.Columns = []string{nearColumn}
	l.assume("β = 1, uniform initial data, and steps of at most 0.005. K = H^(2α), as in the paper's equation.")
	l.assume("Blow-up is the first appearance of a condensate in the equation. A histogram cannot tell that from a narrow peak.")
	l.assumeAllowance(a)
	var panels []figure.Panel
	for _, eta := range []float64{0, 0.125} {
		e, err := l.evolve(run{"blowup", fmt.Sprint("eta", eta), keys{"eta": eta}}, a, nil)
		if err != nil {
			return err
		}
		for _, s := range e.equation.Snapshots[1:] {
			l.addRow(struct {
				Eta setting `json:"eta"`
				moment
			}{setting(eta), e.at(s.T)})
		}
		closed, _ := e.problem.Steady()
		if b := e.equation.Blowup; b != nil {
			l.found("η = %v: the equation blows up at t = %s.", eta, table.Measured(b.Time, b.Error))
		} else {
			l.found("η = %v: the equation has not blown up by t = %v; that needs α > %.4g.", eta, e.problem.Time, closed.CriticalAlpha())
		}
		l.found("η = %v: at t = %v the three central bins hold %.0f%% of the equation's mass. The paper's scheme takes %d steps to t = %v.",
			eta, claimed, 100*e.at(claimed).EquationNear, e.last().Steps, e.last().T)
		early := e.at(0.05)
		l.found("η = %v: at t = %v, before any blow-up, that scheme's V is %.0f%% of the equation's.", eta, early.T, 100*early.V/early.EquationV)
		panels = append(panels, e.panels(fmt.Sprint("η = ", eta), 0.05, 0.1, claimed)...)
	}
	l.addFigure("blowup", panels...).ThreeAcross = true
	return nil
}

func profiles(l *lab) error {
	a := choose(l, allowance{steps: 10_000}, allowance{particles: 20_000, steps: 10_000})
	l.Paper = []string{"Minimising x² with mass 12, α = 0.25 and β = 1 concentrate the mass much faster than classical CBO. It calls that mass supercritical."}
	l.Columns = []string{nearColumn}
	l.assume("Uniform initial data, 201 bins, γ = 50 as in the test before, and the times shown.")
	l.assume("The equation is solved with its centre fixed at 0, where symmetry holds its consensus point. That of the particles moves.")
	l.assumeAllowance(a)
	var panels []figure.Panel
	var finals []moment
	for i, beta := range []float64{0, 1} {
		e, err := l.evolve(run{"profiles", fmt.Sprint("beta", beta), keys{"beta": beta}}, a, keys{"objective": nil, "gamma": nil})
		if err != nil {
			return err
		}
		for _, s := range e.equation.Snapshots[1:] {
			l.addRow(struct {
				Beta setting `json:"beta"`
				moment
			}{setting(beta), e.at(s.T)})
		}
		finals = append(finals, e.at(e.problem.Time))
		panels = append(panels, e.panels([]string{"classical CBO", "α = 0.25"}[i], 0.5, 1, 2)...)
	}
	l.addFigure("profiles", panels...).ThreeAcross = true
	classical, superlinear := finals[0], finals[1]
	l.found("At t = %v, classical CBO has %.0f times the V of α = 0.25 in the equation, and %.0f times in the paper's scheme.",
		classical.T, classical.EquationV/superlinear.EquationV, classical.V/superlinear.V)
	l.found("The three central bins then hold %.0f%% of the equation's mass, against %.0f%% for classical CBO.", 100*superlinear.EquationNear, 100*classical.EquationNear)
	l.found("No mass is supercritical here: this model has no critical mass, and with β > 0 it blows up for any.")
	return nil
}
