package plan

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/progress"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/fp"
	"fpsolve/internal/panics"
)

// Prepare is the [job.Prepare] of a sweep.
func (c Commands) Prepare(r *settings.Reader) (job.Job, error) {
	if r.Has("merge") {
		return c.prepareMerge(r)
	}
	p, err := c.newPlan(r)
	if err != nil {
		return job.Job{}, err
	}
	rows := sweep.Rows{}
	return job.Job{
		Resume: func(env job.Env) error { return p.resume(env.Console, rows) },
		Run: func(ctx context.Context, env job.Env) (*report.Report, error) {
			env.Console.Warn(p.advice...)
			journal, err := p.openFolder(env.Console, rows)
			if err != nil {
				return nil, err
			}
			err = errors.Join(p.run(ctx, env.Bar, rows, journal), journal.Close())
			return p.report(rows, err)
		},
	}, nil
}

func (p *plan) report(rows sweep.Rows, stopped error) (*report.Report, error) {
	return report.Sweep{Subject: report.Subject{Values: p.Values, Reading: p.Reading}, Layout: p.of.Layout, Grid: p.grid, Points: p.points}.Report(rows, stopped)
}

func (p *plan) missing(rows sweep.Rows) []int {
	return slices.DeleteFunc(slices.Clone(p.points), func(point int) bool { return rows[point] != nil })
}

// run computes the points that rows lacks.
func (p *plan) run(ctx context.Context, bar *progress.Bar, rows sweep.Rows, journal *sweep.Journal) error {
	left := p.missing(rows)
	cores := p.threads
	if cores == 0 {
		cores = runtime.GOMAXPROCS(0)
	}
	workers := max(1, min(cores, len(left)))
	var panicked atomic.Pointer[error] // that fails only its own point, but must not hide behind the failures of others
	compute := func(ctx context.Context, point int) sweep.Row {
		row, err := p.compute(ctx, point, cores/workers)
		if errors.Is(err, panics.ErrInternal) {
			panicked.CompareAndSwap(nil, new(fmt.Errorf("point %d: %w", point, err)))
		}
		return row
	}
	err := sweep.Run(ctx, left, workers, compute, func(point int, row sweep.Row) error {
		rows[point] = row
		bar.Update(fmt.Sprintf("%d of %d points", len(rows), len(p.points)), float64(len(rows))/float64(len(p.points)))
		return journal.Add(row)
	})
	if first := panicked.Load(); err == nil && first != nil {
		return *first
	}
	return err
}

// compute runs one point. The row tells of its error too, and is nil if that is an interruption.
func (p *plan) compute(ctx context.Context, point, threads int) (sweep.Row, error) {
	start := time.Now()
	r, work, err := p.prepareAt(point, threads)
	row, messages := sweep.Row{"point": point}, r.Warnings
	if err == nil {
		var result *report.Report
		run := func() (err error) {
			start = time.Now()
			result, err = work.Run(ctx, job.Env{})
			return err
		}
		err = work.Memory.Share(ctx, func() error { return panics.Catch(run) })
		if result != nil {
			for _, field := range result.Outline {
				row[field.Name] = field.Value
			}
			messages = append(messages, result.Warnings...)
		}
	}
	if exit.Code(err) == exit.NoAgreement { // a verdict is a result, and has its column
		err = nil
	}
	switch {
	case err == nil:
		row["status"] = sweep.StatusOK
	case exit.Code(err) == exit.Interrupted:
		return nil, err
	case exit.Code(err) == exit.BadInput:
		row["status"] = sweep.StatusInvalid
	case errors.Is(err, fp.ErrTolerance):
		row["status"] = sweep.StatusUnconverged
	default:
		row["status"] = sweep.StatusFailed
	}
	if err != nil {
		messages = slices.Insert(messages, 0, err.Error())
	}
	for i, value := range p.grid.At(point) {
		row[p.grid[i].Spec.Name] = value
	}
	row["message"], row["seconds"] = strings.Join(messages, "; "), time.Since(start).Seconds()
	return row, err
}
