package report

import (
	"fmt"
	"math"

	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/particle"
)

// observedRow is a row of the equation's series with the values of --observe.
type observedRow struct {
	fp.Row
	Observed []float64 `json:"observed"`
	Errors   []float64 `json:"observed_error"`
}

// solvedRow adds the condensates, whose number can differ between the points of a sweep.
type solvedRow struct {
	observedRow
	Condensates []condensate `json:"condensates"`
}

func seriesOf(result *fp.Result) []solvedRow {
	rows := make([]solvedRow, len(result.Series))
	for i, row := range result.Series {
		rows[i].Row, rows[i].Condensates = row, condensatesAt(result, i)
		for _, o := range result.Observed {
			rows[i].Observed, rows[i].Errors = append(rows[i].Observed, o.Value[i]), append(rows[i].Errors, o.Error[i])
		}
	}
	return rows
}

// observedSwarmRow is a row of a swarm's series with the values of --observe.
type observedSwarmRow struct {
	particle.Row
	Observed []float64 `json:"observed"`
	Errors   []float64 `json:"observed_standard_error"`
}

// meanSwarmRow adds the standard errors that only several runs give. They are NaN for one.
type meanSwarmRow struct {
	observedSwarmRow
	CenterError float64 `json:"center_standard_error"`
	MeanError   float64 `json:"mean_standard_error"`
}

func meanSwarmSeriesOf(result *particle.Result) []meanSwarmRow {
	rows := make([]meanSwarmRow, len(result.Series))
	for i, row := range swarmSeriesOf(result) {
		rows[i] = meanSwarmRow{row, math.NaN(), math.NaN()}
		if result.Runs != nil {
			rows[i].CenterError, rows[i].MeanError = result.CenterError[i], result.MeanError[i]
		}
	}
	return rows
}

func swarmSeriesOf(result *particle.Result) []observedSwarmRow {
	rows := make([]observedSwarmRow, len(result.Series))
	for i, row := range result.Series {
		rows[i].Row = row
		for _, o := range result.Observed {
			rows[i].Observed, rows[i].Errors = append(rows[i].Observed, o.Value[i]), append(rows[i].Errors, o.StandardError[i])
		}
	}
	return rows
}

// listColumns returns a column for each entry of a row's list, named as in CSV.
func listColumns[Row any](name string, count int, lists func(Row) (values, errors []float64)) (columns []column[Row]) {
	for j := range count {
		columns = append(columns, column[Row]{fmt.Sprint(name, j+1), false, func(row Row) string {
			values, errors := lists(row)
			return table.Measured(values[j], errors[j])
		}})
	}
	return columns
}

// printObservables says what each of the numbered values is.
func (s Subject) printObservables(page *table.Page, prefix string) {
	for j, text := range s.Texts("observe") {
		page.Line("%s%d is ∫ φ f for φ = %s.", prefix, j+1, table.Plain(text))
	}
}
