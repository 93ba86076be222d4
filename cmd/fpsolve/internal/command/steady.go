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
		Summary: "Give the steady state, the critical mass and the condensate",
		About: `For kq the state is

  f = |y|^(−2η) [ β (e^(α(Φ+ν)) − 1) ]^(−1/α),   Φ = λ |y|^(2−2η) / (σ² (1−η)),   y = x − c

The mass fixes the offset ν ≥ 0. For α > α_c = 2(1−η)/(d−2η), with d = 1 on a line, the profile with
ν = 0 has a finite mass, the critical mass, and any mass beyond it is a condensate at c.

Any other --drift, --H and --K without t, and fermions (β < 0), are solved by quadrature. There is no formula
with an interaction, an objective or walls that do not reflect; use solve with a long --time for those.`,
		Example: "fpsolve steady --alpha 2.25 --mass 12\n" +
			"fpsolve steady --drift 'x-x^3+0.1' --alpha 3 --mass 12\n" +
			"fpsolve steady --radial 3 --alpha 1 --sigma2 2 --mass 80",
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
