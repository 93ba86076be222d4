// Package command has one file for each command, which names its flags and makes its call to the library.
package command

import (
	"context"

	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
)

// Command describes one subcommand.
type Command struct {
	Name    string
	Summary string
	About   string // for the help, with the equation
	Example string
	Flags   []option.Spec
	Operand string   // the flag that arguments other than a case file belong to, if any
	Files   []string // what it writes to --out, besides the summary and the case file
	Prepare job.Prepare
	// Direct, in place of Prepare, is all the work of a command that has no result of its own.
	Direct func(context.Context, *settings.Reader, console.Console) error
}

// All returns the commands in the order of the help.
func All() []*Command {
	return []*Command{
		solveCommand(), steadyCommand(), particlesCommand(), compareCommand(),
		optimizeCommand(), marginalsCommand(), sweepCommand(), reproduceCommand(), plotCommand(),
	}
}

// Find returns the command of that name, or nil.
func Find(name string) *Command {
	for _, c := range All() {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Equation is the equation as the help shows it.
const Equation = `  ∂f/∂t = ∂/∂x [ λ y f (1 + β K f^α) + (σ²/2) ∂/∂x (H² f) ],   y = x − c,   ∫ f dx = ρ

  kq: H = |y|^η, K = H^(2α)      cbo: H = |y|, K = 1      custom: --H and --K`

// AnyDrift follows [Equation] in the help of a command that takes the wider equation.
const AnyDrift = `With --drift or --interaction, the velocity b = drift + ∫ k(x,z) f(z) dz takes the place of −λy, and
without --alpha or --beta the equation is the plain ∂f/∂t = ∂/∂x [ −b f + (σ²/2) ∂/∂x (H² f) ].
The walls reflect unless --walls says otherwise. With --radial, x is the radius in d dimensions.`

func subject(r *settings.Reader) report.Subject {
	return report.Subject{Values: r.Values, Reading: r.Reading}
}
