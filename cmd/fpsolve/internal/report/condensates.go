package report

import (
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

// condensatesAt lists the standing sinks, and then the condensates of the row that move.
func condensatesAt(result *fp.Result, row int) (list []condensate) {
	if row < 0 {
		return nil
	}
	for _, sink := range result.Sinks {
		list = append(list, condensate{sink.X, sink.Mass[row], sink.Error[row]})
	}
	if result.Moving != nil {
		for _, c := range result.Moving[row] {
			list = append(list, condensate{c.X, c.Mass, c.Error})
		}
	}
	return list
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
