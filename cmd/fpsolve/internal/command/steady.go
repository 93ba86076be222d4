package command

import (
	"context"
	"slices"

	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/steady"
)

func steadyCommand() *Command {
	return &Command{
		Name:    "steady",
		Summary: "Give the closed-form steady state of kq and its critical mass",
		About: `  f = |y|^(−2η) [ β (e^(α(Φ+ν)) − 1) ]^(−1/α),   Φ = λ |y|^(2−2η) / (σ² (1−η)),   y = x − c

The mass fixes the offset ν ≥ 0. For α > α_c = 2(1−η)/(1−2η) the profile with ν = 0 has a finite
mass, the critical mass, and any mass beyond it is a condensate at c.`,
		Example: "fpsolve steady --alpha 2.25 --mass 12\nfpsolve steady --alpha 3 --sigma2 2 --domain -1,1",
		Flags:   slices.Concat(settings.SteadyFlags(), settings.OutputFlags()),
		Files:   []string{report.SeriesFile, report.DensityFile},
		Prepare: prepareSteady,
	}
}

func prepareSteady(r *settings.Reader) (job.Job, error) {
	p, err := r.Steady()
	if err != nil {
		return job.Job{}, err
	}
	return job.Job{Run: func(context.Context, job.Env) (*report.Report, error) {
		state, err := steady.Solve(p)
		if err != nil {
			return nil, err
		}
		return subject(r).Steady(p, state), nil
	}}, nil
}
