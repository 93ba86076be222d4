package report

import (
	"fmt"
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
	outline:  meanSwarmRow{},
	leading:  strings.Fields("t mass center mean V V_standard_error steps"),
	headline: []string{"V", "V_standard_error", "center"},
}

// Swarm reports the result of [particle.Simulate].
func (s Subject) Swarm(p fp.Problem, result *particle.Result) *Report {
	series := meanSwarmSeriesOf(result)
	swarm := &Report{
		Fields:   record.Of(result).With("series", series),
		Print:    func(page *table.Page) { s.printSwarm(page, p.Walls, result, series) },
		Files:    []folder.File{csvFile(SeriesFile, slices.Values(series)), csvFile(DensityFile, cellsOf(result.Snapshots))},
		Warnings: result.Warnings,
	}
	if rows := len(result.Series); rows > 0 {
		swarm.Outline = record.Of(series[rows-1])
	}
	return swarm
}

func (s Subject) printSwarm(page *table.Page, walls [2]fp.Wall, result *particle.Result, series []meanSwarmRow) {
	s.printHeading(page, "")
	left, right := walls[0] == fp.Absorb, walls[1] == fp.Absorb
	columns := []column[meanSwarmRow]{
		{"t", false, func(row meanSwarmRow) string { return table.Exact(row.T) }},
		{"V", false, func(row meanSwarmRow) string { return table.Measured(row.V, row.VError) }},
		{"center", !s.Has("objective"), func(row meanSwarmRow) string { return withAnyError(row.Center, row.CenterError) }},
		{"mean", true, func(row meanSwarmRow) string { return withAnyError(row.Mean, row.MeanError) }},
		{"mass", true, func(row meanSwarmRow) string { return table.Exact(row.Mass) }},
		{"absorbed_left", !left, func(row meanSwarmRow) string { return table.Measured(row.AbsorbedLeft, row.AbsorbedLeftError) }},
		{"absorbed_right", !right, func(row meanSwarmRow) string { return table.Measured(row.AbsorbedRight, row.AbsorbedRightError) }},
		{"outflow_left", !left, func(row meanSwarmRow) string { return table.Measured(row.OutflowLeft, row.OutflowLeftError) }},
		{"outflow_right", !right, func(row meanSwarmRow) string { return table.Measured(row.OutflowRight, row.OutflowRightError) }},
		{"steps", false, func(row meanSwarmRow) string { return strconv.Itoa(row.Steps) }},
	}
	observed := listColumns("observed", len(result.Observed), func(row meanSwarmRow) (_, _ []float64) { return row.Observed, row.Errors })
	printSeries(s, page, series, append(columns, observed...))
	s.printObservables(page, "observed")
	if left || right {
		page.Line("An outflow is the mean over about the last 2%% of the time so far.")
	}
	page.Line("%d particles, %d bins, scheme %s, seed %d.", s.Integer("particles"), s.Integer("bins"), s.Text("scheme"), s.Integer("seed"))
	source := "of sampling"
	if runs := len(result.Runs); runs > 0 {
		source = fmt.Sprintf("of the mean over %d runs, from their scatter", runs)
	}
	page.Line("± is one standard error %s. It leaves out the scheme's bias, which compare measures.", source)
}

func withAnyError(value, standardError float64) string {
	if standardError > 0 {
		return table.Measured(value, standardError)
	}
	return table.Digits(value, roughDigits)
}
