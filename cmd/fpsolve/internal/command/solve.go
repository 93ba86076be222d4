package command

import (
	"context"
	"fmt"
	"slices"

	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/memory"
	"fpsolve/cmd/fpsolve/internal/progress"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/fp"
)

func solveCommand() *Command {
	return &Command{
		Name:    "solve",
		Summary: "Solve the equation through blow-up, with error estimates",
		About: Equation + "\n\n" + AnyDrift + `

The centre c is fixed, or the consensus point ∫ x e^(−γF) f / ∫ e^(−γF) f. The mesh is refined until the
blow-up time, V, the condensate, the centre, the absorbed mass and the density meet --tol.`,
		Example: "fpsolve solve --alpha 2.25 --mass 12 --time 1\n" +
			"fpsolve solve --drift 'x-x^3' --initial 'normal(0.3,0.2)' --time 5 --observe 'x>0'\n" +
			"fpsolve solve --drift 0.8 --domain 0,1 --walls absorb --initial 'delta(0.4)'\n" +
			"fpsolve solve --radial 3 --alpha 1 --sigma2 2 --mass 80 --domain 0,8 --initial 'normal(0,1)'\n" +
			"fpsolve solve --initial 'normal(0.7,0.4)' --objective rastrigin --gamma 2 --out run --plot png",
		Flags:   slices.Concat(settings.SolveFlags(), settings.OutputFlags()),
		Files:   []string{report.SeriesFile, report.DensityFile, report.ProfilesFile},
		Prepare: prepareSolve,
	}
}

func prepareSolve(r *settings.Reader) (job.Job, error) {
	p, s, err := r.Solve()
	if err != nil {
		return job.Job{}, err
	}
	s.DiscardSnapshots = !r.Has("out")
	return job.Job{Memory: memory.OfSolver(s), Run: func(ctx context.Context, env job.Env) (*report.Report, error) {
		s.Observer = solverProgress(env.Bar, p.Time)
		result, err := fp.Solve(ctx, p, s)
		if result == nil {
			return nil, err
		}
		return traced(subject(r).Solution(p, s, result), env, traceSolution(r, p, s, result)), err
	}}, nil
}

func solverProgress(bar *progress.Bar, final float64) func(fp.Progress) {
	if bar == nil {
		return nil
	}
	return func(at fp.Progress) { bar.Update(fmt.Sprintf("%d cells", at.Cells), at.T/final) }
}
