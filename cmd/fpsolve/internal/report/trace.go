package report

import (
	"context"
	"slices"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/fp"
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

// These place the condensates that the densities and the frames leave out, where the sinks are not the centre.
const (
	CondensatesFile      = "condensates.csv"
	FrameCondensatesFile = "frame-condensates.csv"
)

// Trace runs the problem again at the many times that figures need, and returns its curves and frames. It is a run of
// its own, so that asking for figures changes no reported number. With an error it may still return files.
type Trace func(context.Context) ([]folder.File, error)

// SeriesAndDensity returns those files of a report, with its condensates, under other names.
func (r *Report) SeriesAndDensity(series, density string) (files []folder.File) {
	for _, f := range r.Files {
		if name, ok := map[string]string{SeriesFile: series, DensityFile: density, CondensatesFile: FrameCondensatesFile}[f.Name]; ok {
			files = append(files, folder.File{Name: name, Write: f.Write})
		}
	}
	return files
}

// placedMass is a row of condensates.csv.
type placedMass struct {
	T    float64 `json:"t"`
	X    float64 `json:"x"`
	Mass float64 `json:"mass"`
}

// condensatesFiles returns that file if it has any rows.
func condensatesFiles(snapshots []fp.Snapshot) []folder.File {
	var rows []placedMass
	for _, s := range snapshots {
		for _, c := range s.Condensates {
			rows = append(rows, placedMass{s.T, c.X, c.Mass})
		}
	}
	if rows == nil {
		return nil
	}
	return []folder.File{csvFile(CondensatesFile, slices.Values(rows))}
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
