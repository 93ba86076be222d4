package gallery

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/grid"
)

func (g *Gallery) addSteady(r *stored.Result) {
	profiles := ofEquation.read(r, 0).snapshots
	for i := range profiles {
		p := &profiles[i]
		if p.Label, p.Colour = "steady state", figure.Distinct(0); p.Condensate > 0 {
			p.Label += ", without its condensate of mass " + figure.Number(p.Condensate, 5)
		}
	}
	g.addDensity(r, profiles)
}

func (g *Gallery) addDensity(r *stored.Result, profiles []figure.Profile) {
	g.add("density", "The density, on linear and on logarithmic axes.", figure.DensityPanel(profiles), logPanel(profiles, peaksAtCenter(r, profiles)))
}

// peaksAtCenter reports whether the density gathers at one centre, about which it may follow a power law.
func peaksAtCenter(r *stored.Result, profiles []figure.Profile) bool {
	if dimensionOf(r) == 0 && (r.Settings.Get("drift") != nil || r.Settings.Get("interaction") != nil) {
		return false
	}
	view := figure.PositionAxis(profiles)
	return slices.ContainsFunc(profiles, func(p figure.Profile) bool {
		if len(profiles) > 1 && p.T == 0 && p.Style != figure.Dashed { // the initial data, which may be a point mass
			return false
		}
		peak := slices.Index(p.F, slices.Max(p.F))
		return p.Points != nil || peak >= 0 && math.Abs(p.Edges[peak]-p.Center) < 0.03*(view.Max-view.Min) && p.HasNarrowPeak(view)
	})
}

func logPanel(profiles []figure.Profile, peaked bool) figure.Panel {
	if peaked {
		return figure.LogLogPanel(profiles)
	}
	return figure.TailsPanel(profiles)
}

// spacetime maps the density over t and x, if there are frames enough for that.
func (e evolution) spacetime() []figure.Panel {
	const leastFrames, bands = 20, 400
	if len(e.frames) < leastFrames {
		return nil
	}
	position := figure.PositionAxis(e.frames)
	m := &figure.Map{XEdges: []float64{e.frames[0].T}, YEdges: floats.Span(make([]float64, bands+1), position.Min, position.Max)}
	m.YEdges[bands] = position.Max // exactly
	m.Values = make([]float64, bands*len(e.frames))
	var later []float64
	for i, frame := range e.frames {
		m.XEdges = append(m.XEdges, frame.T/2+e.frames[min(i+1, len(e.frames)-1)].T/2)
		column := resample(frame, m.YEdges)
		for j, f := range column {
			m.Values[j*len(e.frames)+i] = f
		}
		if i > 0 || !frame.HasNarrowPeak(position) { // a point mass at the start does not set the scale
			later = append(later, column...)
		}
	}
	m.Colours = coloursFor(later)
	panel := figure.Panel{Title: m.Colours.Label, X: figure.TimeAxis, Y: figure.Axis{Label: position.Label}, Map: m, Marks: slices.Clone(e.blowup)}
	if e.Settings.Get("objective") != nil {
		panel.Curves = append(panel.Curves, figure.Curve{Label: "consensus point", X: e.curve.Column("t"), Y: e.curve.Column("center"), Style: figure.Dashed})
	}
	panel.Curves = append(panel.Curves, condensatePaths(e.frames)...)
	return []figure.Panel{panel}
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

// coloursFor takes a logarithmic scale where a peak would leave one colour to nearly all else.
func coloursFor(values []float64) figure.Axis {
	sorted := slices.Sorted(slices.Values(values))
	peak, usual := sorted[len(sorted)-1], sorted[len(sorted)*95/100]
	switch {
	case peak <= 3*usual:
		return figure.Axis{Label: "density f", Max: peak}
	case usual > 1e-9*peak && peak > 100*usual:
		return figure.Axis{Label: "density f (peak cut off)", Log: true, Min: max(sorted[0], usual/1000), Max: 100 * usual}
	}
	return figure.Axis{Label: "density f", Log: true, Min: max(sorted[0], usual/300, peak*1e-6), Max: peak}
}

// condensatePaths returns where the first, the second and any further point mass is.
func condensatePaths(frames []figure.Profile) (paths []figure.Curve) {
	times := figure.Column(frames, func(p figure.Profile) float64 { return p.T })
	for i, frame := range frames {
		for k, point := range frame.Points {
			if k == len(paths) {
				paths = append(paths, figure.Curve{Label: "condensate", X: times, Y: slices.Repeat([]float64{math.NaN()}, len(frames)), Style: figure.Thick, Colour: figure.Distinct(1)})
			}
			paths[k].Y[i] = point.X
		}
	}
	return paths
}
