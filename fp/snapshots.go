package fp

import (
	"math"
	"slices"

	"fpsolve/internal/fv"

	"gonum.org/v1/gonum/floats"
)

func (j *judge) snapshots() {
	if len(j.traces) < 3 {
		j.result.L1Error = math.NaN()
	}
	for k, cells := range j.finest().Snapshots {
		row, _ := slices.BinarySearch(j.Times, j.Snapshots[k])
		r := &j.result.Series[row]
		center := j.finest().Samples[row].Center
		switch {
		case len(j.traces) < 3:
		case row == 0: // the data themselves are exact
			cells = j.withCoreMerged(j.finest(), k)
		default:
			var err float64
			cells, err = j.extrapolateCells(k, r)
			j.result.L1Error = max(j.result.L1Error, err)
			j.note("the density", r.T, err, j.Mass)
			if j.plan.Follows() {
				center = r.Center
			}
		}
		removeCondensate(cells, r.Condensate)
		snapshot := j.place(cells, j.finest().Samples[row].Center, center)
		snapshot.T, snapshot.Center, snapshot.Condensate = r.T, r.Center, r.Condensate
		j.result.Snapshots = append(j.result.Snapshots, snapshot)
	}
}

// withCoreMerged makes one cell of those at the centre where no mesh resolves the density.
func (j *judge) withCoreMerged(trace *fv.Trace, k int) fv.Cells {
	cells := trace.Snapshots[k]
	first, end := j.finest().Snapshots[k].Core[0], j.finest().Snapshots[k].Core[1]
	if first == end {
		return cells
	}
	return fv.Cells{
		Edges:  slices.Concat(cells.Edges[:first+1], cells.Edges[end:]),
		Masses: slices.Concat(cells.Masses[:first], []float64{floats.Sum(cells.Masses[first:end])}, cells.Masses[end:]),
	}
}

// extrapolateCells returns snapshot k and its L¹ error.
func (j *judge) extrapolateCells(k int, r *Row) (fv.Cells, float64) {
	var levels []fv.Cells
	for _, trace := range j.traces {
		levels = append(levels, j.withCoreMerged(trace, k))
	}
	finest := levels[len(levels)-1]
	masses := make([]float64, len(finest.Masses))
	var total changes
	for i := range masses {
		l := j.ladderOf(func(level int) float64 { return levels[level].Masses[i] })
		masses[i] = l.limit()
		if r.Condensate > 0 && i == j.finest().Snapshots[k].Core[0] {
			continue // its error is the condensate's
		}
		c := l.changes()
		for back := range 2 {
			total.step[back] += math.Abs(c.step[back])
			total.residue[back] += math.Abs(c.residue[back])
		}
	}
	err := total.remainder() + distrustTails(masses, finest.Masses) + j.floor*j.Mass
	if j.plan.Follows() && !j.plan.Deep() && j.model.Core.Eta == 0 && !j.model.Core.Sticky { // the cells move with the centre's error
		for i := 1; i < len(masses); i++ {
			e := finest.Edges[i-1:]
			err += r.CenterError * math.Abs(masses[i]/(e[2]-e[1])-masses[i-1]/(e[1]-e[0]))
		}
	}
	return fv.Cells{Edges: finest.Edges, Masses: masses}, err
}

// distrustTails goes back to the finest mesh's mass wherever extrapolation takes more than half of it, as it can in
// a thin tail. The difference passes on toward the heaviest cell, so the sum stays. It returns the mass moved.
func distrustTails(masses, finest []float64) (moved float64) {
	pass := func(i, next int) {
		if masses[i] < finest[i]/2 {
			masses[next] -= finest[i] - masses[i]
			masses[i] = finest[i]
		}
	}
	extrapolated, heaviest := slices.Clone(masses), floats.MaxIdx(masses)
	for i := range heaviest {
		pass(i, i+1)
	}
	for i := len(masses) - 1; i > heaviest; i-- {
		pass(i, i-1)
	}
	return floats.Distance(masses, extrapolated, 1)
}

// removeCondensate takes the condensate's mass out of the cells, from the centre outward.
func removeCondensate(cells fv.Cells, condensate float64) {
	first, onEdge := slices.BinarySearch(cells.Edges, 0)
	end := first
	if first--; onEdge {
		end++
	}
	for condensate > 0 {
		ring := cells.Masses[max(first, 0):min(end, len(cells.Masses))]
		held := floats.Sum(ring)
		if held >= condensate || len(ring) == len(cells.Masses) {
			floats.Scale(max(held-condensate, 0)/held, ring)
			return
		}
		clear(ring)
		condensate, first, end = condensate-held, first-1, end+1
	}
}

// place turns cells about the centre of their mesh into averages over x, about the given centre. Cells too narrow
// for a float64 there are joined.
func (j *judge) place(cells fv.Cells, meshCenter, center float64) Snapshot {
	left, right := j.Domain[0], j.Domain[1]
	edges, masses := cells.Edges, cells.Masses
	// A mesh that has shrunk with the mass leaves an empty cell at each wall.
	if edges[0] > (left-meshCenter)*(1-1e-9) {
		edges, masses = slices.Concat([]float64{left - meshCenter}, edges), slices.Concat([]float64{0}, masses)
	}
	if edges[len(masses)] < (right-meshCenter)*(1-1e-9) {
		edges, masses = slices.Concat(edges, []float64{right - meshCenter}), append(masses, 0)
	}
	s := Snapshot{Edges: append(make([]float64, 0, len(edges)), left), F: masses[:0]}
	mass := 0.0
	for i, y := range edges[1:] {
		wall := right
		if y < 0 {
			wall = left
		}
		x := center
		if y != 0 {
			x += y * ((wall - center) / (wall - meshCenter))
		}
		mass += masses[i]
		from, apart := s.Edges[len(s.Edges)-1], 1e-12*math.Abs(x)
		if i == len(masses)-1 {
			x = right
		} else if x-from <= apart || right-x <= apart {
			continue
		}
		s.Edges, s.F, mass = append(s.Edges, x), append(s.F, mass/(x-from)), 0
	}
	return s
}
