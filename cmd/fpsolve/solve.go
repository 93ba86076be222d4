package main

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

const (
	seriesFile  = "series.csv"
	densityFile = "density.csv"
)

func solveCommand() *command {
	return &command{
		name:    "solve",
		summary: "Solve the equation through blow-up, with error estimates",
		about: equation + `

The walls let nothing through. The centre c is fixed, or the consensus point ∫ x e^(−γF) f / ∫ e^(−γF) f.
The mesh is refined until the blow-up time, V, the condensate, the centre and the density meet --tol.`,
		example: "fpsolve solve --alpha 2.25 --mass 12 --time 1\n" +
			"fpsolve solve --initial 'normal(0.7,0.4)' --objective rastrigin --gamma 2 --out run --plot png",
		flags:   slices.Concat(problemFlags(), timeFlags(), requestFlags(), solverFlags(), outputFlags()),
		files:   []string{seriesFile, densityFile, profilesFile},
		outline: solveOutline{},
		leading: strings.Fields(`blowup_time blowup_time_error t mass min max center center_error V V_error condensate
			condensate_error U L2 L2_weighted free_energy L1_error converged cells steps`),
		headline: []string{"blowup_time", "V", "condensate", "center"},
		plotted:  []string{"blowup_time", "V", "condensate"},
		prepare:  prepareSolve,
	}
}

func prepareSolve(r *request) (job, error) {
	p, settings, err := r.solveArguments()
	if err != nil {
		return nil, err
	}
	settings.DiscardSnapshots = !r.Has("out")
	return func(ctx context.Context) (*report, error) {
		result, err := fp.Solve(ctx, p, settings)
		if result == nil {
			return nil, err
		}
		series := seriesOf(result)
		files := []folder.File{csvFile(seriesFile, slices.Values(series)), csvFile(densityFile, cellsOf(result.Snapshots))}
		if r.Has("x") {
			files = append(files, csvFile(profilesFile, pointsOf(result.Profiles)))
		}
		return &report{
			fields:   record.Of(result).With("series", series).With("converged", converged(settings, result.Converged)).With("profiles", result.Profiles),
			print:    func(page *table.Page) { r.printSolution(page, settings, result, series) },
			files:    files,
			outline:  outlineOfSolution(settings, result, series),
			draw:     drawing(func() []figure.Figure { return figure.Solution(p, result) }),
			warnings: result.Warnings,
		}, err
	}, nil
}

func (r *request) solveArguments() (fp.Problem, fp.Settings, error) {
	p, errProblem := r.problem()
	s, errSettings := r.solverSettings()
	if err := cmp.Or(errProblem, errSettings); err != nil {
		return p, s, err
	}
	left, right := p.Domain[0], p.Domain[1]
	for _, x := range s.Points {
		if x < left || x > right {
			return p, s, &check.Error{Name: "x", Value: x, Want: fmt.Sprintf("must lie in the domain [%v, %v]", left, right)}
		}
	}
	return p, s, nil
}

func (r *request) solverSettings() (fp.Settings, error) {
	s := fp.Settings{
		Tol: r.Number("tol"), Cells: r.Integer("cells"), Mesh: fp.Mesh(r.Text("mesh")), Dt: r.Number("dt"),
		Points: r.Numbers("x"), Threads: r.Integer("threads"),
	}
	final := r.Number("time")
	if r.bar != nil {
		s.Observer = func(at fp.Progress) { r.bar.Update(fmt.Sprintf("%d cells", at.Cells), at.T/final) }
	}
	var err error
	if s.Times, s.Snapshots, err = r.times(); err != nil {
		return s, err
	}
	if s.Observables, err = r.observables(); err != nil {
		return s, err
	}
	return s, s.Validate(final)
}

// converged is null for a single run, which does not test it.
func converged(s fp.Settings, met bool) any {
	if s.SingleRun() {
		return nil
	}
	return met
}

// solveOutline is a solution's row in a sweep, at the last time reached.
type solveOutline struct {
	BlowupTime  float64 `json:"blowup_time"`
	BlowupError float64 `json:"blowup_time_error"`
	observedRow
	L1Error   float64   `json:"L1_error"`
	Converged any       `json:"converged"`
	Cells     int       `json:"cells"`
	Steps     int       `json:"steps"`
	F         []float64 `json:"f"`
	FError    []float64 `json:"f_error"`
}

func outlineOfSolution(s fp.Settings, result *fp.Result, series []observedRow) record.Object {
	if len(result.Series) == 0 {
		return nil
	}
	outline := solveOutline{
		BlowupTime: math.NaN(), BlowupError: math.NaN(), observedRow: series[len(series)-1],
		L1Error: result.L1Error, Converged: converged(s, result.Converged), Cells: result.Cells, Steps: result.Steps,
	}
	if last := len(result.Profiles) - 1; last >= 0 && result.Profiles[last].T == outline.T {
		outline.F, outline.FError = result.Profiles[last].F, result.Profiles[last].FError
	}
	if b := result.Blowup; b != nil {
		outline.BlowupTime, outline.BlowupError = b.Time, b.Error
	}
	return record.Of(outline)
}

// cell is a row of density.csv.
type cell struct {
	T     float64 `json:"t"`
	Left  float64 `json:"x_left"`
	Right float64 `json:"x_right"`
	F     float64 `json:"f"`
}

func cellsOf(snapshots []fp.Snapshot) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for _, s := range snapshots {
			for i, f := range s.F {
				if !yield(cell{s.T, s.Edges[i], s.Edges[i+1], f}) {
					return
				}
			}
		}
	}
}
