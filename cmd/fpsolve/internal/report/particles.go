package report

import (
	"slices"
	"strconv"
	"strings"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/particle"
)

// SwarmLayout is the row of a swarm in a sweep.
var SwarmLayout = Layout{
	outline:  observedSwarmRow{},
	leading:  strings.Fields("t mass center mean V V_standard_error steps"),
	headline: []string{"V", "V_standard_error", "center"},
}

// Swarm reports the result of [particle.Simulate].
func (s Subject) Swarm(p fp.Problem, result *particle.Result) *Report {
	series := swarmSeriesOf(result)
	swarm := &Report{
		Fields:   record.Of(result).With("series", series),
		Print:    func(page *table.Page) { s.printSwarm(page, result, series) },
		Files:    []folder.File{csvFile(SeriesFile, slices.Values(series)), csvFile(DensityFile, cellsOf(result.Snapshots))},
		Warnings: result.Warnings,
	}
	if rows := len(result.Series); rows > 0 {
		swarm.Outline = record.Of(series[rows-1])
	}
	return swarm
}

func (s Subject) printSwarm(page *table.Page, result *particle.Result, series []observedSwarmRow) {
	page.Title("%s", s.describe())
	columns := []column[observedSwarmRow]{
		{"t", false, func(row observedSwarmRow) string { return table.Exact(row.T) }},
		{"V", false, func(row observedSwarmRow) string { return table.Measured(row.V, row.VError) }},
		{"center", !s.Has("objective"), func(row observedSwarmRow) string { return table.Digits(row.Center, roughDigits) }},
		{"mean", true, func(row observedSwarmRow) string { return table.Digits(row.Mean, roughDigits) }},
		{"mass", true, func(row observedSwarmRow) string { return table.Exact(row.Mass) }},
		{"steps", false, func(row observedSwarmRow) string { return strconv.Itoa(row.Steps) }},
	}
	observed := listColumns("observed", len(result.Observed), func(row observedSwarmRow) (_, _ []float64) { return row.Observed, row.Errors })
	printSeries(s, page, series, append(columns, observed...))
	s.printObservables(page, "observed")
	page.Line("%d particles, %d bins, scheme %s, seed %d.", s.Integer("particles"), s.Integer("bins"), s.Text("scheme"), s.Integer("seed"))
	page.Line("± is one standard error of sampling. It leaves out the scheme's bias, which compare measures.")
}
