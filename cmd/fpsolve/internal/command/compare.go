package command

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/memory"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/compare"
)

func compareCommand() *Command {
	return &Command{
		Name:    "compare",
		Summary: "Solve one problem with both methods, and judge the difference",
		About: Equation + "\n\n" + particleEquation + `

A check allows a 99% sampling interval, plus the solver's error, plus --rtol. One that passes with an
interval over three times --rtol is inconclusive. The exit code is 3 unless all checks agree.`,
		Example: "fpsolve compare --alpha 2.25 --mass 12 --time 1\n" +
			"fpsolve compare --alpha 3 --mass 3 --initial 'normal(0,0.5)' --time 2 --study",
		Flags:   slices.Concat(settings.CompareFlags(), settings.OutputFlags()),
		Files:   []string{report.ChecksFile, report.SeriesFile, report.DensityFile, report.ParticlesFile, report.StudyFile},
		Prepare: prepareCompare,
	}
}

func prepareCompare(r *settings.Reader) (job.Job, error) {
	p, s, err := r.Compare()
	if err != nil {
		return job.Job{}, err
	}
	return job.Job{Memory: memory.OfComparison(s), Run: func(ctx context.Context, env job.Env) (*report.Report, error) {
		s.Observer = env.Follow("comparing")
		result, err := compare.Run(ctx, p, s)
		if result == nil {
			return nil, err
		}
		if result.Particles > 0 {
			r.Fill("particles", result.Particles)
			s.Particles.Particles = result.Particles
		}
		var study report.Study
		if err == nil && r.Switch("study") {
			s.Observer = env.Follow("refining")
			study.Refinement, err = compare.Refine(ctx, p, s)
		}
		if err == nil && r.Switch("study") {
			s.Observer = env.Follow("timing the blow-up")
			study.Blowup, err = compare.FindBlowup(ctx, p, s)
		}
		return traced(subject(r).Comparison(result, study, err == nil), env, traceComparison(r, p, s, result)...), cmp.Or(err, noAgreement(result))
	}}, nil
}

func noAgreement(result *compare.Result) error {
	if result.Verdict == compare.Agree {
		return nil
	}
	return &exit.Error{Code: exit.NoAgreement, Cause: errors.New("no agreement: " + report.VerdictInWords(result))}
}
