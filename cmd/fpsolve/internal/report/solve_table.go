package report

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

// roughDigits is what a number without an error estimate is good to.
const roughDigits = 3

func (s Subject) printSolution(page *table.Page, p fp.Problem, settings fp.Settings, result *fp.Result, series []solvedRow) {
	s.printHeading(page, "")
	hasCondensate := slices.ContainsFunc(result.Series, func(row fp.Row) bool { return row.Condensate != 0 })
	rough := func(x float64) string { return table.Digits(x, roughDigits) }
	columns := []column[solvedRow]{
		{"t", false, func(row solvedRow) string { return table.Exact(row.T) }},
		{"V", false, func(row solvedRow) string { return table.Measured(row.V, row.VError) }},
		{"condensate", !hasCondensate, func(row solvedRow) string { return table.Measured(row.Condensate, row.CondensateError) }},
	}
	columns = append(slices.Concat(columns, sinkColumns(result.Sinks), wallColumns(p.Walls)), []column[solvedRow]{
		{"center", !s.Has("objective"), func(row solvedRow) string { return table.Measured(row.Center, row.CenterError) }},
		{"max", false, func(row solvedRow) string { return extreme(row.Max, row.MaxError) }},
		{"min", true, func(row solvedRow) string { return extreme(row.Min, row.MinError) }},
		{"mass", true, massInside},
		{"U", true, func(row solvedRow) string { return rough(row.U) }},
		{"L2", true, func(row solvedRow) string { return rough(row.L2) }},
		{"L2_weighted", true, func(row solvedRow) string { return rough(row.L2Weighted) }},
		{"free_energy", true, func(row solvedRow) string { return rough(row.FreeEnergy) }},
	}...)
	observed := listColumns("observed", len(result.Observed), func(row solvedRow) (_, _ []float64) { return row.Observed, row.Errors })
	if !page.Full {
		series = withRoundedStart(series, settings.Tol)
	}
	printSeries(s, page, series, append(columns, observed...))
	s.printObservables(page, "observed")
	if slices.Contains(p.Walls[:], fp.Absorb) {
		page.Line("absorbed is the mass that has left through a wall, and outflow its rate: the first-passage density.")
	}
	printProfiles(page, result.Profiles)
	var facts [][]string
	if len(result.Series) > 0 && (result.Blowup != nil || !s.isPlainLinear()) {
		facts = blowupFacts(result.Blowup, result.Series[len(result.Series)-1].T)
	}
	if len(result.Sinks) == 1 && holdsMass(result.Sinks[0]) {
		facts = append(facts, []string{"condensate at", placeOf(result.Sinks[0].X)})
	}
	if s.Has("objective") {
		facts = append(facts, []string{"minimizer x*", table.Digits(result.Minimizer, 7)})
	}
	if !settings.SingleRun() {
		facts = append(facts, []string{"L1 error", table.Bound(result.L1Error) + s.shareOfMass(result.L1Error)})
	}
	page.Facts(append(facts, accuracyFact(settings, result.Converged),
		[]string{"finest mesh", fmt.Sprintf("%d cells, %d steps", result.Cells, result.Steps)}))
	printLump(page, "The solution", result.Lump)
	page.Line(`"%s" is infinite, undefined or too sharp for the mesh. Columns without ± have no error estimate.`, table.None)
}

// withRoundedStart gives the first row, which is exact to rounding, no more digits than the second. Its errors are then those of
// the rounded numbers.
func withRoundedStart(series []solvedRow, tol float64) []solvedRow {
	if len(series) < 2 {
		return series
	}
	series = slices.Clone(series)
	first, second := &series[0], series[1]
	first.VError, first.Errors = startError(first.V, first.VError, second.VError/second.V, tol), slices.Clone(first.Errors)
	for k, err := range first.Errors {
		first.Errors[k] = startError(first.Observed[k], err, second.Errors[k]/math.Abs(second.Observed[k]), tol)
	}
	return series
}

// startError is that of a value in the first row, once it is rounded to the next row's relative error.
func startError(x, err, relative, tol float64) float64 {
	if err > 0 && relative > 0 {
		return max(err, math.Abs(x)*min(relative, tol))
	}
	return err
}

// wallColumns has two columns for each wall that absorbs.
func wallColumns(walls [2]fp.Wall) (columns []column[solvedRow]) {
	if walls[0] == fp.Absorb {
		columns = append(columns,
			column[solvedRow]{"absorbed_left", false, func(row solvedRow) string { return table.Measured(row.AbsorbedLeft, row.AbsorbedLeftError) }},
			column[solvedRow]{"outflow_left", false, func(row solvedRow) string { return table.Measured(row.OutflowLeft, row.OutflowLeftError) }})
	}
	if walls[1] == fp.Absorb {
		columns = append(columns,
			column[solvedRow]{"absorbed_right", false, func(row solvedRow) string { return table.Measured(row.AbsorbedRight, row.AbsorbedRightError) }},
			column[solvedRow]{"outflow_right", false, func(row solvedRow) string { return table.Measured(row.OutflowRight, row.OutflowRightError) }})
	}
	return columns
}

// massInside is exact until some is absorbed, and then shares the error of that.
func massInside(row solvedRow) string {
	if row.AbsorbedLeft+row.AbsorbedRight == 0 {
		return table.Exact(row.Mass)
	}
	return table.Measured(row.Mass, row.AbsorbedLeftError+row.AbsorbedRightError)
}

// extreme writes the least or the greatest density, which is rough unless it has an error.
func extreme(f, err float64) string {
	if err > 0 && check.IsFinite(err) {
		return table.Measured(f, err)
	}
	return table.Digits(f, roughDigits)
}

// shareOfMass gives an error on the scale that --tol has, where that is another number.
func (s Subject) shareOfMass(err float64) string {
	if mass := s.Number("mass"); mass != 1 && check.IsFinite(err) {
		return ", or " + table.Bound(err/mass) + " of ρ"
	}
	return ""
}

func blowupFacts(b *fp.Blowup, reached float64) [][]string {
	if b == nil {
		return [][]string{{"blow-up", "none up to t = " + table.Exact(reached)}}
	}
	facts := [][]string{{"blow-up time", table.Measured(b.Time, b.Error)}}
	for _, theory := range []struct {
		name  string
		value float64
	}{{"  exact", b.Exact}, {"  lower bound", b.LowerBound}, {"  upper bound", b.UpperBound}} {
		if !math.IsNaN(theory.value) && !math.IsInf(theory.value, 0) {
			facts = append(facts, []string{theory.name, table.Digits(theory.value, 6)})
		}
	}
	return facts
}

func accuracyFact(settings fp.Settings, met bool) []string {
	switch {
	case settings.SingleRun():
		return []string{"accuracy", "unknown: a single run has no error estimates"}
	case met:
		return []string{"tolerance", table.Exact(settings.Tol) + ", met"}
	}
	return []string{"tolerance", table.Exact(settings.Tol) + ", NOT met"}
}
