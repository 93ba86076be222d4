// Package output delivers a report to the terminal and to the result folder.
package output

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/fp"
	"fpsolve/internal/panics"
)

// Destination says where and in which forms a report goes.
type Destination struct {
	Console console.Console
	JSON    bool   // in place of tables
	Full    bool   // tables leave nothing out
	Dir     string // the result folder, or ""
	Force   bool   // the result replaces what is in that folder
	Plot    string // the format of its figures, or ""
}

// Origin is what every result records of the run that made it.
type Origin struct {
	Command  string
	Settings record.Object
	CaseFile []byte
	Inputs   []folder.File // copies of the data files
	Warnings []string      // those that came before the work, and are printed already
	Seconds  float64
	Failure  error
}

// Deliver writes and prints a report. It returns the failure of the run, or else its own.
func (d Destination) Deliver(ctx context.Context, result *report.Report, run Origin) error {
	d.Console.Warn(result.Warnings...)
	interrupted := errors.Is(run.Failure, context.Canceled)
	if interrupted {
		run.Failure = fmt.Errorf("%w; the result is partial", run.Failure)
	}
	summary := slices.Concat(heading(run.Command), record.Object{
		{Name: "settings", Value: run.Settings},
		{Name: "seconds", Value: run.Seconds},
		{Name: "partial", Value: interrupted},
		{Name: "failure", Value: messageOf(run.Failure)},
		{Name: "warnings", Value: slices.Concat(run.Warnings, result.Warnings)},
	}, result.Fields)

	// Files come first: a reader that closes the pipe, as head does, ends the process.
	var writeErr error
	if d.Dir != "" {
		writeErr = d.write(ctx, result, run, summary)
	}
	printErr := panics.Catch(func() error { return d.print(result, summary, interrupted) })
	if printErr != nil && writeErr == nil {
		writeErr = fmt.Errorf("cannot print the result: %w", printErr)
	}
	if writeErr == nil {
		return run.Failure
	}
	if run.Failure != nil {
		d.Console.Fail(run.Failure)
	}
	return writeErr
}

// heading is how every JSON object begins.
func heading(command string) record.Object {
	return record.Object{{Name: "schema", Value: option.Schema}, {Name: "version", Value: report.Version}, {Name: "command", Value: command}}
}

func messageOf(err error) any {
	if err == nil {
		return nil
	}
	return err.Error()
}

func (d Destination) write(ctx context.Context, result *report.Report, run Origin, summary record.Object) error {
	summaryFile := folder.File{Name: folder.Summary, Write: func(w io.Writer) error { return record.WriteJSON(w, summary) }}
	var figures []folder.File
	var drawErr error
	if d.Plot != "" && ctx.Err() == nil {
		figures, drawErr = d.illustrate(ctx, result, summaryFile)
	}
	dir := d.Dir
	finished := run.Failure == nil || result.Finished || errors.Is(run.Failure, fp.ErrTolerance) && !errors.Is(run.Failure, context.Canceled)
	if !finished {
		dir = folder.ForUnfinished(dir)
	}
	if err := Store(d.Console, dir, run.CaseFile, slices.Concat(run.Inputs, result.Files, figures, []folder.File{summaryFile})); err != nil {
		return err
	}
	if dir != d.Dir {
		d.Console.Warn(fmt.Sprintf("the finished result in %s is kept; this unfinished one is in %s", d.Dir, dir))
	} else if finished && d.Force {
		if err := folder.DropUnfinished(dir); err != nil {
			return err
		}
	}
	if drawErr != nil {
		return fmt.Errorf("the numbers are written, but not the figures: %w", drawErr)
	}
	return nil
}

// Store puts the files in dir beside the case file, and tells of any that were in the way.
func Store(c console.Console, dir string, caseFile []byte, files []folder.File) error {
	moved, err := folder.Write(dir, caseFile, files)
	warnOfMoved(c, moved)
	return err
}

func warnOfMoved(c console.Console, backups []string) {
	for _, backup := range backups {
		c.Warn("a file that fpsolve did not write was in the way, and is now " + backup)
	}
}

func (d Destination) print(result *report.Report, summary record.Object, interrupted bool) error {
	if d.JSON {
		return record.WriteJSON(d.Console.Stdout, summary)
	}
	page := d.Console.NewPage(d.Full)
	result.Print(page)
	if interrupted {
		page.Line("Interrupted: this result is partial.")
	}
	_, err := page.WriteTo(d.Console.Stdout)
	return err
}
