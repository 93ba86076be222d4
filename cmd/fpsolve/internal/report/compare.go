package report

import (
	"cmp"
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

// Comparison reports the results of [compare.Run] and, unless study is nil, of [compare.Refine].
func (s Subject) Comparison(result *compare.Result, study *compare.Study, finished bool) *Report {
	var swarms []swarmRow
	for i, run := range result.Runs {
		for _, row := range swarmSeriesOf(run) {
			swarms = append(swarms, swarmRow{i + 1, row})
		}
	}
	pde := cmp.Or(result.PDE, &fp.Result{})
	series := seriesOf(pde)
	comparison := &Report{
		Fields: record.Of(result).With("study", study).With("series", series),
		Print:  func(page *table.Page) { s.printComparison(page, result, study) },
		Files: []folder.File{
			csvFile(ChecksFile, slices.Values(result.Checks)), csvFile(ParticlesFile, slices.Values(swarms)),
			csvFile(SeriesFile, slices.Values(series)), csvFile(DensityFile, cellsOf(pde.Snapshots)),
			histogramsFile(result.Runs),
		},
		Warnings: result.Warnings,
	}
	comparison.Finished, comparison.Files = finished, append(comparison.Files, condensatesFiles(pde.Snapshots)...)
	if study != nil {
		comparison.Files = append(comparison.Files, csvFile(StudyFile, slices.Values(slices.Concat(study.ByParticles, study.ByBins))))
		comparison.Warnings = slices.Concat(result.Warnings, study.Warnings)
	}
	return comparison
}
