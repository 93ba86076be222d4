package cli

import (
	"cmp"
	"context"
	"time"

	"fpsolve/cmd/fpsolve/internal/command"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/interrupt"
	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/output"
	"fpsolve/cmd/fpsolve/internal/settings"
)

// execute reads the input, does the work and delivers the result.
func execute(ctx context.Context, cmd *command.Command, r *settings.Reader, args arguments, c console.Console) error {
	if cmd.Direct != nil {
		if err := args.read(cmd, r); err != nil {
			return exit.AsBadInput(err)
		}
		return cmd.Direct(ctx, r, c)
	}
	work, err := interrupt.Abandon(ctx, func() (job.Job, error) {
		if err := args.read(cmd, r); err != nil {
			return job.Job{}, err
		}
		return cmd.Prepare(r)
	})
	if err := cmp.Or(err, work.Memory.Check()); err != nil {
		return exit.AsBadInput(err)
	}
	env := job.Env{Console: c, Bar: c.NewBar()}
	to := output.Destination{
		Console: c, JSON: r.Switch("json"), Full: r.Switch("full"),
		Dir: r.Text("out"), Force: r.Switch("force"), Plot: r.Text("plot"),
	}
	if to.Dir != "" {
		claim, err := folder.Take(to.Dir)
		if err != nil {
			return err
		}
		defer claim.Release()
		if err := admit(cmd, work, env, to); err != nil {
			return exit.AsBadInput(err)
		}
		if claim.Unguarded {
			c.Warn(to.Dir + " is on a file system without locks, so a second run into it cannot be refused")
		}
	}
	c.Warn(r.Warnings...)
	start := time.Now()
	result, err := work.Run(ctx, env)
	seconds := time.Since(start).Seconds()
	env.Bar.Clear()
	if err = interrupt.Reword(err); result == nil || exit.Code(err) == exit.BadInput {
		return err
	}
	return to.Deliver(ctx, result, output.Origin{
		Command: cmd.Name, Settings: r.Used(), CaseFile: r.CaseFile(cmd.Name), Inputs: r.Inputs.Copies(),
		Warnings: r.Warnings, Seconds: seconds, Failure: err,
	})
}

// admit refuses a folder that holds a result, unless the job takes that up or is to replace it.
func admit(cmd *command.Command, work job.Job, env job.Env, to output.Destination) error {
	switch {
	case work.Resume != nil:
		return work.Resume(env)
	case to.Force:
		return nil
	}
	return folder.Vacant(to.Dir, cmd.Files...)
}
