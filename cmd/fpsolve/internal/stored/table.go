package stored

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

// Table is a CSV file of numbers. An empty cell is NaN.
type Table struct {
	Names   []string
	Rows    int
	columns [][]float64
}

// Table returns a file that must be there and have the given columns.
func (r *Result) Table(name string, needed ...string) *Table {
	if t := r.tables[name]; t != nil {
		return t
	}
	t := &Table{}
	r.Read(name, func(text io.Reader) error {
		err := t.read(text, needed)
		if err != nil {
			*t = Table{}
		}
		return err
	})
	if r.tables == nil {
		r.tables = map[string]*Table{}
	}
	r.tables[name] = t
	return t
}

func (t *Table) read(text io.Reader, needed []string) (err error) {
	lines := csv.NewReader(text)
	if t.Names, err = lines.Read(); err == io.EOF {
		return errors.New("it is empty")
	} else if err != nil {
		return err
	}
	for j, name := range t.Names {
		if t.Names[j] = strings.TrimSpace(name); strings.ContainsFunc(t.Names[j], unicode.IsSpace) {
			return fmt.Errorf("its first line has %s: it must keep the names, commas and line ends that fpsolve wrote", option.Quote(name))
		}
	}
	for _, name := range needed {
		if !t.Has(name) {
			return fmt.Errorf("its first line must name the column %s, with commas between the columns, as fpsolve wrote it", name)
		}
	}
	t.columns, lines.ReuseRecord = make([][]float64, len(t.Names)), true
	for {
		cells, err := lines.Read()
		if err == io.EOF {
			return nil
		} else if cells != nil && strings.TrimSpace(strings.Join(cells, "")) == "" {
			continue
		} else if err != nil {
			return err
		}
		for j, cell := range cells {
			x := math.NaN()
			if cell = strings.TrimSpace(cell); cell != "" || t.Names[j] == "t" {
				if x, err = strconv.ParseFloat(cell, 64); err != nil || !check.IsFinite(x) {
					line, _ := lines.FieldPos(j)
					return fmt.Errorf("on line %d, %s is %s: it must be a number", line, t.Names[j], option.Quote(cell))
				}
			}
			t.columns[j] = append(t.columns[j], x)
		}
		t.Rows++
	}
}

// Has reports whether the table has a column.
func (t *Table) Has(name string) bool { return slices.Contains(t.Names, name) }

// Column returns the values of a column, which are NaN if there is no such column.
func (t *Table) Column(name string) []float64 {
	if j := slices.Index(t.Names, name); j >= 0 {
		return t.columns[j]
	}
	return slices.Repeat([]float64{math.NaN()}, t.Rows)
}

// Split returns each stretch of rows with the same value in a column. Without that column, all rows are one.
func (t *Table) Split(name string) (parts []*Table) {
	key := t.Column(name)
	for from, to := 0, 0; from < t.Rows; from = to {
		for to++; to < t.Rows && (key[to] == key[from] || math.IsNaN(key[to]) && math.IsNaN(key[from])); to++ {
		}
		part := &Table{Names: t.Names, Rows: to - from}
		for _, column := range t.columns {
			part.columns = append(part.columns, column[from:to:to])
		}
		parts = append(parts, part)
	}
	return parts
}

// Densities returns the densities in a file of cells, in one list for each value of a column such as run or coordinate.
// Their centres and condensates are not in that file.
func (r *Result) Densities(name, by string) (lists [][]fp.Snapshot) {
	for _, part := range r.Table(name, "t", "x_left", "x_right", "f").Split(by) {
		var list []fp.Snapshot
		for _, cells := range part.Split("t") {
			left, right := cells.Column("x_left"), cells.Column("x_right")
			s := fp.Snapshot{T: cells.Column("t")[0], Edges: append(left[:1:1], right...), F: cells.Column("f")}
			ordered := len(list) == 0 || s.T > list[len(list)-1].T
			if !ordered || !check.IsFinite(s.T+s.Edges[0]+right[len(right)-1]) || !slices.Equal(left, s.Edges[:len(left)]) || !slices.IsSorted(s.Edges) {
				r.fail(name, fmt.Errorf("its cells at t = %v are out of order, or some are missing", s.T))
				return nil
			}
			list = append(list, s)
		}
		lists = append(lists, list)
	}
	return lists
}
