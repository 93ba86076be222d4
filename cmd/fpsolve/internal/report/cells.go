package report

import (
	"iter"

	"fpsolve/fp"
	"fpsolve/fp/marginal"
)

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

// marginalCell is a row of the density.csv of several coordinates.
type marginalCell struct {
	cell
	Coordinate int `json:"coordinate"`
}

func marginalCells(result *marginal.Result) iter.Seq[marginalCell] {
	return func(yield func(marginalCell) bool) {
		for j, coordinate := range result.Coordinates {
			if coordinate == nil {
				continue
			}
			for c := range cellsOf(coordinate.Snapshots) {
				if !yield(marginalCell{c, j + 1}) {
					return
				}
			}
		}
	}
}
