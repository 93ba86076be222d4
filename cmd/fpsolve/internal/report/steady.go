package report

import (
	"fmt"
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

	Condensates []condensate `json:"condensates"`
}

// Steady reports the result of [steady.Solve].
func (s Subject) Steady(p steady.Problem, state *steady.State) *Report {
	series := []steadyRow{{Mass: p.Mass, Center: p.Center, V: state.V, Condensate: state.Condensate}}
	if state.Condensate > 0 && (len(state.Condensates) > 1 || state.Condensates[0].X != p.Center || s.hasOwnVelocity()) {
		for _, c := range state.Condensates {
			series[0].Condensates = append(series[0].Condensates, condensate{c.X, c.Mass, shareError(state)})
		}
	}
	writeCells := func(w io.Writer) error {
		edges, f := state.Cells()
		return record.WriteCSV(w, cellsOf([]fp.Snapshot{{Edges: edges, F: f}}))
	}
	return &Report{
		Fields:   record.Of(state).With("series", series).With("condensates", series[0].Condensates).With("relative_error", state.RelativeError),
		Files:    []folder.File{csvFile(SeriesFile, slices.Values(series)), {Name: DensityFile, Write: writeCells}},
		Print:    func(page *table.Page) { s.printSteady(page, state, series[0].Condensates) },
		Outline:  record.Of(state),
		Warnings: state.Warnings,
	}
}

// shareError is the error of one well's condensate. Among several, the initial data decide the shares.
func shareError(state *steady.State) float64 {
	if len(state.Condensates) > 1 {
		return math.NaN()
	}
	return state.RelativeError * state.CriticalMass
}

func (s Subject) printSteady(page *table.Page, state *steady.State, condensates []condensate) {
	digits := max(1, int(-math.Log10(state.RelativeError)+0.01))
	// Near the critical mass, the offset and the condensate lose the digits that the two masses share.
	gap := math.Abs(1 - state.CriticalMass/s.Number("mass"))
	nearDigits := digits
	if gap < 1e-3 {
		nearDigits = max(1, digits+3+int(math.Floor(math.Log10(max(gap, 1e-14)))))
	}
	var facts [][]string
	add := func(name string, value float64, text string) {
		if !math.IsNaN(value) {
			facts = append(facts, []string{name, text})
		}
	}
	canCondense := s.Number("beta") >= 0 && !s.isPlainLinear() || state.Condensate > 0
	if canCondense {
		criticalMass := table.Digits(state.CriticalMass, digits)
		if criticalMass == table.None {
			criticalMass = "none: it needs β > 0 and α > α_c"
		}
		facts = [][]string{{"regime", string(state.Regime)}, {"critical mass", criticalMass}}
		add("critical alpha", state.CriticalAlpha, table.Exact(state.CriticalAlpha))
	}
	offset := table.Digits(state.Offset, nearDigits)
	if state.Offset < 1e-300 && check.IsFinite(state.LogOffset) {
		offset = "exp(" + table.Digits(state.LogOffset, nearDigits) + ")"
	}
	add("offset", state.Offset, offset)
	constant := table.Digits(state.C, digits)
	if state.C < 1e-300 || math.IsInf(state.C, 0) {
		constant = "exp(" + table.Digits(state.LogC, digits) + ")"
	}
	add("C", state.C, constant)
	if canCondense {
		add("condensate", state.Condensate, table.Digits(state.Condensate, nearDigits)+placesOf(condensates))
	}
	facts = append(facts, []string{"V", table.Digits(state.V, digits)})
	energyScale := math.Abs(state.FreeEnergy) + s.Number("mass")*math.Abs(state.LogC) // its two terms may cancel
	add("free energy", state.FreeEnergy, table.Supported(state.FreeEnergy, state.RelativeError*energyScale, digits))
	s.printHeading(page, "Steady state of ")
	page.Facts(facts)
}

func placesOf(condensates []condensate) string {
	const mostNamed = 4
	if len(condensates) > mostNamed {
		return fmt.Sprintf(" in %d wells", len(condensates))
	}
	var places []string
	for _, c := range condensates {
		places = append(places, placeOf(c.X))
	}
	if places == nil {
		return ""
	}
	return " at " + strings.Join(places, ", ")
}
