// Package cli reads the command line and the case file, and takes a command from them to its delivered result.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"fpsolve/cmd/fpsolve/internal/command"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/internal/panics"
)

// Run executes one command line and returns its exit code.
func Run(ctx context.Context, args []string, c console.Console) int {
	var err error
	if slices.Equal(args, []string{drivenFlag}) {
		ctx, args, err = driven(ctx, os.Stdin)
	}
	if err == nil {
		root := newRoot(c)
		root.SetArgs(splitPasted(args))
		err = panics.Catch(func() error { return root.ExecuteContext(panics.Guarded(ctx)) })
	}
	if err == nil {
		return exit.Done
	}
	c.Fail(err)
	if failure, ok := errors.AsType[*exit.Error](err); ok {
		return failure.Code
	}
	if errors.Is(err, panics.ErrInternal) {
		return exit.Failed
	}
	return exit.BadInput // found by the parser of the command line
}

func newRoot(c console.Console) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:           "fpsolve",
		Long:          rootAbout,
		Example:       "  fpsolve solve --alpha 2.25 --mass 12 --time 1",
		Version:       report.Version,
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
	root.SetOut(c.Stdout)
	root.SetErr(c.Stderr)
	root.SetFlagErrorFunc(explainFlagError)
	root.Flags().SetInterspersed(false) // so that a mistyped command is reported, not the flags after it
	for _, cmd := range command.All() {
		root.AddCommand(bind(cmd, c))
	}
	return root
}

// bind makes the command known to the parser of the command line.
func bind(cmd *command.Command, c console.Console) *cobra.Command {
	var typed []typedFlag
	bound := &cobra.Command{
		Use:   cmd.Name,
		Short: cmd.Summary,
		RunE: func(bound *cobra.Command, args []string) error {
			r := settings.NewReader(cmd.Flags)
			err := execute(bound.Context(), cmd, r, arguments{typed, args}, c)
			if err != nil {
				return &exit.Error{Code: exit.Code(err), Cause: errors.New(r.Explain(err))}
			}
			return nil
		},
	}
	if operand, ok := option.Find(cmd.Flags, cmd.Operand); ok {
		bound.ValidArgsFunction = cobra.FixedCompletions(operand.Words, cobra.ShellCompDirectiveDefault)
	}
	bound.SetHelpFunc(func(*cobra.Command, []string) { fmt.Fprint(c.Stdout, help(cmd)) })
	for _, spec := range cmd.Flags {
		flag := bound.Flags().VarPF(&flagValue{spec, &typed}, spec.Name, "", spec.Help)
		if flag.Hidden = spec.Hidden; spec.Kind == option.Switch {
			flag.NoOptDefVal = "true"
		} else if !spec.Path {
			offered := spec.Words
			if offered == nil {
				offered = spec.Choices
			}
			choices := cobra.FixedCompletions(offered, cobra.ShellCompDirectiveNoFileComp)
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
