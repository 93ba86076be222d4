package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
)

// report is what a command found, in each form that can be asked for.
type report struct {
	fields   record.Object // of the JSON, besides those that all commands have
	print    func(*table.Page)
	files    []folder.File
	draw     func(format string) ([]folder.File, error)
	outline  record.Object // its row in a sweep
	warnings []string
}

// drawing puts off the description of figures until they are asked for.
func drawing(describe func() []figure.Figure) func(string) ([]folder.File, error) {
	return func(format string) ([]folder.File, error) { return figure.Files(format, describe()...) }
}

func csvFile[Row any](name string, rows iter.Seq[Row]) folder.File {
	return folder.File{Name: name, Write: func(w io.Writer) error { return record.WriteCSV(w, rows) }}
}

// deliver writes and prints a result. It returns the failure of the work, joined by any of its own.
func (r *request) deliver(ctx context.Context, result *report, seconds float64, failure error) error {
	for _, warning := range result.warnings {
		r.warn(warning)
	}
	interrupted := errors.Is(failure, context.Canceled)
	if interrupted {
		failure = fmt.Errorf("%w; the result is partial", failure)
	}
	summary := slices.Concat(record.Object{
		{Name: "schema", Value: option.Schema},
		{Name: "version", Value: version},
		{Name: "command", Value: r.command.name},
		{Name: "settings", Value: r.settings()},
		{Name: "seconds", Value: seconds},
		{Name: "partial", Value: interrupted},
		{Name: "failure", Value: messageOf(failure)},
		{Name: "warnings", Value: slices.Concat(r.warnings, result.warnings)},
	}, result.fields)

	// Files come first: a reader that closes the pipe, as head does, ends the process.
	var writeErr error
	if r.Has("out") {
		writeErr = r.write(ctx, result, summary)
	}
	if err := r.print(result, summary, interrupted); err != nil && writeErr == nil {
		writeErr = fmt.Errorf("cannot print the result: %w", err)
	}
	if writeErr == nil {
		return failure
	}
	if failure != nil {
		r.complain(table.Red, "error", failure.Error())
	}
	return writeErr
}

func messageOf(err error) any {
	if err == nil {
		return nil
	}
	return err.Error()
}

// settings returns every value that the run used.
func (r *request) settings() record.Object {
	settings := record.Object{}
	for _, spec := range r.Specs() {
		if value := r.Get(spec.Name); value != nil && spec.Role != option.Output {
			settings = settings.With(spec.Name, value)
		}
	}
	return settings
}

// caseFile returns the case file of the result. It points to the copies of the data files that lie beside it.
func (r *request) caseFile() []byte {
	recorded := r.For(r.Specs())
	for _, spec := range r.Specs() {
		if spec.Path && r.Has(spec.Name) {
			recorded.Set(spec.Name, r.inputs.copyName(r.Text(spec.Name)))
		}
	}
	return recorded.CaseFile(r.command.name)
}

func (r *request) write(ctx context.Context, result *report, summary record.Object) error {
	var figures []folder.File
	var drawErr error
	if r.Has("plot") && ctx.Err() == nil {
		figures, drawErr = unlessInterrupted(ctx, func() ([]folder.File, error) { return result.draw(r.Text("plot")) })
	}
	summaryFile := folder.File{Name: folder.Summary, Write: func(w io.Writer) error { return record.WriteJSON(w, summary) }}
	files := slices.Concat(r.inputs.copies(), result.files, figures, []folder.File{summaryFile})
	if err := r.store(files); err != nil {
		return err
	}
	if drawErr != nil {
		return fmt.Errorf("the numbers are written, but not the figures: %w", drawErr)
	}
	return nil
}

// store puts the files in --out, beside the case file.
func (r *request) store(files []folder.File) error {
	moved, err := folder.Write(r.Text("out"), r.caseFile(), files)
	for _, backup := range moved {
		r.warn("a file that fpsolve did not write was in the way, and is now " + backup)
	}
	return err
}

func (r *request) print(result *report, summary record.Object, interrupted bool) error {
	if r.Switch("json") {
		return record.WriteJSON(r.stdout, summary)
	}
	page := &table.Page{Colour: takesColour(r.stdout), Full: r.Switch("full")}
	result.print(page)
	if interrupted {
		page.Line("Interrupted: this result is partial.")
	}
	_, err := page.WriteTo(r.stdout)
	return err
}
