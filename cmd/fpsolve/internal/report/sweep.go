package report

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/cmd/fpsolve/internal/table"
)

// Layout describes the row that a command has in a sweep.
type Layout struct {
	outline  any      // a struct with its columns
	leading  []string // those that come before the status; scripts may count on their places
	headline []string // those that are printed
	sparse   []string // those of them that are left out if no point has a value
	digits   int      // of a number without an error, where that is known to be accurate
}

// HasColumn reports whether a sweep's rows have a column of that name, whatever is varied.
func (l Layout) HasColumn(name string) bool {
	return slices.Contains([]string{"point", "status", "message", "seconds"}, name) ||
		slices.ContainsFunc(record.Of(l.outline), func(f record.Field) bool { return f.Name == name })
}

// Sweep is the subject of a sweep's report. Its values are those that all points share.
type Sweep struct {
	Subject
	Layout Layout
	Grid   sweep.Grid
	Points []int // those that were wanted
}

// columns names the columns of the sweep's rows. A varied flag hides a result of the same name.
func (s Sweep) columns() []string {
	var results []string
	for _, field := range record.Of(s.Layout.outline) {
		if length, isList := s.listLength(field.Name); !slices.Contains(s.Layout.leading, field.Name) && (!isList || length > 0) {
			results = append(results, field.Name)
		}
	}
	results = slices.Concat(s.Layout.leading, []string{"status", "message", "seconds"}, results)
	return slices.Concat([]string{"point"}, s.Grid.Names(), slices.DeleteFunc(results, s.Grid.Varies))
}

// listLength returns the length of a column that is a list.
func (s Sweep) listLength(name string) (length int, isList bool) {
	switch name {
	case "observed", "observed_error", "observed_standard_error":
		return len(s.Texts("observe")), true
	case "f", "f_error":
		return len(s.Numbers("x")), true
	}
	return 0, false
}

// valueIn returns a column of a row. A list has its full length even if the point failed, as CSV needs.
func (s Sweep) valueIn(row sweep.Row, name string) any {
	length, isList := s.listLength(name)
	if !isList {
		return row[name]
	}
	list := slices.Repeat([]float64{math.NaN()}, length)
	switch stored := row[name].(type) {
	case []float64:
		copy(list, stored)
	case []any: // read back from JSON
		for i, item := range stored[:min(len(stored), length)] {
			if number, ok := item.(json.Number); ok {
				list[i], _ = number.Float64() // the decoder has checked its form
			}
		}
	}
	return list
}

// Report lists the finished points. Its error is the one that stopped the sweep, or else says that points failed.
func (s Sweep) Report(rows sweep.Rows, stopped error) (*Report, error) {
	columns := s.columns()
	var objects, failed []record.Object
	for _, point := range s.Points {
		if rows[point] == nil {
			continue
		}
		object := make(record.Object, len(columns))
		for i, name := range columns {
			object[i] = record.Field{Name: name, Value: s.valueIn(rows[point], name)}
		}
		if objects = append(objects, object); object.Get("status") != sweep.StatusOK {
			failed = append(failed, object)
		}
	}
	result := &Report{
		Fields: record.Object{{Name: "points", Value: len(s.Points)}, {Name: "rows", Value: objects}},
		Print:  func(page *table.Page) { s.printSweep(page, objects) },
		Files:  []folder.File{csvFile(SweepFile, slices.Values(objects))},
	}
	result.Finished = stopped == nil
	if len(objects) == 0 {
		result.Files[0] = folder.Bytes(SweepFile, []byte(strings.Join(columns, ",")+"\n"))
	}
	warned := slices.DeleteFunc(slices.Clone(objects), func(o record.Object) bool { return o.Get("status") != sweep.StatusOK || o.Get("message") == "" })
	if len(warned) > 0 {
		result.Warnings = []string{s.tally(warned, "have warnings")}
	}
	switch {
	case stopped != nil:
		return result, fmt.Errorf("after %d of %d points: %w", len(objects), len(s.Points), stopped)
	case failed != nil:
		return result, fmt.Errorf("%s", s.tally(failed, "did not succeed"))
	}
	return result, nil
}

// tally counts some of the points, and gives the first one's message.
func (s Sweep) tally(rows []record.Object, what string) string {
	var where []string
	for _, axis := range s.Grid {
		where = append(where, axis.Spec.Name+" = "+option.Format(rows[0].Get(axis.Spec.Name)))
	}
	return fmt.Sprintf("%d of %d points %s; the first, at %s: %v", len(rows), len(s.Points), what, strings.Join(where, ", "), rows[0].Get("message"))
}
