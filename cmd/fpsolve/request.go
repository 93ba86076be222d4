package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"fpsolve/cmd/fpsolve/internal/datafile"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/progress"
	"fpsolve/internal/check"
)

const (
	maxCaseBytes = 1 << 20
	maxThreads   = 4096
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

// unlessInterrupted abandons work that cannot be stopped, such as reading a large file, when ctx ends.
func unlessInterrupted[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, interruption{ctx.Err()}
	}
}

var contextWords = strings.NewReplacer(context.Canceled.Error(), "interrupted", "interrupt signal received", "interrupted",
	"terminated signal received", "interrupted")

// interruption words a context's error for the user.
type interruption struct{ error }

func (i interruption) Unwrap() error { return i.error }

// Error keeps what the cause says about where the work stopped.
func (i interruption) Error() string {
	text := contextWords.Replace(i.error.Error())
	if before, after, ok := strings.Cut(text, ": interrupted"); ok && strings.Contains(before, "interrupted") {
		return before + after
	}
	return text
}

// read fills in the values from the command line and the case file.
func (r *request) read(typed []typedFlag, args []string) error {
	for _, flag := range typed {
		if err := r.Give(flag.spec, flag.text); err != nil {
			return err
		}
	}
	args, err := r.takeOperands(args)
	if err != nil {
		return err
	}
	for i, arg := range args {
		if _, missing := os.Stat(arg); i > 0 || missing != nil && !strings.HasSuffix(arg, ".toml") {
			return fmt.Errorf("unexpected argument %s: %s takes flags and one case file that exists; join a list with commas, and quote a value that has spaces",
				option.Quote(arg), r.command.name)
		}
	}
	if len(args) == 1 {
		if err := r.loadCase(args[0]); err != nil {
			return err
		}
	}
	return cmp.Or(r.Settle(),
		check.Between("threads", r.Integer("threads"), 0, maxThreads),
		check.That(!r.Has("plot") || r.Has("out"), "plot", nil, "needs --out, the folder for the figures"))
}

// takeOperands hands the arguments that are not case files to the command's operand flag, and returns the rest.
func (r *request) takeOperands(args []string) (rest []string, err error) {
	spec, ok := option.Find(r.Specs(), r.command.operand)
	if !ok || spec.Repeats && !r.Given(spec.Name) {
		return args, nil
	}
	for _, arg := range args {
		if strings.HasSuffix(arg, ".toml") || !spec.Repeats && r.Given(spec.Name) {
			rest = append(rest, arg)
		} else if err := r.Give(spec, arg); err != nil {
			return nil, err
		}
	}
	return rest, nil
}

// loadCase reads a case file. One that says it was written for another command lends the keys that both have.
func (r *request) loadCase(path string) error {
	c, err := readCase(path)
	if err != nil {
		return err
	}
	if c.Command == "" || c.Command == r.command.name {
		return r.Load(c)
	}
	author := findCommand(c.Command)
	if author == nil {
		return fmt.Errorf("%s: command is %s: it must be one of fpsolve's, such as %s", path, option.Quote(c.Command), r.command.name)
	}
	var unused []string
	for _, key := range c.Keys() {
		_, theirs := option.Find(author.flags, key)
		if _, ours := option.Find(r.Specs(), key); theirs && !ours {
			c.Drop(key)
			unused = append(unused, key)
		}
	}
	if unused != nil {
		r.warnf("%s was written for %s; %s does not use %s", path, c.Command, r.command.name, strings.Join(unused, ", "))
	}
	return r.Load(c)
}

// readCase reads a case file, or the one in a result folder.
func readCase(path string) (*option.Case, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, folder.Case)
	}
	raw, err := readAtMost(path, maxCaseBytes+1)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the case file %s: %w", option.Quote(path), err)
	}
	if len(raw) > maxCaseBytes {
		return nil, fmt.Errorf("%s is too large: a case file may have at most 1 MiB", path)
	}
	text, err := datafile.Decode(raw)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if strings.TrimSpace(text) == "" {
		return nil, fmt.Errorf("the case file %s is empty", path)
	}
	// Text pasted from a web page or a paper has no-break spaces, which TOML does not take for spaces.
	return option.ParseCase(path, []byte(strings.ReplaceAll(text, "\u00a0", " ")))
}

func readAtMost(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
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
