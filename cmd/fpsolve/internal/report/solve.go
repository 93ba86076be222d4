package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
)

// Solution reports the result of [fp.Solve].
func (s Subject) Solution(p fp.Problem, settings fp.Settings, result *fp.Result) *Report {
	s.criticalMass = criticalMassOf(p)
	series := seriesOf(result)
	files := []folder.File{csvFile(SeriesFile, slices.Values(series)), csvFile(DensityFile, cellsOf(result.Snapshots))}
	files = append(files, condensatesFiles(result.Snapshots)...)
	if s.Has("x") {
		files = append(files, csvFile(ProfilesFile, pointsOf(result.Profiles)))
	}
	return &Report{
		Fields: record.Of(result).With("series", series).With("converged", converged(settings, result.Converged)).
			With("profiles", result.Profiles).With("critical_mass", s.criticalMass).With("condensates", lastCondensates(result)).
			With("initial_time_error", p.Restart.TimeError),
		Print:    func(page *table.Page) { s.printSolution(page, p, settings, result, series) },
		Files:    files,
		Outline:  outlineOfSolution(settings, result, series, s.criticalMass),
		Warnings: result.Warnings,
	}
}

// criticalMassOf returns +Inf where no critical mass is known.
func criticalMassOf(p fp.Problem) float64 {
	if fixed, err := p.SteadyProblem(); err == nil && p.Kind() == fp.KQ {
		if mass, err := fixed.CriticalMassWithin(math.Inf(1)); err == nil {
			return mass
		}
	}
	return math.Inf(1)
}

// converged is null for a single run, which does not test it.
func converged(settings fp.Settings, met bool) any {
	if settings.SingleRun() {
		return nil
	}
	return met
}

// SolveLayout is the row of a solution in a sweep.
var SolveLayout = Layout{
	outline: solveOutline{},
	leading: strings.Fields(`blowup_time blowup_time_error t mass min max center center_error V V_error condensate
			condensate_error U L2 L2_weighted free_energy L1_error converged cells steps`),
	headline: []string{"blowup_time", "V", "condensate", "center"},
}

// solveOutline is a solution's row in a sweep, at the last time reached.
type solveOutline struct {
	BlowupTime   float64 `json:"blowup_time"`
	BlowupError  float64 `json:"blowup_time_error"`
	CriticalMass float64 `json:"critical_mass"`
	observedRow
	L1Error   float64   `json:"L1_error"`
	Converged any       `json:"converged"`
	Cells     int       `json:"cells"`
	Steps     int       `json:"steps"`
	F         []float64 `json:"f"`
	FError    []float64 `json:"f_error"`

	LumpRadius     float64 `json:"lump_radius"`
	LumpMass       float64 `json:"lump_mass"`
	LumpMassError  float64 `json:"lump_mass_error"`
	LumpWidth      float64 `json:"lump_width"`
	LumpWidthError float64 `json:"lump_width_error"`
}

func outlineOfSolution(settings fp.Settings, result *fp.Result, series []solvedRow, criticalMass float64) record.Object {
	if len(result.Series) == 0 {
		return nil
	}
	outline := solveOutline{
		BlowupTime: math.NaN(), BlowupError: math.NaN(), observedRow: series[len(series)-1].observedRow,
		L1Error: result.L1Error, Converged: converged(settings, result.Converged), Cells: result.Cells, Steps: result.Steps, CriticalMass: criticalMass,
	}
	if last := len(result.Profiles) - 1; last >= 0 && result.Profiles[last].T == outline.T {
		outline.F, outline.FError = result.Profiles[last].F, result.Profiles[last].FError
	}
	if b := result.Blowup; b != nil {
		outline.BlowupTime, outline.BlowupError = b.Time, b.Error
	}
	none := math.NaN()
	lump := cmp.Or(result.Lump, &fp.Lump{Radius: none, Mass: none, MassError: none, Width: none, WidthError: none})
	outline.LumpRadius, outline.LumpMass, outline.LumpMassError = lump.Radius, lump.Mass, lump.MassError
	outline.LumpWidth, outline.LumpWidthError = lump.Width, lump.WidthError
	return record.Of(outline)
}
