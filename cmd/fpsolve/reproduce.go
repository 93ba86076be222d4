package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/reproduce"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
	"fpsolve/particle/optimize"
)

func reproduceCommand() *command {
	flags := group("Experiments", []option.Spec{
		{Name: "experiment", Kind: option.Text, Arg: "NAME", Words: reproduce.Names(), Help: "the same as NAME, for a case file"},
		{Name: "quick", Kind: option.Switch, Default: false, Help: "fewer particles, runs and steps"},
	}...)
	flags = append(flags, twentyFlags()...)
	output := amend(outputFlags(), "plot", func(s *option.Spec) { s.Help = "the format of the figures in --out; png unless given" })
	return &command{
		name:    "reproduce",
		summary: "Rerun the numerical experiments of the paper",
		about: `Each experiment of Franceschi, Pareschi and Zanella (arXiv 2506.09001) gives a table and a figure, with the
paper's claim beside ours and the assumptions we had to make. Without a name, they are listed.

NAME is one of: ` + strings.Join(reproduce.Names(), ", ") + ".",
		example: "fpsolve reproduce\nfpsolve reproduce all --quick --out paper",
		flags:   slices.Concat(flags, output),
		operand: "experiment",
		files:   reproduce.Names(),
		prepare: prepareReproduce,
	}
}

// twentyFlags vary what the paper leaves open in its table for d = 20.
func twentyFlags() []option.Spec {
	flags := group("For d20 only, in place of its case file's values", only(optimizeFlags(), "gamma", "boundary", "runs")...)
	for i := range flags {
		flags[i].Default = nil
	}
	return amend(flags, "gamma", func(s *option.Spec) { s.Help = "γ in the weight e^(−γF)" })
}

func (r *request) twentyChanges() (map[string]any, error) {
	changes := map[string]any{}
	for _, name := range option.Names(twentyFlags()) {
		if !r.Has(name) {
			continue
		}
		if r.Text("experiment") != "d20" {
			return nil, &check.Error{Name: name, Want: "belongs to the experiment d20 only"}
		}
		changes[name] = r.Get(name)
	}
	return changes, cmp.Or(check.NonNegative("gamma", r.Number("gamma")), check.Between("runs", cmp.Or(r.Integer("runs"), 1), 1, check.MaxRows))
}

func prepareReproduce(r *request) (job, error) {
	changes, err := r.twentyChanges()
	if err != nil {
		return nil, err
	}
	if !r.Has("experiment") {
		return listExperiments, check.That(!r.Has("out"), "out", nil, "needs an experiment to run, as in: fpsolve reproduce all --out DIR")
	}
	experiments, err := reproduce.Select(r.Text("experiment"))
	if err != nil {
		return nil, errors.New(err.Error()) // the name was not typed as a flag, so the message must not call it one
	}
	r.Fill("plot", "png")
	options := reproduce.Options{Load: caseLoader(), Quick: r.Switch("quick"), Twenty: changes, Threads: r.Integer("threads")}
	if r.bar != nil {
		options.Progress = r.bar.Update
	}
	return func(ctx context.Context) (*report, error) {
		reports, err := reproduce.Run(ctx, experiments, options)
		return r.experimentsReport(reports), err
	}, nil
}

func listExperiments(context.Context) (*report, error) {
	experiments := reproduce.List()
	return &report{
		fields: record.Object{{Name: "experiments", Value: experiments}},
		print: func(page *table.Page) {
			var rows [][]string
			for _, e := range experiments {
				rows = append(rows, []string{e.Name, e.Title})
			}
			page.Facts(rows)
			page.Line("Run one, or all, with: fpsolve reproduce NAME [--quick] --out DIR")
		},
	}, nil
}

func (r *request) experimentsReport(reports []*reproduce.Report) *report {
	result := &report{fields: record.Object{{Name: "experiments", Value: reports}}}
	for _, experiment := range reports {
		result.files = append(result.files, experiment.Files()...)
	}
	result.print = func(page *table.Page) {
		for _, experiment := range reports {
			experiment.Print(page)
		}
		if !r.Has("out") {
			page.Line("With --out DIR, the tables, figures and case files are written too.")
		}
	}
	result.draw = func(format string) (files []folder.File, err error) {
		for _, experiment := range reports {
			figures, failure := experiment.Figures(format)
			files, err = append(files, figures...), cmp.Or(err, failure)
		}
		return files, err
	}
	return result
}

// caseLoader reads the experiments' case files as their commands would.
func caseLoader() reproduce.Loader {
	return reproduce.Loader{
		Solve: func(c *option.Case) (fp.Problem, fp.Settings, error) {
			return loadArguments(solveCommand(), c, (*request).solveArguments)
		},
		Particles: func(c *option.Case) (fp.Problem, particle.Settings, error) {
			return loadArguments(particlesCommand(), c, (*request).particleArguments)
		},
		Optimize: func(c *option.Case) (optimize.Problem, optimize.Settings, error) {
			return loadArguments(optimizeCommand(), c, (*request).searchArguments)
		},
	}
}

func loadArguments[P, S any](cmd *command, c *option.Case, arguments func(*request) (P, S, error)) (p P, s S, err error) {
	r := newRequest(cmd, console{})
	if err := cmp.Or(r.Load(c), r.Settle()); err != nil {
		return p, s, err
	}
	return arguments(r)
}
