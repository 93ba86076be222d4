package main

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/compare"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

const (
	checksFile    = "checks.csv"
	particlesFile = "particles.csv"
	studyFile     = "study.csv"
)

func compareCommand() *command {
	s := compare.Settings{}.WithDefaults()
	times := timeFlags()
	amend(times, "at", func(s *option.Spec) { s.Help = "times of the checks; T/8, T/4, T/2 and T unless given" })
	amend(times, "every", func(s *option.Spec) { s.Help = "time between checks" })
	amend(times, "snapshots", func(s *option.Spec) { s.Help = "check at N equal intervals" })
	solver := amend(without(solverFlags(), "dt"), "tol", func(s *option.Spec) { s.Excludes = []string{"cells", "mesh"} })
	swarm := amend(particleFlags(), "particles", func(s *option.Spec) { s.Help += "; unless given, raised if that settles the verdict" })
	judging := group("Comparison", []option.Spec{
		{Name: "runs", Kind: option.Integer, Default: s.Runs, Positive: true, Help: "independent swarms"},
		{Name: "rtol", Default: s.RTol, Positive: true, Help: "relative difference allowed, besides sampling and the solver's error"},
		{Name: "study", Kind: option.Switch, Default: false, Help: "also refine N and the bins, and give the observed rates"},
	}...)
	return &command{
		name:    "compare",
		summary: "Solve one problem with both methods, and judge the difference",
		about: equation + "\n\n" + particleEquation + `

A check allows a 99% sampling interval, plus the solver's error, plus --rtol. One that passes with an
interval over three times --rtol is inconclusive. The exit code is 3 unless all checks agree.`,
		example: "fpsolve compare --alpha 2.25 --mass 12 --time 1\n" +
			"fpsolve compare --alpha 3 --mass 3 --initial 'normal(0,0.5)' --time 2 --study",
		flags:   slices.Concat(problemFlags(), times, only(requestFlags(), "observe"), solver, swarm, judging, outputFlags()),
		files:   []string{checksFile, seriesFile, densityFile, particlesFile, studyFile},
		prepare: prepareCompare,
	}
}

func prepareCompare(r *request) (job, error) {
	p, err := r.problem()
	if err != nil {
		return nil, err
	}
	settings, err := r.compareSettings()
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context) (*report, error) {
		settings.Observer = r.observer("comparing")
		result, err := compare.Run(ctx, p, settings)
		if result == nil {
			return nil, err
		}
		if result.Particles > 0 {
			r.Fill("particles", result.Particles)
			settings.Particles.Particles = result.Particles
		}
		var study *compare.Study
		if err == nil && r.Switch("study") {
			settings.Observer = r.observer("refining")
			study, err = compare.Refine(ctx, p, settings)
		}
		return r.comparisonReport(result, study), cmp.Or(err, noAgreement(result))
	}, nil
}

func (r *request) observer(label string) func(share float64) {
	if r.bar == nil {
		return nil
	}
	return func(share float64) { r.bar.Update(label, share) }
}

func (r *request) compareSettings() (compare.Settings, error) {
	pde, errPDE := r.solverSettings()
	swarm, errSwarm := r.particleSettings()
	pde.Dt = 0 // --dt is the particles' step
	if !r.Given("particles") {
		swarm.Particles = 0
	}
	s := compare.Settings{
		PDE: pde, Particles: swarm, Runs: r.Integer("runs"), RTol: r.Number("rtol"),
		Times: slices.Concat(pde.Times, pde.Snapshots), Observables: pde.Observables, Threads: r.Integer("threads"),
	}
	slices.Sort(s.Times)
	s.Times = slices.Compact(s.Times)
	return s, cmp.Or(errPDE, errSwarm, s.Validate(r.Number("time")),
		check.That(s.Runs > 1 || !r.Switch("study"), "runs", s.Runs, "must be 2 or more for --study"))
}

func noAgreement(result *compare.Result) error {
	if result.Verdict == compare.Agree {
		return nil
	}
	return &exitError{exitNoAgreement, errors.New("no agreement: " + verdictInWords(result))}
}

// swarmRow is a row of particles.csv.
type swarmRow struct {
	Run int `json:"run"`
	observedSwarmRow
}

func (r *request) comparisonReport(result *compare.Result, study *compare.Study) *report {
	var swarms []swarmRow
	for i, run := range result.Runs {
		for _, row := range swarmSeriesOf(run) {
			swarms = append(swarms, swarmRow{i + 1, row})
		}
	}
	pde := cmp.Or(result.PDE, &fp.Result{})
	series := seriesOf(pde)
	comparison := &report{
		fields: record.Of(result).With("study", study).With("series", series),
		print:  func(page *table.Page) { r.printComparison(page, result, study) },
		files: []folder.File{
			csvFile(checksFile, slices.Values(result.Checks)), csvFile(particlesFile, slices.Values(swarms)),
			csvFile(seriesFile, slices.Values(series)), csvFile(densityFile, cellsOf(pde.Snapshots)),
		},
		draw:     drawing(func() []figure.Figure { return figure.Comparison(result) }),
		warnings: result.Warnings,
	}
	if study != nil {
		comparison.files = append(comparison.files, csvFile(studyFile, slices.Values(slices.Concat(study.ByParticles, study.ByBins))))
		comparison.draw = drawing(func() []figure.Figure { return append(figure.Comparison(result), figure.Study(study)...) })
		comparison.warnings = slices.Concat(result.Warnings, study.Warnings)
	}
	return comparison
}
