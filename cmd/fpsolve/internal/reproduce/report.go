package reproduce

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
)

// Report is the outcome of one experiment.
type Report struct {
	Name        string          `json:"name"`
	Title       string          `json:"title"`
	Complete    bool            `json:"complete"`
	Paper       []string        `json:"paper"` // what it claims
	Ours        []string        `json:"ours"`  // worded from the rows
	Assumptions []string        `json:"assumptions"`
	Columns     []string        `json:"columns"` // what the less obvious ones mean
	Rows        []record.Object `json:"rows"`
	Notes       []string        `json:"notes"` // the warnings of single runs

	figures []figure.Figure
	cases   []folder.File
}

func (r *Report) found(format string, args ...any) {
	r.Ours = append(r.Ours, fmt.Sprintf(format, args...))
}

func (r *Report) assume(format string, args ...any) {
	r.Assumptions = append(r.Assumptions, fmt.Sprintf(format, args...))
}

func list[T any](items []T) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(items), "[]"), " ", ", ")
}

// Print adds the report to a page.
func (r *Report) Print(page *table.Page) {
	page.Title("%s: %s", r.Name, r.Title)
	if len(r.Rows) > 0 {
		page.Table(r.cells())
	}
	if !r.Complete {
		page.Line("This experiment did not finish.")
	}
	paragraphs(page, "Columns", r.Columns)
	paragraphs(page, "The paper", r.Paper)
	paragraphs(page, "Ours", r.Ours)
	paragraphs(page, "Assumptions", r.Assumptions)
	if page.Full {
		paragraphs(page, "Warnings of single runs", r.Notes)
	} else if len(r.Notes) > 0 {
		page.Line("Single runs gave %d warnings; --full shows them.", len(r.Notes))
	}
	page.Line("")
}

// cells writes a number with its error where a column NAME_error gives one.
func (r *Report) cells() (header []string, rows [][]string) {
	for _, field := range r.Rows[0] {
		if stem, isError := strings.CutSuffix(field.Name, "_error"); !isError || r.Rows[0].Get(stem) == nil {
			header = append(header, field.Name)
		}
	}
	for _, row := range r.Rows {
		var cells []string
		for _, name := range header {
			cells = append(cells, cell(row, name))
		}
		rows = append(rows, cells)
	}
	return header, rows
}

// setting is a number that was chosen and not measured, so it is printed in full.
type setting float64

// rough is a number of which only the order of magnitude means anything.
type rough float64

func cell(row record.Object, name string) string {
	switch value := row.Get(name).(type) {
	case setting:
		return table.Exact(float64(value))
	case rough:
		return table.Digits(float64(value), 1)
	case float64:
		switch err, _ := row.Get(name + "_error").(float64); {
		case err >= 1: // a mean count
			return fmt.Sprintf("%.0f ± %.0f", value, math.Ceil(err))
		case err > 0:
			return table.Measured(value, err)
		case value >= 1000 && value < 1e6:
			return fmt.Sprintf("%.0f", value)
		}
		return table.Digits(value, 3)
	default:
		return cmp.Or(fmt.Sprint(value), table.None)
	}
}

func paragraphs(page *table.Page, heading string, items []string) {
	const width = 110
	if len(items) > 0 {
		page.Line("%s:", heading)
	}
	for _, item := range items {
		line := "  -"
		for word := range strings.FieldsSeq(item) {
			if len([]rune(line+word)) >= width {
				page.Line("%s", line)
				line = "   "
			}
			line += " " + word
		}
		page.Line("%s", line)
	}
}

// FiguresFile holds the curves of an experiment's figures, which its table does not.
const FiguresFile = "figures.json"

// Files returns, in a folder named after the experiment, its table, its text, its curves and the case file of each run.
func (r *Report) Files() []folder.File {
	page := &table.Page{Full: true}
	r.Print(page)
	rows := folder.File{Name: "table.csv", Write: func(w io.Writer) error { return record.WriteCSV(w, slices.Values(r.Rows)) }}
	curves := folder.File{Name: FiguresFile, Write: func(w io.Writer) error { return figure.Encode(w, r.figures) }}
	files := append([]folder.File{rows, folder.Bytes("report.txt", page.Bytes()), curves}, r.cases...)
	for i := range files {
		files[i].Name = r.Name + "/" + files[i].Name
	}
	return files
}
