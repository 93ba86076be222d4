package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
)

// roughDigits is what a number without an error estimate is good to.
const roughDigits = 3

// column is one column of a printed series.
type column[Row any] struct {
	name   string
	hidden bool // unless --full
	cell   func(Row) string
}

// printSeries prints as much of a series as is readable, and says what it left out.
func printSeries[Row any](r *request, page *table.Page, series []Row, columns []column[Row]) {
	limit := 11
	if r.Has("at") || r.Has("every") {
		limit = 51
	}
	printRows(page, series, limit, columns, seriesFile)
}

func printRows[Row any](page *table.Page, all []Row, limit int, columns []column[Row], file string) {
	var header, leftOut []string
	shown := table.Thin(page, all, limit)
	if len(shown) < len(all) {
		leftOut = append(leftOut, fmt.Sprintf("%d of %d rows", len(all)-len(shown), len(all)))
	}
	rows := make([][]string, len(shown))
	for _, c := range columns {
		if c.hidden && !page.Full {
			leftOut = append(leftOut, c.name)
			continue
		}
		header = append(header, c.name)
		for i, row := range shown {
			rows[i] = append(rows[i], c.cell(row))
		}
	}
	page.Table(header, rows)
	if leftOut != nil {
		page.Line("Not shown: %s. See --full, --json, or %s in --out.", strings.Join(leftOut, ", "), file)
	}
}

func (r *request) printSolution(page *table.Page, s fp.Settings, result *fp.Result) {
	page.Title("%s", r.describe())
	hasCondensate := slices.ContainsFunc(result.Series, func(row fp.Row) bool { return row.Condensate != 0 })
	rough := func(x float64) string { return table.Digits(x, roughDigits) }
	printSeries(r, page, result.Series, []column[fp.Row]{
		{"t", false, func(row fp.Row) string { return table.Exact(row.T) }},
		{"V", false, func(row fp.Row) string { return table.Measured(row.V, row.VError) }},
		{"condensate", !hasCondensate, func(row fp.Row) string { return table.Measured(row.Condensate, row.CondensateError) }},
		{"center", !r.Has("objective"), func(row fp.Row) string { return table.Measured(row.Center, row.CenterError) }},
		{"max", false, func(row fp.Row) string { return rough(row.Max) }},
		{"min", true, func(row fp.Row) string { return rough(row.Min) }},
		{"mass", true, func(row fp.Row) string { return table.Exact(row.Mass) }},
		{"U", true, func(row fp.Row) string { return rough(row.U) }},
		{"L2", true, func(row fp.Row) string { return rough(row.L2) }},
		{"L2_weighted", true, func(row fp.Row) string { return rough(row.L2Weighted) }},
		{"free_energy", true, func(row fp.Row) string { return rough(row.FreeEnergy) }},
	})
	var facts [][]string
	if len(result.Series) > 0 {
		facts = blowupFacts(result.Blowup, result.Series[len(result.Series)-1].T)
	}
	if r.Has("objective") {
		facts = append(facts, []string{"minimizer x*", table.Digits(result.Minimizer, 7)})
	}
	if !s.SingleRun() {
		facts = append(facts, []string{"L1 error", table.Bound(result.L1Error)})
	}
	page.Facts(append(facts, accuracyFact(s, result.Converged),
		[]string{"finest mesh", fmt.Sprintf("%d cells, %d steps", result.Cells, result.Steps)}))
	page.Line(`"%s" is infinite, undefined or too sharp for the mesh. Columns without ± have no error estimate.`, table.None)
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

func accuracyFact(s fp.Settings, met bool) []string {
	switch {
	case s.SingleRun():
		return []string{"accuracy", "unknown: a single run has no error estimates"}
	case met:
		return []string{"tolerance", table.Exact(s.Tol) + ", met"}
	}
	return []string{"tolerance", table.Exact(s.Tol) + ", NOT met"}
}
