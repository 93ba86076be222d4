// Package report turns the library's results into what a command reports: JSON fields, tables and files.
package report

import (
	"io"
	"iter"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
)

// Version is that of fpsolve, which every result records.
const Version = "1.0.0"

// The tables of a result folder.
const (
	SeriesFile    = "series.csv"
	DensityFile   = folder.Density
	ProfilesFile  = "profiles.csv"
	ChecksFile    = "checks.csv"
	ParticlesFile = "particles.csv"
	StudyFile     = "study.csv"
	RunsFile      = "runs.csv"
	HistoryFile   = "history.csv"
	SweepFile     = "sweep.csv"
)

// Report is what a command found, in each form that can be asked for.
type Report struct {
	Fields   record.Object // of the JSON, besides those that all commands have
	Print    func(*table.Page)
	Files    []folder.File
	Trace    Trace         // nil if the files have all that figures need
	Outline  record.Object // its row in a sweep
	Warnings []string

	// Finished says that the work came to its end, although with an error such as a verdict against it.
	Finished bool
}

// Subject is what a report is about: the values of the flags, as the run used them.
type Subject struct {
	*option.Values
	Reading string // how a data file in --initial was understood

	criticalMass float64  // 0 or +Inf where there is none to show
	varied       []string // flags that have no one value
}

func csvFile[Row any](name string, rows iter.Seq[Row]) folder.File {
	return folder.File{Name: name, Write: func(w io.Writer) error { return record.WriteCSV(w, rows) }}
}
