package gallery

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/cmd/fpsolve/internal/figure"
)

// mostStages is the number of densities that one panel can tell apart.
const mostStages = 7

// stages returns a few densities, coloured by time: those that were asked for, or if none were, frames at the given times.
func (c course) stages(times []float64) []figure.Profile {
	kept := slices.Clone(figure.Spread(c.snapshots, mostStages))
	if len(kept) == 2 {
		for _, frame := range c.frames {
			if last := len(kept) - 1; slices.Contains(times, frame.T) && kept[last-1].T < frame.T && frame.T < kept[last].T {
				kept = slices.Insert(kept, last, frame)
			}
		}
	}
	for i := range kept {
		kept[i].Label, kept[i].Colour = timeOf(kept[i]), figure.Ordered(i, len(kept))
	}
	return kept
}

// tellingTimes returns the times of a few frames between which about equally much mass has moved.
func (c course) tellingTimes() (times []float64) {
	const parts, bins = 5, 24 // so few bins that a swarm's noise does not count for motion
	view := figure.PositionAxis(c.frames)
	if len(c.frames) <= mostStages || !(view.Min < view.Max) {
		return nil
	}
	edges := floats.Span(make([]float64, bins+1), view.Min, view.Max)
	moved, before := make([]float64, len(c.frames)), make([]float64, bins)
	for i, frame := range c.frames {
		for j := range before {
			below := frame.MassBetween(math.Inf(-1), edges[j+1])
			for _, point := range frame.Points {
				if point.X < edges[j+1] {
					below += point.Mass
				}
			}
			if i > 0 {
				moved[i] += math.Abs(below - before[j])
			}
			before[j] = below
		}
	}
	floats.CumSum(moved, moved)
	for part := 1.0; part < parts; part++ {
		i, _ := slices.BinarySearch(moved, moved[len(moved)-1]*part/parts)
		times = append(times, c.frames[min(i, len(moved)-1)].T)
	}
	return times
}

// timeOf names a density by its time, and says what its curve leaves out.
func timeOf(p figure.Profile) string {
	if p.Condensate > 0 {
		return "t = " + figure.Number(p.T, 4) + " (condensate " + figure.Number(p.Condensate, 3) + ")"
	}
	return "t = " + figure.Number(p.T, 4)
}
