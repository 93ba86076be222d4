package command

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/reproduce"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/internal/check"
)

func reproduceCommand() *Command {
	flags := option.Group("Experiments", []option.Spec{
		{Name: "experiment", Kind: option.Text, Arg: "NAME", Words: reproduce.Names(), Help: "the same as NAME, for a case file"},
		{Name: "quick", Kind: option.Switch, Default: false, Help: "fewer particles, runs and steps"},
	}...)
	flags = append(flags, settings.TwentyFlags()...)
	output := option.Amend(settings.OutputFlags(), "plot", func(s *option.Spec) { s.Help = "the format of the figures in --out; png unless given" })
	return &Command{
		Name:    "reproduce",
		Summary: "Rerun the numerical experiments of the paper",
		About: `Each experiment of Franceschi, Pareschi and Zanella (arXiv 2506.09001) gives a table and a figure, with the
paper's claim beside ours and the assumptions we had to make. Without a name, they are listed.

NAME is one of: ` + strings.Join(reproduce.Names(), ", ") + ".",
		Example: "fpsolve reproduce\nfpsolve reproduce all --quick --out paper",
		Flags:   slices.Concat(flags, output),
		Operand: "experiment",
		Files:   reproduce.Names(),
		Prepare: prepareReproduce,
	}
}

func prepareReproduce(r *settings.Reader) (job.Job, error) {
	changes, err := r.TwentyChanges()
	if err != nil {
		return job.Job{}, err
	}
	if !r.Has("experiment") {
		list := func(context.Context, job.Env) (*report.Report, error) { return report.ExperimentList(), nil }
		return job.Job{Run: list}, check.That(!r.Has("out"), "out", nil, "needs an experiment to run, as in: fpsolve reproduce all --out DIR")
	}
	experiments, err := reproduce.Select(r.Text("experiment"))
	if err != nil {
		return job.Job{}, errors.New(err.Error()) // the name was not typed as a flag, so the message must not call it one
	}
	r.Fill("plot", "png")
	options := reproduce.Options{Load: settings.CaseLoader(), Quick: r.Switch("quick"), Twenty: changes, Threads: r.Integer("threads")}
	return job.Job{Run: func(ctx context.Context, env job.Env) (*report.Report, error) {
		options.Progress = env.Bar.Update
		reports, err := reproduce.Run(ctx, experiments, options)
		return subject(r).Experiments(reports), err
	}}, nil
}
