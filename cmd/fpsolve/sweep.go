package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/fp"
)

const sweepFile = "sweep.csv"

func sweptCommands() []*command {
	return []*command{solveCommand(), steadyCommand(), particlesCommand()}
}

func sweepFlags() []option.Spec {
	return group("Sweep", []option.Spec{
		{Name: "vary", Kind: option.Texts, Repeats: true, Arg: "NAME=VALUES", Help: "a,b,c or a:b:n (n values from a to b) or a:b:n:log; repeat for a grid"},
		{Name: "of", Kind: option.Text, Default: "solve", Choices: []string{"solve", "steady", "particles"}, Help: "the command to run at each point"},
		{Name: "shard", Kind: option.Text, Arg: "I/N", Help: "run only part I of N, counted from 1"},
		{Name: "merge", Kind: option.Texts, Role: option.Output, Repeats: true, Path: true, Arg: "DIR...", Help: "join the folders of finished shards"},
	}...)
}

func sweepCommand() *command {
	flags := sweepFlags()
	for _, swept := range sweptCommands() {
		flags = append(flags, without(swept.flags, slices.Concat(option.Names(flags), option.Names(outputFlags()))...)...)
	}
	return &command{
		name:    "sweep",
		summary: "Run solve, steady or particles over a grid of parameters",
		about: `Each point becomes one row, with its values at the final time. A failing point does not stop the rest.
With --out, the same command resumes after a kill. The other flags are those of the command in --of.`,
		example: "fpsolve sweep --vary alpha=2.25,3 --vary mass=4:12:5 --out grid --plot png\n" +
			"fpsolve sweep --of steady --vary alpha=2.1:4:20 --shard 1/2 --out part1\n" +
			"fpsolve sweep --merge part1 part2 --out whole",
		flags:   slices.Concat(flags, outputFlags()),
		operand: "merge",
		files:   []string{sweepFile},
		prepare: prepareSweep,
	}
}

func prepareSweep(r *request) (job, error) {
	if r.Has("merge") {
		return prepareMerge(r)
	}
	p, err := newPlan(r)
	if err != nil {
		return nil, err
	}
	for _, warning := range p.advice {
		r.warn(warning)
	}
	rows := sweep.Rows{}
	if r.resumes = r.Has("out"); r.resumes && !r.Switch("force") {
		if err := p.resume(rows); err != nil {
			return nil, err
		}
	}
	return func(ctx context.Context) (*report, error) {
		journal, err := p.openFolder(rows)
		if err != nil {
			return nil, err
		}
		err = errors.Join(p.run(ctx, rows, journal), journal.Close())
		if lost := p.stillOwnsFolder(); lost != nil {
			return nil, lost
		}
		return p.report(rows, err)
	}, nil
}

// run computes the points that rows lacks.
func (p *plan) run(ctx context.Context, rows sweep.Rows, journal *sweep.Journal) error {
	left := slices.DeleteFunc(slices.Clone(p.points), func(point int) bool { return rows[point] != nil })
	cores := p.threads
	if cores == 0 {
		cores = runtime.GOMAXPROCS(0)
	}
	workers := max(1, min(cores, len(left)))
	compute := func(ctx context.Context, point int) sweep.Row { return p.compute(ctx, point, cores/workers) }
	return sweep.Run(ctx, left, workers, compute, func(point int, row sweep.Row) error {
		rows[point] = row
		if p.bar != nil {
			p.bar.Update(fmt.Sprintf("%d of %d points", len(rows), len(p.points)), float64(len(rows))/float64(len(p.points)))
		}
		return journal.Add(row)
	})
}

// The status of a sweep's point.
const (
	statusOK          = "ok"
	statusUnconverged = "unconverged"
	statusInvalid     = "invalid"
	statusFailed      = "failed"
)

// compute runs one point. It returns nil if that was interrupted.
func (p *plan) compute(ctx context.Context, point, threads int) sweep.Row {
	start := time.Now()
	r, work, err := p.prepareAt(point, threads)
	row, messages := sweep.Row{"point": point}, r.warnings
	if err == nil {
		var result *report
		if result, err = work(ctx); result != nil {
			for _, field := range result.outline {
				row[field.Name] = field.Value
			}
			messages = append(messages, result.warnings...)
		}
	}
	switch {
	case err == nil:
		row["status"] = statusOK
	case exitCode(err) == exitInterrupted:
		return nil
	case exitCode(err) == exitBadInput:
		row["status"] = statusInvalid
	case errors.Is(err, fp.ErrTolerance):
		row["status"] = statusUnconverged
	default:
		row["status"] = statusFailed
	}
	if err != nil {
		messages = slices.Insert(messages, 0, err.Error())
	}
	for i, value := range p.grid.At(point) {
		row[p.grid[i].Spec.Name] = value
	}
	row["message"], row["seconds"] = strings.Join(messages, "; "), time.Since(start).Seconds()
	return row
}
