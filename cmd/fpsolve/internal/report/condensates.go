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

func condensatesAt(sinks []fp.Sink, row int) (list []condensate) {
	for _, sink := range sinks {
		list = append(list, condensate{sink.X, sink.Mass[row], sink.Error[row]})
	}
	return list
}

// NeedsSnapshots reports whether the problem's sinks can move away from its centre, so that only the densities tell
// where its condensates are.
func NeedsSnapshots(p fp.Problem) bool {
	return p.Beta > 0 && !p.Confined() && (p.Varies() || p.Objective != nil || p.Interaction != nil)
}

// lastCondensates lists those at the last time, also where they move.
func lastCondensates(result *fp.Result) (list []condensate) {
	row, density := len(result.Series)-1, len(result.Snapshots)-1
	if row < 0 {
		return nil
	}
	standing, total := condensatesAt(result.Sinks, row), result.Series[row].Condensate
	unplaced := total
	for _, c := range standing {
		unplaced -= c.Mass
	}
	if unplaced <= 1e-12*total || density < 0 || result.Snapshots[density].T != result.Series[row].T {
		return standing
	}
	for _, c := range result.Snapshots[density].Condensates {
		list = append(list, condensate{c.X, c.Mass, math.NaN()})
	}
	if len(list) == 1 {
		list[0].MassError = result.Series[row].CondensateError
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
