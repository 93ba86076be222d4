package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/command"
	"fpsolve/cmd/fpsolve/internal/inputs"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/internal/check"
)

const maxThreads = 4096

// arguments are what follows a command's name.
type arguments struct {
	flags []typedFlag
	rest  []string
}

// read fills in the values from the command line and the case file.
func (a arguments) read(cmd *command.Command, r *settings.Reader) error {
	for _, flag := range a.flags {
		if err := r.Give(flag.spec, flag.text); err != nil {
			return err
		}
	}
	args, err := takeOperands(cmd, r.Values, a.rest)
	if err != nil {
		return err
	}
	if cmd.Direct != nil && len(args) > 0 {
		return fmt.Errorf("unexpected argument %s: %s takes one result folder", option.Quote(args[0]), cmd.Name)
	}
	for i, arg := range args {
		if _, missing := os.Stat(arg); i > 0 || missing != nil && !strings.HasSuffix(arg, ".toml") {
			return strayArgument(cmd, arg)
		}
	}
	if len(args) == 1 {
		if err := loadCase(cmd, r, args[0]); err != nil {
			return err
		}
	}
	return cmp.Or(r.Settle(),
		check.Between("threads", r.Integer("threads"), 0, maxThreads),
		check.That(!r.Has("plot") || r.Has("out") || cmd.Direct != nil, "plot", nil, "needs --out, the folder for the figures"))
}

func strayArgument(cmd *command.Command, arg string) error {
	hint := "join a list with commas, and quote a value that has spaces"
	if slices.Contains([]string{"true", "false", "on", "off"}, strings.ToLower(arg)) {
		hint = "a switch is turned off as in --NAME=false"
	}
	return fmt.Errorf("unexpected argument %s: %s takes flags and one case file that exists; %s", option.Quote(arg), cmd.Name, hint)
}

// takeOperands hands the arguments that are not case files to the command's operand flag, and returns the rest.
func takeOperands(cmd *command.Command, r *option.Values, args []string) (rest []string, err error) {
	spec, ok := option.Find(r.Specs(), cmd.Operand)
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
func loadCase(cmd *command.Command, r *settings.Reader, path string) error {
	c, err := inputs.ReadCase(path)
	if err != nil {
		return err
	}
	if c.Command == "" || c.Command == cmd.Name {
		return r.Load(c)
	}
	author := command.Find(c.Command)
	if author == nil {
		return fmt.Errorf("%s: command is %s: it must be one of fpsolve's, such as %s", path, option.Quote(c.Command), cmd.Name)
	}
	var unused []string
	for _, key := range c.Keys() {
		_, theirs := option.Find(author.Flags, key)
		if _, ours := option.Find(r.Specs(), key); theirs && !ours {
			c.Drop(key)
			unused = append(unused, key)
		}
	}
	if unused != nil {
		r.Warnf("%s was written for %s; %s does not use %s", path, c.Command, cmd.Name, strings.Join(unused, ", "))
	}
	return r.Load(c)
}

// splitPasted parts a flag from its value where a no-break space has kept the shell from doing so.
func splitPasted(args []string) []string {
	split := []string{} // for nil, cobra would read os.Args
	for _, arg := range args {
		if name, _, _ := strings.Cut(arg, "="); strings.HasPrefix(name, "--") && strings.Contains(name, "\u00a0") {
			split = append(split, strings.FieldsFunc(arg, func(r rune) bool { return r == '\u00a0' })...)
		} else {
			split = append(split, arg)
		}
	}
	return split
}
