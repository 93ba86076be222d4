// Package console is where a command prints, and words its warnings and errors.
package console

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"fpsolve/cmd/fpsolve/internal/progress"
	"fpsolve/cmd/fpsolve/internal/table"
)

// Console has results on Stdout, and everything else on Stderr.
type Console struct{ Stdout, Stderr io.Writer }

// Warn prints warnings.
func (c Console) Warn(messages ...string) {
	for _, message := range messages {
		c.complain(table.Yellow, "warning", message)
	}
}

// Fail prints an error.
func (c Console) Fail(err error) { c.complain(table.Red, "error", err.Error()) }

func (c Console) complain(style, kind, message string) {
	fmt.Fprintf(c.Stderr, "fpsolve: %s: %s\n", table.Paint(takesColour(c.Stderr), style, kind), table.Plain(message))
}

// NewPage returns an empty page for Stdout.
func (c Console) NewPage(full bool) *table.Page {
	return &table.Page{Colour: takesColour(c.Stdout), Full: full}
}

// NewBar returns a progress bar, which is nil and idle unless Stderr is a terminal.
func (c Console) NewBar() *progress.Bar {
	if !isTerminal(c.Stderr) {
		return nil
	}
	columns, _, _ := term.GetSize(int(c.Stderr.(*os.File).Fd())) // 0 on failure
	return progress.New(c.Stderr, max(columns, 0))
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func takesColour(w io.Writer) bool { return isTerminal(w) && os.Getenv("NO_COLOR") == "" }
