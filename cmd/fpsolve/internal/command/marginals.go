package command

import (
	"context"
	"slices"

	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/memory"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/fp/marginal"
)

func marginalsCommand() *Command {
	return &Command{
		Name:    "marginals",
		Summary: "Solve the optimiser's mean-field limit: d coupled equations",
		About: Equation + `

Each coordinate has this equation, with c its part of the consensus point of the product density.
They decouple for a separable objective; otherwise quadrature or quasi-Monte Carlo couples them.
The swarm of optimize has --model cbo as its limit.`,
		Example: "fpsolve marginals --objective rastrigin --dim 3 --gamma 1 --initial 'normal(0.7,0.4)'\n" +
			"fpsolve marginals --objective '(x1-1)^2 + (x1+x2)^2' --dim 2 --gamma 2 --tol 1e-3",
		Flags:   slices.Concat(settings.MarginalFlags(), settings.OutputFlags()),
		Files:   []string{report.SeriesFile, report.DensityFile},
		Prepare: prepareMarginals,
	}
}

func prepareMarginals(r *settings.Reader) (job.Job, error) {
	p, s, err := r.Marginals()
	if err != nil {
		return job.Job{}, err
	}
	s.DiscardSnapshots = !r.Has("out")
	return job.Job{Memory: memory.Need{}.Plus(float64(p.Dim), memory.OfSolver(s)), Run: func(ctx context.Context, env job.Env) (*report.Report, error) {
		s.Observer = solverProgress(env.Bar, p.Coordinate.Time)
		result, err := marginal.Solve(ctx, p, s)
		if result == nil {
			return nil, err
		}
		return traced(subject(r).Marginals(s, result), env, traceMarginals(r, p, s)), err
	}}, nil
}
