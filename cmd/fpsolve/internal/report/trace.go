package report

import (
	"context"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/particle"
)

// The files that only figures need. Curves have the columns of the series, and frames those of the densities.
const (
	CurvesFile      = "curves.csv"
	FramesFile      = "frames.csv"
	SwarmCurvesFile = "swarm-curves.csv"
	SwarmFramesFile = "swarm-frames.csv"
	HistogramsFile  = "histograms.csv"
)

// Trace runs the problem again at the many times that figures need, and returns its curves and frames. It is a run of
// its own, so that asking for figures changes no reported number. With an error it may still return files.
type Trace func(context.Context) ([]folder.File, error)

// SeriesAndDensity returns those two files of a report under other names.
func (r *Report) SeriesAndDensity(series, density string) (files []folder.File) {
	for _, f := range r.Files {
		if name, ok := map[string]string{SeriesFile: series, DensityFile: density}[f.Name]; ok {
			files = append(files, folder.File{Name: name, Write: f.Write})
		}
	}
	return files
}

// runCell is a row of histograms.csv.
type runCell struct {
	Run int `json:"run"`
	cell
}

func histogramsFile(runs []*particle.Result) folder.File {
	return csvFile(HistogramsFile, func(yield func(runCell) bool) {
		for i, run := range runs {
			for c := range cellsOf(run.Snapshots) {
				if !yield(runCell{i + 1, c}) {
					return
				}
			}
		}
	})
}
