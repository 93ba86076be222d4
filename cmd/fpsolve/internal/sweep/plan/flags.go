package plan

import (
	"slices"

	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/sweep"
)

// Swept is a command that a sweep can run at each point.
type Swept struct {
	Name    string
	Flags   []option.Spec // those of the output among them
	Layout  report.Layout
	Prepare job.Prepare
}

// Commands are the commands that --of chooses from. The first is the default.
type Commands []Swept

// Flags returns the flags of a sweep: its own and those of every command.
func (c Commands) Flags() []option.Spec {
	flags := c.ownFlags()
	for _, swept := range c {
		flags = append(flags, option.Without(swept.Flags, slices.Concat(option.Names(flags), option.Names(settings.OutputFlags()))...)...)
	}
	return slices.Concat(flags, settings.OutputFlags())
}

func (c Commands) ownFlags() []option.Spec {
	var names []string
	for _, swept := range c {
		names = append(names, swept.Name)
	}
	return option.Group("Sweep", []option.Spec{
		{Name: "vary", Kind: option.Texts, Repeats: true, Arg: "NAME=VALUES", Help: "a,b,c or a:b:n (n values from a to b) or a:b:n:log; repeat for a grid"},
		{Name: "of", Kind: option.Text, Default: names[0], Choices: names, Help: "the command to run at each point"},
		{Name: "shard", Kind: option.Text, Arg: "I/N", Help: "run only part I of N, counted from 1"},
		{Name: "deal", Kind: option.Text, Default: string(sweep.Balanced), Choices: []string{string(sweep.Balanced), string(sweep.InTurn)},
			Help: "how the points are shared among the shards"},
		{Name: "merge", Kind: option.Texts, Role: option.Output, Repeats: true, Path: true, Arg: "DIR...", Help: "join the folders of finished shards"},
	}...)
}

func (c Commands) find(name string) Swept {
	return c[slices.IndexFunc(c, func(s Swept) bool { return s.Name == name })]
}
