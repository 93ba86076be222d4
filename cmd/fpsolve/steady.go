package main

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/steady"
)

// steadyDigits is what the closed forms' relative error of 1e-11 supports.
const steadyDigits = 11

func steadyCommand() *command {
	flags := only(problemFlags(), "model", "lambda", "sigma2", "sigma", "alpha", "beta", "eta", "mass", "domain", "center")
	amend(flags, "domain", func(s *option.Spec) { s.Default, s.Help = nil, "the walls; the whole line unless given" })
	amend(flags, "mass", func(s *option.Spec) { s.Help = "total mass ρ" })
	return &command{
		name:    "steady",
		summary: "Give the closed-form steady state of kq and its critical mass",
		about: `  f = |y|^(−2η) [ β (e^(α(Φ+ν)) − 1) ]^(−1/α),   Φ = λ |y|^(2−2η) / (σ² (1−η)),   y = x − c

The mass fixes the offset ν ≥ 0. For α > α_c = 2(1−η)/(1−2η) the profile with ν = 0 has a finite
mass, the critical mass, and any mass beyond it is a condensate at c.`,
		example:  "fpsolve steady --alpha 2.25 --mass 12\nfpsolve steady --alpha 3 --sigma2 2 --domain -1,1",
		flags:    slices.Concat(flags, outputFlags()),
		files:    []string{seriesFile, densityFile},
		outline:  steady.State{},
		leading:  strings.Fields("critical_mass critical_alpha regime offset log_offset C log_C condensate V"),
		headline: []string{"regime", "critical_mass", "offset", "condensate", "V"},
		plotted:  []string{"critical_mass", "V", "condensate"},
		prepare:  prepareSteady,
	}
}

// steadyRow is the one row in the series of a steady state, so that its folder can start a run like any other.
type steadyRow struct {
	T          float64 `json:"t"`
	Mass       float64 `json:"mass"`
	Center     float64 `json:"center"`
	V          float64 `json:"V"`
	Condensate float64 `json:"condensate"`
}

func prepareSteady(r *request) (job, error) {
	equation, err := r.equation()
	if err != nil {
		return nil, err
	}
	p, _ := equation.Steady()
	err = cmp.Or(
		check.That(equation.Model != fp.CBO, "model", fp.CBO, "has no profile: its only steady state is a point mass at the centre"),
		check.That(equation.Model == fp.KQ, "model", equation.Model, "has no closed form; use solve with a long --time"),
		p.Validate())
	if err != nil {
		return nil, err
	}
	return func(context.Context) (*report, error) {
		state, err := steady.Solve(p)
		if err != nil {
			return nil, err
		}
		series := []steadyRow{{Mass: p.Mass, Center: p.Center, V: state.V, Condensate: state.Condensate}}
		writeCells := func(w io.Writer) error {
			return record.WriteCSV(w, cellsOf([]fp.Snapshot{figure.SteadyProfile(p, state).Snapshot}))
		}
		return &report{
			fields:   record.Of(state).With("series", series),
			files:    []folder.File{csvFile(seriesFile, slices.Values(series)), {Name: densityFile, Write: writeCells}},
			print:    func(page *table.Page) { r.printSteady(page, state) },
			outline:  record.Of(state),
			draw:     drawing(func() []figure.Figure { return figure.Steady(p, state) }),
			warnings: state.Warnings,
		}, nil
	}, nil
}

func (r *request) printSteady(page *table.Page, s *steady.State) {
	// Near the critical mass, the offset and the condensate lose the digits that the two masses share.
	gap := math.Abs(1 - s.CriticalMass/r.Number("mass"))
	nearDigits := steadyDigits
	if gap < 1e-3 {
		nearDigits = max(1, 14+int(math.Floor(math.Log10(max(gap, 1e-14)))))
	}
	criticalMass := table.Digits(s.CriticalMass, steadyDigits)
	if criticalMass == table.None {
		criticalMass = "none: it needs β > 0 and α > α_c"
	}
	facts := [][]string{
		{"regime", string(s.Regime)},
		{"critical mass", criticalMass},
		{"critical alpha", table.Exact(s.CriticalAlpha)},
	}
	if !math.IsNaN(s.Offset) {
		offset := table.Digits(s.Offset, nearDigits)
		if s.Offset < 1e-300 && check.IsFinite(s.LogOffset) {
			offset = "exp(" + table.Digits(s.LogOffset, nearDigits) + ")"
		}
		facts = append(facts, []string{"offset", offset})
	}
	constant := table.Digits(s.C, steadyDigits)
	if s.C < 1e-300 || math.IsInf(s.C, 0) {
		constant = "exp(" + table.Digits(s.LogC, steadyDigits) + ")"
	}
	page.Title("Steady state of %s", r.describe())
	page.Facts(append(facts,
		[]string{"C", constant},
		[]string{"condensate", table.Digits(s.Condensate, nearDigits)},
		[]string{"V", table.Digits(s.V, steadyDigits)}))
}
