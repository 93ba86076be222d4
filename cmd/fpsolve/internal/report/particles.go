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
		Print:    func(page *table.Page) { s.printSwarm(page, p.Walls, result, series) },
		Files:    []folder.File{csvFile(SeriesFile, slices.Values(series)), csvFile(DensityFile, cellsOf(result.Snapshots))},
		Warnings: result.Warnings,
	}
	if rows := len(result.Series); rows > 0 {
		swarm.Outline = record.Of(series[rows-1])
	}
	return swarm
}

func (s Subject) printSwarm(page *table.Page, walls [2]fp.Wall, result *particle.Result, series []observedSwarmRow) {
	s.printHeading(page, "")
	left, right := walls[0] == fp.Absorb, walls[1] == fp.Absorb
	columns := []column[observedSwarmRow]{
		{"t", false, func(row observedSwarmRow) string { return table.Exact(row.T) }},
		{"V", false, func(row observedSwarmRow) string { return table.Measured(row.V, row.VError) }},
		{"center", !s.Has("objective"), func(row observedSwarmRow) string { return table.Digits(row.Center, roughDigits) }},
		{"mean", true, func(row observedSwarmRow) string { return table.Digits(row.Mean, roughDigits) }},
		{"mass", true, func(row observedSwarmRow) string { return table.Exact(row.Mass) }},
		{"absorbed_left", !left, func(row observedSwarmRow) string { return table.Measured(row.AbsorbedLeft, row.AbsorbedLeftError) }},
		{"absorbed_right", !right, func(row observedSwarmRow) string { return table.Measured(row.AbsorbedRight, row.AbsorbedRightError) }},
		{"outflow_left", !left, func(row observedSwarmRow) string { return table.Measured(row.OutflowLeft, row.OutflowLeftError) }},
		{"outflow_right", !right, func(row observedSwarmRow) string { return table.Measured(row.OutflowRight, row.OutflowRightError) }},
		{"steps", false, func(row observedSwarmRow) string { return strconv.Itoa(row.Steps) }},
	}
	observed := listColumns("observed", len(result.Observed), func(row observedSwarmRow) (_, _ []float64) { return row.Observed, row.Errors })
	printSeries(s, page, series, append(columns, observed...))
	s.printObservables(page, "observed")
	if left || right {
		page.Line("An outflow is the mean over about the last 2%% of the time so far.")
	}
	page.Line("%d particles, %d bins, scheme %s, seed %d.", s.Integer("particles"), s.Integer("bins"), s.Text("scheme"), s.Integer("seed"))
	page.Line("± is one standard error of sampling. It leaves out the scheme's bias, which compare measures.")
}
