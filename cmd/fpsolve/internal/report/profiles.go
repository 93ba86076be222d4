package report

import (
	"iter"

	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
)

// profilePoint is a row of profiles.csv.
type profilePoint struct {
	T      float64 `json:"t"`
	X      float64 `json:"x"`
	F      float64 `json:"f"`
	FError float64 `json:"f_error"`
}

func pointsOf(profiles []fp.Profile) iter.Seq[profilePoint] {
	return func(yield func(profilePoint) bool) {
		for _, p := range profiles {
			for i, x := range p.X {
				if !yield(profilePoint{p.T, x, p.F[i], p.FError[i]}) {
					return
				}
			}
		}
	}
}

// printProfiles prints a row for each point, and a column for as many times as fit.
func printProfiles(page *table.Page, profiles []fp.Profile) {
	if len(profiles) == 0 {
		return
	}
	const mostPoints, mostTimes = 21, 5
	x := profiles[0].X
	points := make([]int, len(x))
	for i := range points {
		points[i] = i
	}
	columns := []column[int]{{"x", false, func(i int) string { return table.Exact(x[i]) }}}
	shown := table.Thin(page, profiles, mostTimes)
	for _, p := range shown {
		columns = append(columns, column[int]{"f at t = " + table.Exact(p.T), false, func(i int) string { return table.Measured(p.F[i], p.FError[i]) }})
	}
	printRows(page, points, mostPoints, columns, ProfilesFile)
	if len(shown) < len(profiles) {
		page.Line("Only %d of the %d times are shown.", len(shown), len(profiles))
	}
}
