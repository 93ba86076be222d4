package report

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/compare"
	"fpsolve/fp"
)

// swarmRow is a row of particles.csv.
type swarmRow struct {
	Run int `json:"run"`
	observedSwarmRow
}

// Study is what --study adds to a comparison. Either part may be nil.
type Study struct {
	Refinement *compare.Study
	Blowup     *compare.ParticleBlowup
}

// Comparison reports the result of [compare.Run], and any study.
func (s Subject) Comparison(result *compare.Result, study Study, finished bool) *Report {
	var swarms []swarmRow
	for i, run := range result.Runs {
		for _, row := range swarmSeriesOf(run) {
			swarms = append(swarms, swarmRow{i + 1, row})
		}
	}
	pde := cmp.Or(result.PDE, &fp.Result{})
	series := seriesOf(pde)
	comparison := &Report{
		Fields: record.Of(result).With("study", study.Refinement).With("series", series).With("particle_blowup", study.Blowup),
		Print:  func(page *table.Page) { s.printComparison(page, result, study) },
		Files: []folder.File{
			csvFile(ChecksFile, slices.Values(result.Checks)), csvFile(ParticlesFile, slices.Values(swarms)),
			csvFile(SeriesFile, slices.Values(series)), csvFile(DensityFile, cellsOf(pde.Snapshots)),
			histogramsFile(result.Runs),
		},
		Warnings: result.Warnings,
	}
	comparison.Finished, comparison.Files = finished, append(comparison.Files, condensatesFiles(pde.Snapshots)...)
	if finished {
		comparison.Outline = record.Of(comparisonRowOf(result, study))
	}
	if r := study.Refinement; r != nil {
		comparison.Files = append(comparison.Files, csvFile(StudyFile, slices.Values(slices.Concat(r.ByParticles, r.ByBins))))
		comparison.Warnings = slices.Concat(comparison.Warnings, r.Warnings)
	}
	if b := study.Blowup; b != nil {
		comparison.Warnings = slices.Concat(comparison.Warnings, b.Warnings, blowupConflict(b, pde))
	}
	return comparison
}

// blowupConflict warns where the two blow-up times exclude each other.
func blowupConflict(b *compare.ParticleBlowup, pde *fp.Result) []string {
	switch found := table.Measured(b.Time, b.Error); {
	case pde.Blowup == nil && b.Time+b.Error < pde.Series[len(pde.Series)-1].T:
		return []string{"the particles blow up at " + found + ", but the equation does not"}
	case pde.Blowup != nil && math.Abs(b.Time-pde.Blowup.Time) > b.Error+pde.Blowup.Error:
		return []string{"the particles blow up at " + found + ", but the equation at " + table.Measured(pde.Blowup.Time, pde.Blowup.Error)}
	}
	return nil
}
