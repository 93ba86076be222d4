package report

import (
	"io"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/steady"
)

// steadyDigits is what the closed forms' relative error of 1e-11 supports.
const steadyDigits = 11

// SteadyLayout is the row of a steady state in a sweep.
var SteadyLayout = Layout{
	outline:  steady.State{},
	leading:  strings.Fields("critical_mass critical_alpha regime offset log_offset C log_C condensate V"),
	headline: []string{"regime", "critical_mass", "offset", "condensate", "V"},
	digits:   8,
}

// steadyRow is the one row in the series of a steady state, so that its folder can start a run like any other.
type steadyRow struct {
	T          float64 `json:"t"`
	Mass       float64 `json:"mass"`
	Center     float64 `json:"center"`
	V          float64 `json:"V"`
	Condensate float64 `json:"condensate"`
}

// Steady reports the result of [steady.Solve].
func (s Subject) Steady(p steady.Problem, state *steady.State) *Report {
	series := []steadyRow{{Mass: p.Mass, Center: p.Center, V: state.V, Condensate: state.Condensate}}
	writeCells := func(w io.Writer) error {
		edges, f := state.Cells()
		return record.WriteCSV(w, cellsOf([]fp.Snapshot{{Edges: edges, F: f}}))
	}
	return &Report{
		Fields:   record.Of(state).With("series", series),
		Files:    []folder.File{csvFile(SeriesFile, slices.Values(series)), {Name: DensityFile, Write: writeCells}},
		Print:    func(page *table.Page) { s.printSteady(page, state) },
		Outline:  record.Of(state),
		Warnings: state.Warnings,
	}
}

func (s Subject) printSteady(page *table.Page, state *steady.State) {
	// Near the critical mass, the offset and the condensate lose the digits that the two masses share.
	gap := math.Abs(1 - state.CriticalMass/s.Number("mass"))
	nearDigits := steadyDigits
	if gap < 1e-3 {
		nearDigits = max(1, 14+int(math.Floor(math.Log10(max(gap, 1e-14)))))
	}
	criticalMass := table.Digits(state.CriticalMass, steadyDigits)
	if criticalMass == table.None {
		criticalMass = "none: it needs β > 0 and α > α_c"
	}
	facts := [][]string{
		{"regime", string(state.Regime)},
		{"critical mass", criticalMass},
		{"critical alpha", table.Exact(state.CriticalAlpha)},
	}
	if !math.IsNaN(state.Offset) {
		offset := table.Digits(state.Offset, nearDigits)
		if state.Offset < 1e-300 && check.IsFinite(state.LogOffset) {
			offset = "exp(" + table.Digits(state.LogOffset, nearDigits) + ")"
		}
		facts = append(facts, []string{"offset", offset})
	}
	constant := table.Digits(state.C, steadyDigits)
	if state.C < 1e-300 || math.IsInf(state.C, 0) {
		constant = "exp(" + table.Digits(state.LogC, steadyDigits) + ")"
	}
	energyScale := math.Abs(state.FreeEnergy) + s.Number("mass")*math.Abs(state.LogC) // its two terms may cancel
	page.Title("Steady state of %s", s.describe())
	page.Facts(append(facts,
		[]string{"C", constant},
		[]string{"condensate", table.Digits(state.Condensate, nearDigits)},
		[]string{"V", table.Digits(state.V, steadyDigits)},
		[]string{"free energy", table.Supported(state.FreeEnergy, 1e-11*energyScale, steadyDigits)}))
}
