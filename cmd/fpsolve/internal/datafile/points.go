package datafile

import (
	"fmt"
	"slices"
)

// Points is a table of points, such as the start of an optimiser's swarm.
type Points struct {
	Rows     [][]float64 // one for each point
	Warnings []string
}

// ReadPoints reads a file with one point a row. With dim 0 the file decides the dimension.
// Row names are left out, and of columns that include x1, x2, … only those are read.
func ReadPoints(path string, dim int) (*Points, error) {
	text, err := readText(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	rows, warnings, err := parsePoints(text, dim)
	if err != nil {
		return nil, inFile(path, err)
	}
	points := &Points{Rows: rows}
	for _, warning := range warnings {
		points.Warnings = append(points.Warnings, inFile(path, warning).Error())
	}
	return points, nil
}

func parsePoints(text string, dim int) (rows [][]float64, warnings []error, err error) {
	fewest := 2
	if _, err := findLayout(text, 2); dim == 1 || err != nil {
		fewest = 1
	}
	t, err := parseTable(text, fewest)
	if err != nil {
		return nil, nil, err
	}
	columns := t.coordinates(t.findHeader(), dim)
	if dim > 0 && len(columns) != dim {
		return nil, nil, faultf(t.lines[0], "the rows have %d numbers each, but the dimension is %d", len(columns), dim)
	}
	if err := t.check(columns...); err != nil {
		return nil, nil, err
	}
	t.dropNumberedHeader()
	rows = make([][]float64, t.rows())
	for i := range rows {
		rows[i] = make([]float64, len(columns))
		for k, j := range columns {
			rows[i][k] = t.values[i*t.width()+j]
		}
	}
	return rows, t.warnings, nil
}

// coordinates returns the columns that hold coordinates, in their order.
func (t *table) coordinates(h header, dim int) (columns []int) {
	for !slices.Contains(h.names, "x0") {
		j := slices.Index(h.names, fmt.Sprint("x", len(columns)+1))
		if j < 0 {
			break
		}
		columns = append(columns, j)
	}
	if columns != nil {
		return columns
	}
	for j := range t.width() {
		columns = append(columns, j)
	}
	named := h.roles[0] == indexRole && t.isIndex(0)
	if t.width() > 1 && t.width() != dim && (named || t.width() == dim+1 && t.rows() > 2 && t.countsRows(0)) {
		return columns[1:]
	}
	return columns
}
