package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/compare"
)

func (s Subject) printComparison(page *table.Page, result *compare.Result, study Study) {
	s.printHeading(page, "")
	if len(result.Checks) == 0 {
		page.Line("The comparison did not get as far as its checks.")
		return
	}
	paint := func(v compare.Verdict) string {
		styles := map[compare.Verdict]string{compare.Agree: table.Green, compare.Inconclusive: table.Yellow, compare.Disagree: table.Red}
		return table.Paint(page.Colour, styles[v], string(v))
	}
	small := func(x float64) string { return table.Digits(x, 2) }
	unsettled := slices.ContainsFunc(result.Checks, func(c compare.Check) bool { return c.ParticlesNeeded > 0 })
	// No check is left out: the one that decides the verdict could be among them.
	printRows(page, result.Checks, len(result.Checks), []column[compare.Check]{
		{"check", false, func(c compare.Check) string { return string(c.Name) }},
		{"t", false, func(c compare.Check) string { return table.Exact(c.T) }},
		{"equation", false, func(c compare.Check) string { return table.Supported(c.PDE, c.SolverError, 5) }},
		{"particles", false, func(c compare.Check) string { return table.Measured(c.Particles, c.StandardError) }},
		{"difference", false, func(c compare.Check) string { return small(math.Abs(c.Particles - c.PDE)) }},
		{"allowed", false, func(c compare.Check) string { return small(c.Allowed) }},
		{"sampling", true, func(c compare.Check) string { return small(c.Sampling) }},
		{"solver_error", true, func(c compare.Check) string { return small(c.SolverError) }},
		{"tolerance", true, func(c compare.Check) string { return small(c.Tolerance) }},
		{"verdict", false, func(c compare.Check) string {
			if hasNoPower(c) {
				return table.Paint(page.Colour, table.Yellow, "no power")
			}
			return paint(c.Verdict)
		}},
		{"particles_needed", !unsettled, func(c compare.Check) string { return table.Exact(c.ParticlesNeeded) }},
	}, ChecksFile)
	page.Line("± is one standard error over %d runs of %d particles.%s", s.Integer("runs"), s.Integer("particles"), describeBalls(result))
	if slices.ContainsFunc(result.Checks, hasNoPower) {
		page.Line("A check with no power agrees, but allows as much as it measures.")
	}
	s.printObservables(page, "observed_")
	if b := result.Blowup; b != nil && result.PDE.Blowup != nil {
		ball := table.Digits(b.Radius, roughDigits)
		if len(result.Sinks) > 0 {
			ball += " of x = " + place(b.X, b.Radius)
		}
		page.Line("blowup_time is when the mass within %s first reaches %s. The equation itself blows up at %s.",
			ball, table.Digits(b.Mass, roughDigits), table.Measured(b.Limit, result.PDE.Blowup.Error))
	}
	if study.Refinement != nil {
		printRefinement(page, study.Refinement)
		printParticleBlowup(page, study.Blowup, result.PDE.Blowup)
	}
	page.Line("Verdict: %s (%s).", paint(result.Verdict), VerdictInWords(result))
}

func hasNoPower(c compare.Check) bool { return c.Powerless && c.Verdict == compare.Agree }

// describeBalls says where the masses near the centre or the sinks were taken, if they were.
func describeBalls(result *compare.Result) string {
	radius := table.Digits(result.Radius, roughDigits)
	if slices.ContainsFunc(result.Checks, func(c compare.Check) bool { return c.Name == compare.CentralMass }) {
		return " central_mass is the mass within " + radius + " of the centre."
	}
	words := ""
	for k, x := range result.Sinks {
		words += fmt.Sprintf("\n%s is the mass within %s of x = %s.", compare.SinkMass(k), radius, place(x, result.Radius))
	}
	return words
}

// place writes a sink's position to a thousandth of its ball, which leaves out the rounding of a sink at 0.
func place(x, radius float64) string {
	decimals := max(0, 3-int(math.Floor(math.Log10(radius))))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64)
	return table.Exact(rounded + 0) // the sum turns −0 into 0
}

// VerdictInWords says how many checks decided the verdict.
func VerdictInWords(result *compare.Result) string {
	count, powerless, settled, needed := 0, 0, 0, 0.0
	for _, c := range result.Checks {
		if c.Verdict == result.Verdict {
			count++
		}
		if hasNoPower(c) {
			powerless++
		}
		if c.ParticlesNeeded > 0 {
			settled++
			needed = max(needed, c.ParticlesNeeded)
		}
	}
	words := fmt.Sprintf("%d of %d checks %s", count, len(result.Checks), result.Verdict)
	if result.Verdict == compare.Agree && powerless > 0 {
		words += fmt.Sprintf(", %d of them with no power", powerless)
	}
	if result.Verdict != compare.Inconclusive {
		return words
	}
	words = fmt.Sprintf("%d of %d checks are inconclusive", count, len(result.Checks))
	switch {
	case settled == 0:
	case settled == count:
		words += fmt.Sprintf("; --particles %.0f would settle that", needed)
	default:
		words += fmt.Sprintf("; --particles %.0f would settle %d of them", needed, settled)
	}
	return words
}
