package cli

import (
	"fmt"
	"strings"

	"fpsolve/cmd/fpsolve/internal/command"
	"fpsolve/cmd/fpsolve/internal/option"
)

const rootAbout = `fpsolve solves the superlinear Fokker–Planck equation of consensus-based optimisation
(Franceschi, Pareschi and Zanella, arXiv 2506.09001) through blow-up, with error bars.

` + command.Equation + "\n\n" + command.AnyDrift + `

Every command but plot takes a case file, whose keys are the names of its flags; a flag overrides the file.
Exit codes: 0 done, 1 failed, 2 bad input, 3 no agreement in compare, 130 interrupted.`

// help returns the command's help, with its flags in groups.
func help(cmd *command.Command) string {
	var text strings.Builder
	usage := "[CASE.toml]"
	if operand, ok := option.Find(cmd.Flags, cmd.Operand); cmd.Direct != nil {
		usage = operand.Arg
	} else if ok && !operand.Repeats {
		usage = "[" + operand.Arg + " | CASE.toml]"
	}
	fmt.Fprintf(&text, "%s.\n\n%s\n\nUsage:\n  fpsolve %s %s [flags]\n\nExamples:\n", cmd.Summary, cmd.About, cmd.Name, usage)
	for line := range strings.SplitSeq(cmd.Example, "\n") {
		fmt.Fprintf(&text, "  %s\n", line)
	}
	group := ""
	for _, spec := range cmd.Flags {
		if spec.Hidden {
			continue
		}
		if spec.Group != group {
			group = spec.Group
			fmt.Fprintf(&text, "\n%s:\n", group)
		}
		fmt.Fprintf(&text, "  %-26s %s", "--"+spec.Name+" "+argumentOf(spec), spec.Help)
		if spec.Default != nil && spec.Kind != option.Switch {
			fmt.Fprintf(&text, " (default %s)", option.Format(spec.Default))
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// argumentOf returns what stands for a flag's value in the help.
func argumentOf(spec option.Spec) string {
	switch {
	case spec.Arg != "" || spec.Kind == option.Switch:
		return spec.Arg
	case spec.Choices != nil:
		return strings.Join(spec.Choices, "|")
	case spec.Kind == option.Integer:
		return "N"
	}
	return "X"
}
