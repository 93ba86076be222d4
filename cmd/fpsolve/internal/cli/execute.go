package cli

import (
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
	work, err := interrupt.Abandon(ctx, func() (job.Job, error) {
		if err := args.read(cmd, r); err != nil {
			return job.Job{}, err
		}
		return cmd.Prepare(r)
	})
	if err != nil {
		return exit.AsBadInput(err)
	}
	env := job.Env{Console: c, Bar: c.NewBar()}
	to := output.Destination{Console: c, JSON: r.Switch("json"), Full: r.Switch("full"), Dir: r.Text("out"), Plot: r.Text("plot")}
	if to.Dir != "" {
		if !r.Switch("force") {
			if err := admit(cmd, work, env, to.Dir); err != nil {
				return exit.AsBadInput(err)
			}
		}
		if err := folder.Probe(to.Dir); err != nil {
			return err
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

// admit refuses a folder that holds a result, unless the job can take that up.
func admit(cmd *command.Command, work job.Job, env job.Env, dir string) error {
	if work.Resume != nil {
		return work.Resume(env)
	}
	return folder.Vacant(dir, cmd.Files...)
}
