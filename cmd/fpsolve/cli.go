package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"fpsolve/cmd/fpsolve/internal/option"
)

// command describes one subcommand.
type command struct {
	name    string
	summary string
	about   string // for the help, with the equation
	example string
	flags   []option.Spec
	operand string   // the flag that arguments other than a case file belong to, if any
	files   []string // what it writes to --out, besides the summary and the case file

	outline  any      // a struct with the columns of its row in a sweep
	leading  []string // those that come before the status; scripts may count on their places
	headline []string // those of the columns that a sweep prints
	plotted  []string // and those that it draws

	// prepare checks the request and returns the work to do. Its errors are bad input.
	prepare func(*request) (job, error)
}

func commands() []*command {
	return []*command{
		solveCommand(), steadyCommand(), particlesCommand(), compareCommand(),
		optimizeCommand(), marginalsCommand(), sweepCommand(), reproduceCommand(),
	}
}

func findCommand(name string) *command {
	for _, c := range commands() {
		if c.name == name {
			return c
		}
	}
	return nil
}

func newRoot(c console) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:           "fpsolve",
		Long:          rootAbout,
		Example:       "  fpsolve solve --alpha 2.25 --mass 12 --time 1",
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
		Args:          cobra.ArbitraryArgs,
		RunE: func(root *cobra.Command, args []string) error {
			if len(args) == 0 {
				return root.Help()
			}
			return unknownCommand(root, args[0])
		},
	}
	root.SetVersionTemplate("fpsolve {{.Version}}\n")
	root.SetOut(c.stdout)
	root.SetErr(c.stderr)
	root.SetFlagErrorFunc(explainFlagError)
	root.Flags().SetInterspersed(false) // so that a mistyped command is reported, not the flags after it
	for _, cmd := range commands() {
		root.AddCommand(cmd.bind(c))
	}
	return root
}

func unknownCommand(root *cobra.Command, typed string) error {
	names := []string{"--version"}
	for _, cmd := range root.Commands() {
		if !cmd.Hidden {
			names = append(names, cmd.Name())
		}
	}
	if strings.HasSuffix(typed, ".toml") {
		return fmt.Errorf("a command must come before the case file, as in: fpsolve solve %s", typed)
	}
	return fmt.Errorf("unknown command %s; the nearest is %s", option.Quote(typed), option.Nearest(typed, names))
}

// bind makes the command known to the parser of the command line.
func (cmd *command) bind(c console) *cobra.Command {
	var typed []typedFlag
	bound := &cobra.Command{
		Use:   cmd.name,
		Short: cmd.summary,
		RunE: func(bound *cobra.Command, args []string) error {
			r := newRequest(cmd, c)
			err := r.execute(bound.Context(), typed, args)
			if err != nil {
				return &exitError{exitCode(err), errors.New(r.Explain(err))}
			}
			return nil
		},
	}
	if operand, ok := option.Find(cmd.flags, cmd.operand); ok {
		bound.ValidArgsFunction = cobra.FixedCompletions(operand.Words, cobra.ShellCompDirectiveDefault)
	}
	bound.SetHelpFunc(func(*cobra.Command, []string) { fmt.Fprint(c.stdout, cmd.help()) })
	for _, spec := range cmd.flags {
		flag := bound.Flags().VarPF(&flagValue{spec, &typed}, spec.Name, "", spec.Help)
		if spec.Kind == option.Switch {
			flag.NoOptDefVal = "true"
		} else if !spec.Path {
			choices := cobra.FixedCompletions(slices.Concat(spec.Choices, spec.Words), cobra.ShellCompDirectiveNoFileComp)
			_ = bound.RegisterFlagCompletionFunc(spec.Name, choices) // fails only for a flag that does not exist
		}
	}
	return bound
}

// typedFlag is one use of a flag on the command line.
type typedFlag struct {
	spec option.Spec
	text string
}

// flagValue collects a flag's text. Parsing it is left to package option, which does the same for case files.
type flagValue struct {
	spec  option.Spec
	typed *[]typedFlag
}

func (f *flagValue) String() string { return "" }
func (f *flagValue) Type() string   { return argumentOf(f.spec) }

func (f *flagValue) Set(text string) error {
	if strings.HasPrefix(text, "--") {
		return errors.New("the next flag was taken for this one's value")
	}
	*f.typed = append(*f.typed, typedFlag{f.spec, text})
	return nil
}

func explainFlagError(bound *cobra.Command, err error) error {
	if e, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		return needsValue(e.GetFlag())
	}
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok && bound.HasParent() {
		return needsValue(e.GetFlag())
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	dashes, name := "--", unknown.GetSpecifiedName()
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		dashes, name = "-", short
	}
	owners := commandsWith(name)
	if owners != "" && !bound.HasParent() {
		return fmt.Errorf("--%s must come after a command", name)
	}
	if owners != "" && bound.Flags().Lookup(name) == nil {
		err = fmt.Errorf("--%s is a flag of %s, not of %s", name, owners, bound.Name())
	} else {
		err = fmt.Errorf("unknown flag %s%s", dashes, name)
	}
	var names []string
	bound.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return fmt.Errorf("%w; the nearest is --%s", err, option.Nearest(name, names))
}

func needsValue(flag *pflag.Flag) error {
	return fmt.Errorf("--%s needs a value: --%s %s", flag.Name, flag.Name, flag.Value.Type())
}

// commandsWith names the commands that have a flag.
func commandsWith(flag string) string {
	var names []string
	for _, cmd := range commands() {
		if _, ok := option.Find(cmd.flags, flag); ok {
			names = append(names, cmd.name)
		}
	}
	return strings.Join(names, ", ")
}
