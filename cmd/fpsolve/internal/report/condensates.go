package report

import (
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
)

// condensate is the point mass at one sink.
type condensate struct {
	X         float64 `json:"x"`
	Mass      float64 `json:"mass"`
	MassError float64 `json:"mass_error"`
}

// condensatesAt lists the standing sinks, and then the condensates of the row that move. Every row has as many of those as
// any, without a place where it has fewer.
func condensatesAt(result *fp.Result, row int) (list []condensate) {
	for _, sink := range result.Sinks {
		list = append(list, condensate{sink.X, sink.Mass[row], sink.Error[row]})
	}
	if result.Moving == nil {
		return list
	}
	most := len(slices.MaxFunc(result.Moving, func(a, b []fp.Condensate) int { return len(a) - len(b) }))
	for _, c := range result.Moving[row] {
		list = append(list, condensate{c.X, c.Mass, c.Error})
	}
	return append(list, slices.Repeat([]condensate{{X: math.NaN()}}, most-len(result.Moving[row]))...)
}

// lastCondensates are those of the last row. Beside one that moves, places that hold nothing are left out.
func lastCondensates(result *fp.Result) []condensate {
	row := len(result.Series) - 1
	if row < 0 {
		return nil
	}
	return slices.DeleteFunc(condensatesAt(result, row), func(c condensate) bool {
		return math.IsNaN(c.X) || c.Mass == 0 && result.Moving != nil && len(result.Moving[row]) > 0
	})
}

// sinkColumns has a column for each sink that ever holds mass, if there are several sinks.
func sinkColumns(sinks []fp.Sink) (columns []column[solvedRow]) {
	const mostShown = 4
	for k, sink := range sinks {
		if len(sinks) > 1 && holdsMass(sink) {
			columns = append(columns, column[solvedRow]{"at " + placeOf(sink.X), len(columns) >= mostShown, func(row solvedRow) string {
				return table.Measured(row.Condensates[k].Mass, row.Condensates[k].MassError)
			}})
		}
	}
	return columns
}

func holdsMass(sink fp.Sink) bool {
	return slices.ContainsFunc(sink.Mass, func(mass float64) bool { return mass != 0 })
}

func placeOf(x float64) string { return "x = " + table.Short(x) }
