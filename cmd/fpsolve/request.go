package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/progress"
)

// request is one use of a command: the values of its flags, and where to print.
type request struct {
	*option.Values
	console
	command  *command
	inputs   *inputs       // the data files that it reads
	bar      *progress.Bar // nil unless on a terminal
	warnings []string
	resumes  bool // the job itself looks after a result that is already in --out
}

func newRequest(cmd *command, c console) *request {
	return &request{Values: option.New(cmd.flags), console: c, command: cmd, inputs: newInputs()}
}

// job does a command's work. With an error it may still return what was computed.
type job func(context.Context) (*report, error)

func (r *request) warnf(format string, args ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

// unused drops a flag that has no effect, and tells a user who gave it.
func (r *request) unused(name, why string) {
	if r.Given(name) {
		r.warnf("--%s has no effect %s", name, why)
	}
	r.Set(name, nil)
}

// execute reads the input, does the work and delivers the result.
func (r *request) execute(ctx context.Context, typed []typedFlag, args []string) error {
	if isTerminal(r.stderr) {
		r.bar = progress.New(r.stderr)
	}
	work, err := unlessInterrupted(ctx, func() (job, error) {
		if err := r.read(typed, args); err != nil {
			return nil, err
		}
		return r.command.prepare(r)
	})
	if err != nil {
		return badInput(err)
	}
	if err := r.checkFolder(); err != nil {
		return err
	}
	for _, warning := range r.warnings {
		r.warn(warning)
	}
	start := time.Now()
	result, err := work(ctx)
	seconds := time.Since(start).Seconds()
	r.bar.Clear()
	if errors.Is(err, context.Canceled) {
		err = interruption{err}
	}
	if result == nil || exitCode(err) == exitBadInput {
		return err
	}
	return r.deliver(ctx, result, seconds, err)
}

// checkFolder finds out before the work whether its result can be written.
func (r *request) checkFolder() error {
	if !r.Has("out") {
		return nil
	}
	if !r.Switch("force") && !r.resumes {
		if err := folder.Vacant(r.Text("out"), r.command.files...); err != nil {
			return err
		}
	}
	return folder.Probe(r.Text("out"))
}
