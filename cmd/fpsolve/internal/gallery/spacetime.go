package gallery

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/grid"
)

// addSpacetime maps the density over t and x, if there are frames enough for that.
func (g *Gallery) addSpacetime(e evolution) {
	const leastFrames = 20
	switch {
	case len(e.frames) < leastFrames:
	case len(e.frames) < 5*e.periods:
		g.Warnings = append(g.Warnings, fmt.Sprintf("the solution swings too often for its %d densities, so spacetime is left out; shorten --time", len(e.frames)))
	default:
		panels := []figure.Panel{e.spacetime(e.frames, figure.DensityLabel)}
		if dimensionOf(e.Result) > 0 {
			panels = append(panels, e.spacetime(figure.PerRadius(e.frames), figure.ShellsLabel))
		}
		g.add("spacetime", "The density in space and time.", panels...)
	}
}

func (e evolution) spacetime(frames []figure.Profile, title string) figure.Panel {
	const bands = 400
	position := figure.PositionAxis(e.frames)
	m := &figure.Map{XEdges: []float64{frames[0].T}, YEdges: floats.Span(make([]float64, bands+1), position.Min, position.Max)}
	m.YEdges[bands] = position.Max // exactly
	m.Values = make([]float64, bands*len(frames))
	var columns [][]float64
	for i, frame := range frames {
		m.XEdges = append(m.XEdges, frame.T/2+frames[min(i+1, len(frames)-1)].T/2)
		column := resample(frame, m.YEdges)
		for j, f := range column {
			m.Values[j*len(frames)+i] = f
		}
		if i > 0 || !frame.HasNarrowPeak(position) { // a point mass at the start does not set the scale
			columns = append(columns, column)
		}
	}
	m.Colours = coloursFor(columns)
	panel := figure.Panel{Title: title + m.Colours.Label, X: figure.TimeAxis, Y: figure.Axis{Label: position.Label}, Map: m, Marks: slices.Clone(e.blowup)}
	if e.Settings.Get("objective") != nil {
		panel.Curves = append(panel.Curves, figure.Curve{Label: "consensus point", X: e.curve.Column("t"), Y: e.curve.Column("center"), Style: figure.Dashed})
	}
	panel.Curves = append(panel.Curves, condensatePaths(frames, (position.Max-position.Min)/5)...)
	return panel
}

// resample returns averages between edges that lie within the walls. The equation's cells are first joined smoothly.
func resample(p figure.Profile, edges []float64) []float64 {
	p = p.WithoutSlivers()
	masses := make([]float64, len(p.F))
	for i, f := range p.F {
		masses[i] = f * (p.Edges[i+1] - p.Edges[i])
	}
	moved, err := grid.Remap(p.Edges, masses, slices.Concat(p.Edges[:1], edges, p.Edges[len(p.F):]))
	if err != nil || p.Style == figure.Stairs {
		return p.AveragesOn(edges)
	}
	moved = moved[1:len(edges)]
	for i := range moved {
		moved[i] /= edges[i+1] - edges[i]
	}
	return moved
}

// coloursFor takes a logarithmic scale where a peak would leave one colour to nearly all else. Its label says what it leaves out.
func coloursFor(columns [][]float64) figure.Axis {
	usualIn := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)*95/100] }
	all := slices.Concat(columns...)
	least, usual, peak := slices.Min(all), usualIn(all), slices.Max(all)
	broad := slices.Max(figure.Column(columns, usualIn)) // only a narrow peak is cut off, not a brief one
	switch top := max(100*usual, broad); {
	case peak <= 3*usual:
		return figure.Axis{Max: peak}
	case top > 1e-7*peak && peak > 2*top:
		return figure.Axis{Label: " (peak cut off)", Log: true, Min: max(least, top*1e-5), Max: top}
	}
	return figure.Axis{Log: true, Min: max(least, usual/300, peak*1e-6), Max: peak}
}

// condensatePaths joins each point mass to the nearest of the frame before, if that is within reach.
func condensatePaths(frames []figure.Profile, reach float64) (paths []figure.Curve) {
	times := figure.Column(frames, func(p figure.Profile) float64 { return p.T })
	for i, frame := range frames {
		for _, point := range frame.Points {
			nearest, least := len(paths), reach
			for k, path := range paths {
				if distance := math.Abs(path.Y[max(i-1, 0)] - point.X); distance < least && math.IsNaN(path.Y[i]) {
					nearest, least = k, distance
				}
			}
			if nearest == len(paths) {
				paths = append(paths, figure.Curve{Label: "condensate", X: times, Y: slices.Repeat([]float64{math.NaN()}, len(frames)), Style: figure.Thick, Colour: figure.Distinct(1)})
			}
			paths[nearest].Y[i] = point.X
		}
	}
	return paths
}
