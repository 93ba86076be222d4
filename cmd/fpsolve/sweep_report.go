package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/cmd/fpsolve/internal/table"
)

// columns names the columns of the sweep's rows. A varied flag hides a result of the same name.
func (p *plan) columns() []string {
	var results []string
	for _, field := range record.Of(p.of.outline) {
		if length, isList := p.listLength(field.Name); !slices.Contains(p.of.leading, field.Name) && (!isList || length > 0) {
			results = append(results, field.Name)
		}
	}
	results = slices.Concat(p.of.leading, []string{"status", "message", "seconds"}, results)
	return slices.Concat([]string{"point"}, p.grid.Names(), slices.DeleteFunc(results, p.grid.Varies))
}

// listLength returns the length of a column that is a list.
func (p *plan) listLength(name string) (length int, isList bool) {
	switch name {
	case "observed", "observed_error", "observed_standard_error":
		return len(p.Texts("observe")), true
	case "f", "f_error":
		return len(p.Numbers("x")), true
	}
	return 0, false
}

// valueIn returns a column of a row. A list has its full length even if the point failed, as CSV needs.
func (p *plan) valueIn(row sweep.Row, name string) any {
	length, isList := p.listLength(name)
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

// report lists the finished points. Its error is the one that stopped the sweep, or else says that points failed.
func (p *plan) report(rows sweep.Rows, stopped error) (*report, error) {
	columns := p.columns()
	var objects, failed []record.Object
	for _, point := range p.points {
		if rows[point] == nil {
			continue
		}
		object := make(record.Object, len(columns))
		for i, name := range columns {
			object[i] = record.Field{Name: name, Value: p.valueIn(rows[point], name)}
		}
		if objects = append(objects, object); object.Get("status") != statusOK {
			failed = append(failed, object)
		}
	}
	result := &report{
		fields: record.Object{{Name: "points", Value: len(p.points)}, {Name: "rows", Value: objects}},
		print:  func(page *table.Page) { p.printSweep(page, objects) },
		files:  []folder.File{csvFile(sweepFile, slices.Values(objects))},
		draw:   drawing(func() []figure.Figure { return figure.Sweep(p.grid.Names(), p.of.plotted, objects) }),
	}
	if len(objects) == 0 {
		result.files[0] = folder.Bytes(sweepFile, []byte(strings.Join(columns, ",")+"\n"))
	}
	warned := slices.DeleteFunc(slices.Clone(objects), func(o record.Object) bool { return o.Get("status") != statusOK || o.Get("message") == "" })
	if len(warned) > 0 {
		result.warnings = []string{p.tally(warned, "have warnings")}
	}
	switch {
	case stopped != nil:
		return result, fmt.Errorf("after %d of %d points: %w", len(objects), len(p.points), stopped)
	case failed != nil:
		return result, fmt.Errorf("%s", p.tally(failed, "did not succeed"))
	}
	return result, nil
}

// tally counts some of the points, and gives the first one's message.
func (p *plan) tally(rows []record.Object, what string) string {
	var where []string
	for _, axis := range p.grid {
		where = append(where, axis.Spec.Name+" = "+option.Format(rows[0].Get(axis.Spec.Name)))
	}
	return fmt.Sprintf("%d of %d points %s; the first, at %s: %v", len(rows), len(p.points), what, strings.Join(where, ", "), rows[0].Get("message"))
}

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

func (p *plan) printSweep(page *table.Page, rows []record.Object) {
	names := p.columns()
	var columns []column[record.Object]
	for _, name := range names {
		if stem, isError := strings.CutSuffix(name, "_error"); isError && slices.Contains(names, stem) {
			continue
		}
		if length, isList := p.listLength(name); isList {
			columns = append(columns, p.listColumns(name, length)...)
			continue
		}
		shown := p.grid.Varies(name) || name == "status" || slices.Contains(p.of.headline, name)
		columns = append(columns, column[record.Object]{name, !shown, func(row record.Object) string { return p.cell(row, name) }})
	}
	page.Title("Sweep of %s, %s", p.of.name, p.describe())
	printRows(page, rows, 101, columns, sweepFile)
	p.printObservables(page, "observed")
}

// listColumns prints a list with its errors. The list of errors itself gets no columns.
func (p *plan) listColumns(name string, length int) []column[record.Object] {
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
		for j, x := range p.Numbers("x") {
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

func (p *plan) cell(row record.Object, name string) string {
	value, x := row.Get(name), numberIn(row, name)
	_, isFloat := value.(float64)
	switch {
	case value == nil:
		return table.None
	case p.grid.Varies(name) || !isFloat && row.Get(name+"_error") == nil:
		return table.Plain(option.Format(value))
	case row.Get(name+"_error") != nil:
		return table.Measured(x, numberIn(row, name+"_error"))
	case name == "t":
		return table.Exact(x)
	case p.of.name == "steady" && name != "seconds":
		return table.Digits(x, 8)
	}
	return table.Digits(x, roughDigits)
}
