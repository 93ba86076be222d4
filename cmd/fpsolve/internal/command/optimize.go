package command

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/memory"
	"fpsolve/cmd/fpsolve/internal/program"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/particle/optimize"
)

func optimizeCommand() *Command {
	return &Command{
		Name:    "optimize",
		Summary: "Minimise a function of d variables with a swarm, without derivatives",
		About: `Two kinds of swarm take turns, unless --method chooses one:

  slcbo   dX = −λ (X − c) (1 + β f^α) dt + σ (X − c) dB   in each coordinate,   c = Σ X e^(−γF) / Σ e^(−γF)
  cbs     X = c + s √C ξ,   with the mean c and the covariance C of the better particles

Built in: ` + strings.Join(optimize.BuiltinNames(), ", ") + `.`,
		Example: "fpsolve optimize --objective ackley --dim 20 --shift 0.73\n" +
			"fpsolve optimize --objective '(x1-1)^2 + 10*(x2-x1^2)^2' --dim 2 --runs 5\n" +
			"fpsolve optimize --program 'python3 misfit.py' --dim 3 --domain 0,1,0,10,-5,5",
		Flags:   slices.Concat(settings.SearchFlags(), settings.OutputFlags()),
		Files:   []string{report.RunsFile, report.HistoryFile},
		Prepare: prepareOptimize,
	}
}

func prepareOptimize(r *settings.Reader) (job.Job, error) {
	p, s, err := r.Search()
	timeout, errTimeout := r.Duration("program-timeout")
	if err := cmp.Or(err, errTimeout); err != nil {
		return job.Job{}, err
	}
	return job.Job{Memory: memory.OfSearch(p, s), Run: func(ctx context.Context, env job.Env) (*report.Report, error) {
		if r.Has("program") {
			running, err := program.Start(ctx, r.Text("program"), timeout, env.Console.Stderr)
			if err != nil {
				return nil, err
			}
			defer func() {
				if err := running.Close(); err != nil {
					env.Console.Warn(err.Error())
				}
			}()
			p.Objective = running.Evaluate
		}
		if env.Bar != nil {
			s.Observer = func(at optimize.Progress) {
				env.Bar.Update(fmt.Sprintf("run %d of %d, best %.4g", at.Run+1, s.Runs, at.Value), searchShare(s, at))
			}
		}
		result, err := optimize.Minimize(ctx, p, s)
		if result == nil {
			return nil, err
		}
		return subject(r).Search(p, result), err
	}}, nil
}

// searchShare is the share of the runs that is done, or of its limit that a lone run has used.
func searchShare(s optimize.Settings, at optimize.Progress) float64 {
	switch {
	case s.Runs > 1:
		return float64(at.RunsDone) / float64(s.Runs)
	case s.MaxIterations > 0:
		return float64(at.Iterations) / float64(s.MaxIterations)
	case s.MaxEvaluations > 0:
		return float64(at.Evaluations) / float64(s.MaxEvaluations)
	}
	return 0
}
