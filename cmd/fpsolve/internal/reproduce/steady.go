package reproduce

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/particle"
	"fpsolve/steady"
)

// The masses that stand for the paper's "subcritical" and "supercritical".
const (
	lightMass = 1.0
	heavyMass = 12.0
)

// regime is one panel of the paper's figures of steady states.
type regime struct{ eta, alpha, mass float64 }

func (r regime) run() run {
	return run{"steady", fmt.Sprintf("eta%v-alpha%v-mass%v", r.eta, r.alpha, r.mass), keys{"eta": r.eta, "alpha": r.alpha, "mass": r.mass}}
}

func (r regime) String() string {
	return fmt.Sprintf("η = %v, α = %v, ρ = %v", r.eta, r.alpha, r.mass)
}

// withScheme leaves the stable scheme to choose its own step.
func withScheme(r run, scheme particle.Scheme) run {
	if scheme == particle.Stable {
		return r.with("-stable", keys{"scheme": "stable", "dt": nil})
	}
	return r.with("-paper", nil)
}

var schemes = []particle.Scheme{particle.Paper, particle.Stable}

func (l *lab) assumeSteadyCase() {
	l.assume("The paper gives no masses for these figures. Here subcritical is %v, and supercritical is the %v of its later tests.", lightMass, heavyMass)
	l.assume("β = 1, uniform data on [−3, 3], steps of at most 0.005 in the paper's scheme, and the state at t = 6 as the steady one.")
	l.assume("The stable scheme is not the paper's. It runs beside it, with bins that follow the swarm, for up to %d steps.", stableSteps)
	l.assume("The closed form has λ/σ² in its exponent and K = H^(2α), as the paper's equation requires; its text has 2λ/σ² and K = H^α.")
}

// settled is a particle run beside the closed form that it should tend to.
type settled struct {
	swarm
	closed steady.Problem
	state  *steady.State
}

func (l *lab) settle(r run, a allowance) (settled, error) {
	s, err := l.simulate(r, a)
	if err != nil {
		return settled{}, err
	}
	closed, _ := s.problem.Steady()
	state, err := steady.Solve(closed)
	return settled{s, closed, state}, err
}

func (s settled) histogram() fp.Snapshot { return s.Snapshots[len(s.Snapshots)-1] }

// distance returns the Wasserstein-1 distance of the last histogram from the closed form, over √(V/ρ) of that.
// It is NaN for a run that was given up.
func (s settled) distance() float64 {
	if !s.finished {
		return math.NaN()
	}
	const pieces = 4000 // even, so that the condensate lies on an edge
	h, left := s.histogram(), s.closed.Domain[0]
	width := (s.closed.Domain[1] - left) / pieces
	var sum, exact, whole float64
	bin, before := 0, left
	for i := range pieces {
		x := left + (float64(i)+0.5)*width
		exact, before = exact+s.state.MassBetween(before, x), x
		for ; bin < len(h.F)-1 && h.Edges[bin+1] <= x; bin++ {
			whole += h.F[bin] * (h.Edges[bin+1] - h.Edges[bin])
		}
		gap := whole + h.F[bin]*max(0, min(x, h.Edges[bin+1])-h.Edges[bin]) - exact
		if x > s.closed.Center {
			gap -= s.state.Condensate
		}
		sum += math.Abs(gap) * width
	}
	return sum / math.Sqrt(s.closed.Mass*s.state.V)
}

type steadyRow struct {
	Eta            setting         `json:"eta"`
	Alpha          setting         `json:"alpha"`
	Mass           setting         `json:"mass"`
	CriticalMass   float64         `json:"critical_mass"`
	SteadyV        float64         `json:"V_steady"`
	Scheme         particle.Scheme `json:"scheme"`
	T              setting         `json:"t"`
	Steps          int             `json:"steps"`
	V              float64         `json:"V"`
	VError         float64         `json:"V_error"`
	EquationV      float64         `json:"V_equation"`
	EquationVError float64         `json:"V_equation_error"`
	Distance       float64         `json:"distance"`
}

const distanceColumn = "distance is the Wasserstein-1 distance from the closed form, its condensate included, over its width √(V/ρ)."

func steadyStates(l *lab) error {
	a := choose(l, allowance{steps: 100_000}, allowance{particles: 10_000, steps: 10_000})
	l.Paper = []string{"With 100000 particles the long-time histogram agrees with the closed-form steady state, for α = 0.25 and 2.25 " +
		"with a subcritical mass and for α = 2.25 with a supercritical one, each for η = 0 and 1/8."}
	l.Columns = []string{"t is the time that a run reached. V has its standard error, and V_equation is the solver's at the same time.", distanceColumn}
	l.assumeSteadyCase()
	l.assume("201 bins, as in the paper's later tests.")
	l.assumeAllowance(a)
	var rows []steadyRow
	var panels []figure.Panel
	for _, r := range []regime{
		{0, 0.25, lightMass}, {0.125, 0.25, lightMass}, {0, 2.25, lightMass}, {0.125, 2.25, lightMass}, {0, 2.25, heavyMass}, {0.125, 2.25, heavyMass},
	} {
		more, panel, err := l.steadyRegime(r, a)
		if err != nil {
			return err
		}
		rows, panels = append(rows, more...), append(panels, panel)
	}
	l.addFigure("steady", panels...)
	l.judgeSteadyStates(rows)
	return nil
}

func (l *lab) steadyRegime(r regime, a allowance) (rows []steadyRow, panel figure.Panel, err error) {
	equation, err := l.solve(r.run())
	if err != nil {
		return nil, panel, err
	}
	var profiles []figure.Profile
	var s settled
	for i, scheme := range schemes {
		if s, err = l.settle(withScheme(r.run(), scheme), a); err != nil {
			return nil, panel, err
		}
		last := s.last()
		solved := equation.Series[equationRowAt(equation, last.T)]
		row := steadyRow{setting(r.eta), setting(r.alpha), setting(r.mass), s.state.CriticalMass, s.state.V,
			scheme, setting(last.T), last.Steps, last.V, last.VError, solved.V, solved.VError, s.distance()}
		l.addRow(row)
		rows = append(rows, row)
		if s.finished {
			profiles = append(profiles, figure.Profile{Snapshot: s.histogram(), Label: string(scheme) + " scheme", Colour: figure.Distinct(i), Style: figure.Dots})
		}
	}
	slices.Reverse(profiles) // the paper's fewer dots on top
	panel = figure.DensityPanel(append(profiles, figure.SteadyProfile(s.closed, s.state)))
	panel.Title = r.String()
	return rows, panel, nil
}

func (l *lab) judgeSteadyStates(rows []steadyRow) {
	for _, scheme := range schemes {
		finished, all, worst := 0, 0, 0.0
		for _, row := range rows {
			if row.Scheme != scheme {
				continue
			}
			if all++; !math.IsNaN(row.Distance) {
				finished, worst = finished+1, max(worst, row.Distance)
			}
		}
		l.found("The %s scheme reaches the final time in %d of %d cases, at a distance of at most %s.", scheme, finished, all, table.Digits(worst, 2))
	}
	for _, row := range rows {
		where := regime{float64(row.Eta), float64(row.Alpha), float64(row.Mass)}
		if math.IsNaN(row.Distance) {
			l.found("For %v the %s scheme gets only to t = %v, where its V is %.0f%% of the equation's.", where, row.Scheme, row.T, 100*row.V/row.EquationV)
		}
		if row.Scheme == particle.Stable && row.Mass == heavyMass && math.IsInf(row.CriticalMass, 1) {
			l.found("%v is not supercritical: there is a critical mass only for α > %.4g.", where, steady.Problem{Eta: where.eta}.CriticalAlpha())
		}
	}
}
