package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
)

func particleFlags() []option.Spec {
	s := particle.Settings{}.WithDefaults()
	return group("Particles", []option.Spec{
		{Name: "particles", Kind: option.Integer, Default: s.Particles, Positive: true, Help: "the number of particles"},
		{Name: "bins", Kind: option.Integer, Default: s.Bins, Positive: true, Help: "bins of the density estimate"},
		{Name: "dt", Derived: true, Positive: true, Help: "the largest step; stable chooses its own, and paper takes 0.005"},
		{Name: "scheme", Kind: option.Text, Default: string(s.Scheme), Choices: []string{"stable", "paper"}, Help: "paper does not converge after blow-up"},
		{Name: "mollifier", Kind: option.Text, Default: string(s.Mollifier), Choices: []string{"box", "gaussian"}, Help: "the kernel of the density estimate"},
		seedFlag(),
	}...)
}

const particleEquation = `  dX = −λ (X − c) (1 + β K f(X)^α) dt + σ H dB`

func particlesCommand() *command {
	return &command{
		name:    "particles",
		summary: "Simulate the particle system whose limit is the equation",
		about: particleEquation + `

Each of N particles carries the mass ρ/N, f is the swarm's own density estimate, and the walls reflect.`,
		example: "fpsolve particles --alpha 2.25 --mass 12 --time 1\n" +
			"fpsolve particles --scheme paper --alpha 0.25 --mass 12 --dt 0.005 --seed 7 --out swarm",
		flags:    slices.Concat(problemFlags(), timeFlags(), only(requestFlags(), "observe"), particleFlags(), outputFlags()),
		files:    []string{seriesFile, densityFile},
		outline:  observedSwarmRow{},
		leading:  strings.Fields("t mass center mean V V_standard_error steps"),
		headline: []string{"V", "V_standard_error", "center"},
		plotted:  []string{"V"},
		prepare:  prepareParticles,
	}
}

func prepareParticles(r *request) (job, error) {
	p, settings, err := r.particleArguments()
	if err != nil {
		return nil, err
	}
	if r.bar != nil {
		settings.Observer = func(at particle.Progress) { r.bar.Update(fmt.Sprintf("t = %-9.4g", at.T), at.T/p.Time) }
	}
	return func(ctx context.Context) (*report, error) {
		result, err := particle.Simulate(ctx, p, settings)
		if result == nil {
			return nil, err
		}
		series := swarmSeriesOf(result)
		swarm := &report{
			fields:   record.Of(result).With("series", series),
			print:    func(page *table.Page) { r.printSwarm(page, result, series) },
			files:    []folder.File{csvFile(seriesFile, slices.Values(series)), csvFile(densityFile, cellsOf(result.Snapshots))},
			draw:     drawing(func() []figure.Figure { return figure.Particles(p, result) }),
			warnings: result.Warnings,
		}
		if rows := len(result.Series); rows > 0 {
			swarm.outline = record.Of(series[rows-1])
		}
		return swarm, err
	}, nil
}

func (r *request) particleArguments() (fp.Problem, particle.Settings, error) {
	p, errProblem := r.problem()
	s, errSettings := r.particleSettings()
	return p, s, cmp.Or(errProblem, errSettings)
}

func (r *request) particleSettings() (particle.Settings, error) {
	s := particle.Settings{
		Particles: r.Integer("particles"), Bins: r.Integer("bins"), Dt: r.Number("dt"), Threads: r.Integer("threads"),
		Scheme: particle.Scheme(r.Text("scheme")), Mollifier: particle.Mollifier(r.Text("mollifier")),
	}
	if dt := s.WithDefaults().Dt; dt > 0 && check.IsFinite(dt) {
		r.Fill("dt", dt)
	}
	var errSeed, errTimes, errObserve error
	s.Observables, errObserve = r.observables()
	s.Seed, errSeed = r.seed()
	s.Times, s.Snapshots, errTimes = r.times()
	return s, cmp.Or(errSeed, errTimes, errObserve, s.Validate(r.Number("time")))
}

func (r *request) printSwarm(page *table.Page, result *particle.Result, series []observedSwarmRow) {
	page.Title("%s", r.describe())
	columns := []column[observedSwarmRow]{
		{"t", false, func(row observedSwarmRow) string { return table.Exact(row.T) }},
		{"V", false, func(row observedSwarmRow) string { return table.Measured(row.V, row.VError) }},
		{"center", !r.Has("objective"), func(row observedSwarmRow) string { return table.Digits(row.Center, roughDigits) }},
		{"mean", true, func(row observedSwarmRow) string { return table.Digits(row.Mean, roughDigits) }},
		{"mass", true, func(row observedSwarmRow) string { return table.Exact(row.Mass) }},
		{"steps", false, func(row observedSwarmRow) string { return strconv.Itoa(row.Steps) }},
	}
	observed := listColumns("observed", len(result.Observed), func(row observedSwarmRow) (_, _ []float64) { return row.Observed, row.Errors })
	printSeries(r, page, series, append(columns, observed...))
	r.printObservables(page, "observed")
	page.Line("%d particles, %d bins, scheme %s, seed %d.", r.Integer("particles"), r.Integer("bins"), r.Text("scheme"), r.Integer("seed"))
	page.Line("± is one standard error of sampling. It leaves out the scheme's bias, which compare measures.")
}
