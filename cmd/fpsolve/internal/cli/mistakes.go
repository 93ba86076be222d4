package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"fpsolve/cmd/fpsolve/internal/command"
	"fpsolve/cmd/fpsolve/internal/option"
)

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
	nearest := option.Nearest(name, names)
	if cmd := command.Find(bound.Name()); cmd != nil {
		nearest = cmp.Or(option.Meant(name, cmd.Flags), nearest)
	}
	return fmt.Errorf("%w; the nearest is --%s", err, nearest)
}

func needsValue(flag *pflag.Flag) error {
	return fmt.Errorf("--%s needs a value: --%s %s", flag.Name, flag.Name, flag.Value.Type())
}

// commandsWith names the commands that have a flag.
func commandsWith(flag string) string {
	var names []string
	for _, cmd := range command.All() {
		if spec, ok := option.Find(cmd.Flags, flag); ok && !spec.Hidden {
			names = append(names, cmd.Name)
		}
	}
	return strings.Join(names, ", ")
}
