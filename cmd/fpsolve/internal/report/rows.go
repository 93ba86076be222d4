package report

import (
	"fmt"
	"strings"

	"fpsolve/cmd/fpsolve/internal/table"
)

// column is one column of a printed series.
type column[Row any] struct {
	name   string
	hidden bool // unless --full
	cell   func(Row) string
}

// printSeries prints as much of a series as is readable, and says what it left out.
func printSeries[Row any](s Subject, page *table.Page, series []Row, columns []column[Row]) {
	limit := 11
	if s.Has("at") || s.Has("every") {
		limit = 51
	}
	printRows(page, series, limit, columns, SeriesFile)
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
	const mostNamed = 16
	if len(leftOut) > mostNamed {
		leftOut = append(leftOut[:mostNamed], "and more")
	}
	if leftOut != nil {
		page.Line("Not shown: %s. See --full, --json, or %s in --out.", strings.Join(leftOut, ", "), file)
	}
}

func listOf(x []float64) string {
	items := make([]string, len(x))
	for i, v := range x {
		items[i] = table.Digits(v, 7)
	}
	return strings.Join(items, ", ")
}
