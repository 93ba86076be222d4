package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/datafile"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/internal/check"
)

const (
	maxCaseBytes = 1 << 20
	maxThreads   = 4096
)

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
			return r.strayArgument(arg)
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

func (r *request) strayArgument(arg string) error {
	hint := "join a list with commas, and quote a value that has spaces"
	if slices.Contains([]string{"true", "false", "on", "off"}, strings.ToLower(arg)) {
		hint = "a switch is turned off as in --NAME=false"
	}
	return fmt.Errorf("unexpected argument %s: %s takes flags and one case file that exists; %s", option.Quote(arg), r.command.name, hint)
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
