package command

import (
	"context"
	"fmt"
	"slices"

	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/memory"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/particle"
)

const particleEquation = `  dX = −λ (X − c) (1 + β K f(X)^α) dt + σ H dB`

func particlesCommand() *Command {
	return &Command{
		Name:    "particles",
		Summary: "Simulate the particle system whose limit is the equation",
		About: particleEquation + `

Each of N particles carries the mass ρ/N, and f is the swarm's own density estimate. --drift, --interaction,
--walls and --radial mean what they do for solve.`,
		Example: "fpsolve particles --alpha 2.25 --mass 12 --time 1\n" +
			"fpsolve particles --scheme paper --alpha 0.25 --mass 12 --dt 0.005 --seed 7 --out swarm\n" +
			"fpsolve particles --objective 'x^2' --initial 'uniform(1,2)' --particles 1e4 --runs 16",
		Flags:   slices.Concat(settings.ParticleFlags(), settings.OutputFlags()),
		Files:   []string{report.SeriesFile, report.DensityFile},
		Prepare: prepareParticles,
	}
}

func prepareParticles(r *settings.Reader) (job.Job, error) {
	p, s, err := r.Particles()
	if err != nil {
		return job.Job{}, err
	}
	return job.Job{Memory: memory.OfSwarm(s), Run: func(ctx context.Context, env job.Env) (*report.Report, error) {
		forecast := env.NewForecast()
		s.Observer = func(at particle.Progress) {
			forecast.Update(at.T / p.Time)
			if env.Bar != nil {
				env.Bar.Update(fmt.Sprintf("t = %-9.4g", at.T), at.T/p.Time)
			}
		}
		result, err := particle.Simulate(ctx, p, s)
		if result == nil {
			return nil, err
		}
		return traced(subject(r).Swarm(p, result), env, traceSwarm(r, p, s, nil)), err
	}}, nil
}
