package command

import (
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/sweep/plan"
)

func sweepCommand() *Command {
	sweepable := plan.Commands{
		solveCommand().swept(report.SolveLayout), steadyCommand().swept(report.SteadyLayout), particlesCommand().swept(report.SwarmLayout),
		compareCommand().swept(report.ComparisonLayout),
	}
	return &Command{
		Name:    plan.Name,
		Summary: "Run solve, steady, particles or compare over a grid of parameters",
		About: `Each point becomes one row, with its values at the final time. A failing point does not stop the rest.
--vary takes the name of a flag, or that of a constant in a formula.
With --out, the same command resumes after a kill. The other flags are those of the command in --of.`,
		Example: "fpsolve sweep --vary alpha=2.25,3 --vary mass=4:12:5 --out grid --plot png\n" +
			"fpsolve sweep --drift 'a*x-x^3' --vary a=-1:1:21 --time 10\n" +
			"fpsolve sweep --of steady --vary alpha=2.1:4:20 --shard 1/2 --out part1\n" +
			"fpsolve sweep --of compare --vary particles=1e3:1e6:4:log --alpha 1 --out errors --plot png\n" +
			"fpsolve sweep --merge part1 part2 --out whole",
		Flags:   sweepable.Flags(),
		Operand: "merge",
		Files:   []string{report.SweepFile},
		Prepare: sweepable.Prepare,
	}
}

func (c *Command) swept(layout report.Layout) plan.Swept {
	return plan.Swept{Name: c.Name, Flags: c.Flags, Layout: layout, Prepare: c.Prepare}
}
