package reproduce

import (
	"fmt"
	"math"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/table"
)

// The paper's Table 1.
var (
	paperAlphas     = []float64{0.25, 0.5, 1, 1.5, 2, 2.25}
	paperIterations = []float64{3000, 3000, 3000, 5120, 26940, 63583}
)

func (l *lab) assumeDecayCase() {
	l.assume("β = 1, uniform data on [−3, 3] and 201 bins, as in the paper's test before this one.")
	l.assume("The centre is fixed at the minimiser. A consensus point would come to rest a sampling error away from it, and V could not fall by the hundreds of orders that the paper shows.")
}

type decayRow struct {
	Alpha          setting `json:"alpha"`
	Beta           setting `json:"beta"`
	Blowup         float64 `json:"blowup"`
	BlowupError    float64 `json:"blowup_error"`
	EarlyV         float64 `json:"V1_particles"`
	EarlyVError    float64 `json:"V1_particles_error"`
	EarlyEquation  float64 `json:"V1_equation"`
	EarlyError     float64 `json:"V1_equation_error"`
	FinalV         rough   `json:"V15_particles"`
	EquationV      float64 `json:"V15_equation"`
	EquationVError float64 `json:"V15_equation_error"`
}

func decay(l *lab) error {
	a := choose(l, allowance{steps: 200_000}, allowance{particles: 5000, steps: 200_000})
	l.Paper = []string{
		"At first V falls faster the smaller α is, and for α > 1 like that of classical CBO.",
		"Later it falls faster than exponentially for α ≥ 1, and by almost 300 orders of magnitude nearly at once for α > 2.",
		"At T = 15 it is several orders of magnitude below that of classical CBO for every α.",
	}
	l.Columns = []string{
		"V1 and V15 are V at t = 1 and 15. By then the swarm's V rests on a few stragglers, so it has no useful error; 0 is below the range of float64.",
		"blowup is the equation's blow-up time. β = 0 is classical CBO.",
	}
	l.assumeDecayCase()
	l.assume("Mass 1. The paper gives none, but a smaller α is faster at first only if the density starts below 1, which its mass 12 does not.")
	l.assumeAllowance(a)
	swarms := figure.Panel{Title: "the paper's scheme", X: figure.TimeAxis, Y: figure.VAxis}
	equations := figure.Panel{Title: "the equation", X: figure.TimeAxis, Y: figure.VAxis}
	var rows []decayRow
	for i, alpha := range append([]float64{0}, paperAlphas...) {
		beta, look := 1.0, figure.Curve{Label: fmt.Sprint("α = ", alpha), Colour: figure.Distinct(max(i-1, 0))}
		if alpha == 0 {
			beta, look = 0, figure.Curve{Label: "classical CBO", Style: figure.Dashed}
		}
		e, err := l.evolve(run{"decay", fmt.Sprint("alpha", alpha), keys{"alpha": alpha, "beta": beta}}, a, nil)
		if err != nil {
			return err
		}
		early, final := e.at(1), e.at(e.problem.Time)
		row := decayRow{setting(alpha), setting(beta), math.NaN(), math.NaN(),
			early.V, early.VError, early.EquationV, early.EquationVError, rough(final.V), final.EquationV, final.EquationVError}
		if b := e.equation.Blowup; b != nil {
			row.Blowup, row.BlowupError = b.Time, b.Error
		}
		l.addRow(row)
		rows = append(rows, row)
		particles, equation := e.curvesOfV(look)
		swarms.Curves, equations.Curves = append(swarms.Curves, particles), append(equations.Curves, equation)
	}
	early := swarms
	early.Title, early.X.Max, early.Y.Min, early.Y.Max = "the paper's scheme, at first", 4, 1e-6, 10
	earlyEquations := early
	earlyEquations.Title, earlyEquations.Curves = "the equation, at first", equations.Curves
	swarms.Y.Min, swarms.Y.Max = 1e-300, 1e10
	l.addFigure("decay", early, earlyEquations, swarms, equations)
	l.judgeDecay(rows)
	return nil
}

func (e evolution) curvesOfV(look figure.Curve) (particles, equation figure.Curve) {
	particles, equation = look, look
	for _, row := range e.Series {
		particles.X, particles.Y = append(particles.X, row.T), append(particles.Y, max(row.V, math.SmallestNonzeroFloat64)) // so that a fall to 0 shows
	}
	for _, row := range e.equation.Series {
		equation.X, equation.Y = append(equation.X, row.T), append(equation.Y, row.V)
	}
	return particles, equation
}

func (l *lab) judgeDecay(rows []decayRow) {
	classical, mildest, steepest := rows[0], rows[1], rows[len(rows)-1]
	l.found("At t = 1 the equation's V is %.0f%% of classical CBO's for α = %v, and %.0f%% for α = %v.",
		100*mildest.EarlyEquation/classical.EarlyEquation, mildest.Alpha, 100*steepest.EarlyEquation/classical.EarlyEquation, steepest.Alpha)
	least, most, vanished := math.Inf(1), math.Inf(-1), 0
	for _, row := range rows[1:] {
		orders := math.Log10(classical.EquationV / row.EquationV)
		least, most = min(least, orders), max(most, orders)
		if row.FinalV < 1e-300 {
			vanished++
		}
	}
	l.found("At T = 15 the paper's scheme has V below 1e-300 for %d of the %d values of α.", vanished, len(rows)-1)
	l.found("The equation's V is then %.1f to %.1f orders of magnitude below classical CBO's. A fall beyond that comes from a finite swarm inside one bin.", least, most)
}

type iterationsRow struct {
	Alpha     setting `json:"alpha"`
	Paper     int     `json:"paper"`
	Mass      setting `json:"mass"`
	T         setting `json:"t"`
	Steps     int     `json:"steps"`
	Projected int     `json:"steps_to_15"`
	Ratio     float64 `json:"ratio_to_paper"`
}

func iterations(l *lab) error {
	a := choose(l, allowance{steps: 200_000}, allowance{particles: 2000, steps: 100_000})
	l.Paper = []string{fmt.Sprintf("For α = %s the scheme takes %s steps to T = 15. 3000 means that the largest step, 0.005, is never shortened.", list(paperAlphas), list(paperIterations))}
	l.Columns = []string{"steps were taken to reach t. Where t is below 15, steps_to_15 goes on at the pace of the last row. That is a lower bound, as the step shrinks until the whole swarm is in one bin."}
	l.assumeDecayCase()
	l.assume("The paper gives no mass for this table. Both the unit mass and the 12 of its other tests are run. The counts follow (mass / bin width)^α, so they hang on these two choices.")
	l.assume("The step is also cut to land on a row every 0.05, which can add one step to each.")
	l.assumeAllowance(a)
	panel := figure.Panel{X: figure.Axis{Label: "α"}, Y: figure.Axis{Label: "steps to T = 15", Log: true},
		Curves: []figure.Curve{{Label: "the paper", X: paperAlphas, Y: paperIterations, Style: figure.JoinedDots}}}
	for k, mass := range []float64{lightMass, heavyMass} {
		curve := figure.Curve{Label: fmt.Sprint("ours, mass ", mass), X: paperAlphas, Style: figure.JoinedDots, Colour: figure.Distinct(k)}
		least, most, bound := math.Inf(1), 0.0, ""
		for i, alpha := range paperAlphas {
			s, err := l.simulate(run{"decay", fmt.Sprintf("alpha%v-mass%v", alpha, mass), keys{"alpha": alpha, "mass": mass}}, a)
			if err != nil {
				return err
			}
			if !s.finished {
				bound, curve.Label = "at least ", fmt.Sprintf("ours, mass %v (lower bounds above %d)", mass, a.steps)
			}
			steps := s.projectedSteps()
			ratio := float64(steps) / paperIterations[i]
			l.addRow(iterationsRow{setting(alpha), int(paperIterations[i]), setting(mass), setting(s.last().T), s.last().Steps, steps, ratio})
			curve.Y, least, most = append(curve.Y, float64(steps)), min(least, ratio), max(most, ratio)
		}
		l.found("With mass %v the counts are %s to %s%s times the paper's.", mass, table.Digits(least, 3), bound, table.Digits(most, 3))
		panel.Curves = append(panel.Curves, curve)
	}
	l.addFigure("iterations", panel)
	return nil
}

// projectedSteps extends a run that was given up to the final time, at its last pace.
func (s swarm) projectedSteps() int {
	last, before := s.last(), s.Series[max(0, len(s.Series)-2)]
	if s.finished || last == before {
		return last.Steps
	}
	return last.Steps + int(math.Round((s.problem.Time-last.T)*float64(last.Steps-before.Steps)/(last.T-before.T)))
}
