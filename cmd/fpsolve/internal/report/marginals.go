package report

import (
	"fmt"
	"slices"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/fp/marginal"
)

// Marginals reports the result of [marginal.Solve].
func (s Subject) Marginals(settings fp.Settings, result *marginal.Result) *Report {
	return &Report{
		Fields:   record.Of(result).With("converged", converged(settings, result.Converged)),
		Print:    func(page *table.Page) { s.printMarginals(page, settings, result) },
		Files:    []folder.File{csvFile(SeriesFile, slices.Values(result.Series)), csvFile(DensityFile, marginalCells(result))},
		Warnings: result.Warnings,
	}
}

// shownCoordinates is how many coordinates fit across a terminal.
const shownCoordinates = 2

func (s Subject) printMarginals(page *table.Page, settings fp.Settings, result *marginal.Result) {
	s.printHeading(page, "")
	shown := s.Integer("dim")
	if !page.Full {
		shown = min(shown, shownCoordinates)
	}
	columns := []column[marginal.Row]{{"t", false, func(row marginal.Row) string { return table.Exact(row.T) }}}
	for j := range shown {
		hasCondensate := slices.ContainsFunc(result.Series, func(row marginal.Row) bool { return row.Condensate[j] != 0 })
		columns = append(columns, []column[marginal.Row]{
			{fmt.Sprint("center", j+1), false, func(row marginal.Row) string { return table.Measured(row.Center[j], row.CenterError[j]) }},
			{fmt.Sprint("V", j+1), false, func(row marginal.Row) string { return table.Measured(row.V[j], row.VError[j]) }},
			{fmt.Sprint("condensate", j+1), !hasCondensate, func(row marginal.Row) string { return table.Measured(row.Condensate[j], row.CondensateError[j]) }},
		}...)
	}
	series := slices.Clone(result.Series)
	if len(series) > 1 && !page.Full {
		first, second := &series[0], series[1]
		first.VError = slices.Clone(first.VError)
		for j, err := range first.VError {
			first.VError[j] = startError(first.V[j], err, second.VError[j]/second.V[j], settings.Tol)
		}
	}
	printSeries(s, page, series, columns)
	if dim := s.Integer("dim"); shown < dim {
		page.Line("Only the first %d of %d coordinates are shown.", shown, dim)
	}
	var facts [][]string
	for j, b := range result.Blowup[:min(shown, len(result.Blowup))] {
		when := "none"
		if b != nil {
			when = table.Measured(b.Time, b.Error)
		}
		facts = append(facts, []string{fmt.Sprint("blow-up of x", j+1), when})
	}
	coupling := string(result.Method)
	if result.Method == marginal.QuasiMonteCarlo {
		coupling += fmt.Sprintf(", %d samples, relative error %s", result.Samples, table.Bound(result.SamplingError))
	}
	page.Facts(append(facts,
		[]string{"minimizer x*", listOf(result.Minimizer[:min(shown, len(result.Minimizer))])},
		[]string{"coupling", coupling},
		accuracyFact(settings, result.Converged)))
	for j, lump := range result.Lump[:min(shown, len(result.Lump))] {
		printLump(page, fmt.Sprint("x", j+1), lump)
	}
}
