// Command fpsolve solves the superlinear Fokker–Planck equations of consensus-based optimisation through blow-up,
// simulates their particle systems, and optimises with them. Run "fpsolve --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/term"

	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
)

const version = "1.0.0"

// Exit codes.
const (
	exitDone        = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitNoAgreement = 3
	exitInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(run(ctx, os.Args[1:], console{os.Stdout, os.Stderr}))
}

// run executes one command line and returns its exit code.
func run(ctx context.Context, args []string, c console) int {
	root := newRoot(c)
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return exitDone
	}
	c.complain(table.Red, "error", err.Error())
	if failure, ok := errors.AsType[*exitError](err); ok {
		return failure.code
	}
	return exitBadInput // found by the parser of the command line
}

// exitError is an error that has chosen its exit code.
type exitError struct {
	code int
	error
}

func (e *exitError) Unwrap() error { return e.error }

func exitCode(err error) int {
	if failure, ok := errors.AsType[*exitError](err); ok {
		return failure.code
	}
	if errors.Is(err, context.Canceled) {
		return exitInterrupted
	}
	if _, ok := errors.AsType[*fp.InputError](err); ok {
		return exitBadInput
	}
	return exitFailed
}

// badInput marks an error as the user's to mend, unless it is nil or an interruption.
func badInput(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return &exitError{exitBadInput, err}
}

// console is where a command prints.
type console struct{ stdout, stderr io.Writer }

func (c console) warn(message string) { c.complain(table.Yellow, "warning", message) }

func (c console) complain(style, kind, message string) {
	fmt.Fprintf(c.stderr, "fpsolve: %s: %s\n", table.Paint(takesColour(c.stderr), style, kind), table.Plain(message))
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func takesColour(w io.Writer) bool { return isTerminal(w) && os.Getenv("NO_COLOR") == "" }
