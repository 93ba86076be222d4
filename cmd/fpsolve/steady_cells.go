package main

import (
	"math"
	"slices"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/steady"
)

// steadyRow is the one row in the series of a steady state, so that its folder can start a run like any other.
type steadyRow struct {
	T          float64 `json:"t"`
	Mass       float64 `json:"mass"`
	Center     float64 `json:"center"`
	V          float64 `json:"V"`
	Condensate float64 `json:"condensate"`
}

// steadyCells returns the profile's averages on cells that are graded toward the centre.
func steadyCells(p steady.Problem, state *steady.State) (fp.Snapshot, error) {
	const cellsPerUnit = 16 // of the grading
	walls := p.Domain
	reach := profileReach(p, state)
	if walls == [2]float64{} {
		walls = [2]float64{p.Center - reach, p.Center + reach}
	}
	density := func(y float64) float64 { return 1/math.Hypot(y, 1e-6*reach) + 20/(reach+math.Abs(y)) }
	s := fp.Snapshot{Edges: []float64{walls[0], p.Center, walls[1]}, Center: p.Center, Condensate: state.Condensate}
	for _, wall := range walls {
		if wall == p.Center {
			continue
		}
		grading, err := grid.NewGrading(0, wall-p.Center, density)
		if err != nil {
			return s, err
		}
		distances := grading.AppendEdges(nil, 1+int(cellsPerUnit*math.Abs(grading.Length())))
		for _, y := range distances[:len(distances)-1] {
			s.Edges = append(s.Edges, p.Center+y)
		}
	}
	slices.Sort(s.Edges)
	s.Edges = slices.Compact(s.Edges)
	for i, right := range s.Edges[1:] {
		s.F = append(s.F, state.MassBetween(s.Edges[i], right)/(right-s.Edges[i]))
	}
	return s, nil
}

// profileReach returns a distance from the centre beyond which the profile has no mass to speak of.
func profileReach(p steady.Problem, state *steady.State) float64 {
	reach := max(math.Sqrt(state.V/p.Mass), 1e-300)
	for state.MassBetween(math.Inf(-1), p.Center-reach)+state.MassBetween(p.Center+reach, math.Inf(1)) > 1e-14*(p.Mass-state.Condensate) {
		reach *= 1.25
	}
	return reach
}
