package report

import (
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/internal/check"
)

// numberIn returns a row's number, or NaN.
func numberIn(row record.Object, name string) float64 {
	switch value := row.Get(name).(type) {
	case float64:
		return value
	case int:
		return float64(value)
	}
	return math.NaN()
}

func (s Sweep) printSweep(page *table.Page, rows []record.Object) {
	s.varied = s.Grid.Names()
	names := s.columns()
	if i := slices.Index(names, "critical_mass"); i >= 0 { // beside the varied flags, of which the mass is often one
		names = slices.Insert(slices.Delete(names, i, i+1), 1+len(s.Grid), "critical_mass")
	}
	var columns []column[record.Object]
	for _, name := range names {
		if stem, isError := strings.CutSuffix(name, "_error"); isError && slices.Contains(names, stem) {
			continue
		}
		if length, isList := s.listLength(name); isList {
			columns = append(columns, s.listColumns(name, length)...)
			continue
		}
		columns = append(columns, column[record.Object]{name, !s.shows(name, rows), func(row record.Object) string { return s.cell(row, name) }})
	}
	s.printHeading(page, "Sweep of "+s.Text("of")+", ")
	printRows(page, rows, 101, columns, SweepFile)
	if slices.Contains(names, "observed") {
		s.printObservables(page, "observed")
	}
}

// shows reports whether a column is printed without --full.
func (s Sweep) shows(name string, rows []record.Object) bool {
	occurs := slices.ContainsFunc(rows, func(row record.Object) bool { return numberIn(row, name) != 0 && check.IsFinite(numberIn(row, name)) })
	headline := slices.Contains(s.Layout.headline, name)
	switch {
	case s.Grid.Varies(name) || name == "status":
		return true
	case name == "verdict":
		return true
	case slices.Contains(s.Layout.sparse, name), name == "critical_mass" && occurs, name == "absorbed_left", name == "absorbed_right", name == "lump_mass", name == "lump_width":
		return occurs
	case name == "center" && (s.hasOwnVelocity() || s.uses("radial")):
		return s.uses("objective")
	case name == "regime":
		return !s.isPlainLinear()
	}
	return headline && (occurs || !s.isPlainLinear())
}

// listColumns prints a list with its errors. The list of errors itself gets no columns.
func (s Sweep) listColumns(name string, length int) []column[record.Object] {
	if strings.HasSuffix(name, "_error") {
		return nil
	}
	columns := listColumns(name, length, func(row record.Object) (values, errors []float64) {
		errors, ok := row.Get(name + "_error").([]float64)
		if !ok {
			errors = row.Get(name + "_standard_error").([]float64)
		}
		return row.Get(name).([]float64), errors
	})
	if name == "f" {
		for j, x := range s.Numbers("x") {
			columns[j].name = "f(" + table.Exact(x) + ")"
		}
		const mostPoints = 5
		if length > mostPoints {
			for j := range columns {
				columns[j].hidden = true
			}
		}
	}
	return columns
}

func (s Sweep) cell(row record.Object, name string) string {
	value, x := row.Get(name), numberIn(row, name)
	_, isFloat := value.(float64)
	switch {
	case value == nil:
		return table.None
	case s.Grid.Varies(name) || !isFloat && row.Get(name+"_error") == nil:
		return table.Plain(option.Format(value))
	case row.Get(name+"_error") != nil:
		return table.Measured(x, numberIn(row, name+"_error"))
	case name == "t":
		return table.Exact(x)
	case s.Layout.digits > 0 && name != "seconds":
		return table.Digits(x, s.Layout.digits)
	case name == "critical_mass":
		return table.Digits(x, 6)
	}
	return table.Digits(x, roughDigits)
}
