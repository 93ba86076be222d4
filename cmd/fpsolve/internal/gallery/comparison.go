package gallery

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/stored"
)

const equationLabel = "equation"

// addComparison draws the swarms that were judged over the equation.
func (g *Gallery) addComparison(r *stored.Result) {
	pde, runs := ofEquation.read(r, 0), r.Table(report.ParticlesFile, "run", "t").Split("run")
	if len(runs) == 0 {
		return
	}
	label := "particles, 99% interval"
	if len(runs) > 1 {
		label = fmt.Sprintf("particles, mean of %d runs and 99%% interval", len(runs))
	}
	histograms := histogramsOf(r, runs)
	if histograms == nil {
		g.Warnings = append(g.Warnings, "the result does not hold the swarms' histograms; run it again to see them beside the density")
	}
	g.addComparedDensities(r, pde.snapshots, histograms, label)
	blowup := blowupMark(stored.Number(stored.Object(r.Summary, "blowup"), "limit"), 0)
	g.addEvolution(evolution{Result: r, course: pde, blowup: blowup, draw: func(q quantity, name string, colour color.NRGBA) []figure.Curve {
		swarm := meanCurve(runs, q)
		if swarm.Colour = colour; name == "" {
			swarm.Label = label
			return append(pde.curves(q, equationLabel, color.NRGBA{})[:1], swarm)
		}
		return append(pde.curves(q, name, colour)[:1], swarm, figure.Curve{Label: equationLabel}, figure.Curve{Label: label, Style: figure.Dots})
	}})
	g.addChecks(r)
	swarm := Track{Label: "particles", Colour: figure.Distinct(0)}
	if r.Has(report.SwarmCurvesFile) {
		swarm.Frames = ofSwarm.read(r, 0).frames
	} else if histograms != nil {
		swarm.Frames = pooled(r, histograms[0])
	}
	g.Film = []Track{{Label: equationLabel, Frames: pde.frames}, swarm}
}

// histogramsOf returns those of each run, or nil for a result that was written without them.
func histogramsOf(r *stored.Result, runs []*stored.Table) (histograms [][]figure.Profile) {
	if !r.Has(report.HistogramsFile) {
		return nil
	}
	for i, list := range r.Densities(report.HistogramsFile, "run") {
		histograms = append(histograms, course{swarm: true}.profiles(r, list, runs[min(i, len(runs)-1)]))
	}
	return histograms
}

// meanOfRuns returns the means of the runs' lists, and the half-widths of their 99% intervals, which are NaN for one run.
func meanOfRuns[Run any](runs []Run, of func(Run) []float64) (means, margins []float64) {
	var lists [][]float64
	length, n := math.MaxInt, float64(len(runs))
	for _, run := range runs {
		lists = append(lists, of(run))
		length = min(length, len(lists[len(lists)-1]))
	}
	reach := math.NaN()
	if n > 1 {
		reach = distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.995) / math.Sqrt(n)
	}
	for i := range length {
		mean, deviation := stat.MeanStdDev(figure.Column(lists, func(list []float64) float64 { return list[i] }), nil)
		means, margins = append(means, mean), append(margins, reach*deviation)
	}
	return means, margins
}

// meanCurve returns dots at times that are far enough apart to be told from each other.
func meanCurve(runs []*stored.Table, q quantity) figure.Curve {
	const normal99, mostDots = 2.576, 30
	means, margins := meanOfRuns(runs, q.in)
	if len(runs) == 1 {
		floats.ScaleTo(margins, normal99, q.standardErrors(runs[0]))
	}
	c, times := figure.Curve{Style: figure.Dots}, runs[0].Column("t")[:len(means)]
	var kept []float64
	for i, t := range times {
		if i == 0 || t-c.X[len(c.X)-1] >= times[len(times)-1]/mostDots || i == len(times)-1 {
			c.X, c.Y, kept = append(c.X, t), append(c.Y, means[i]), append(kept, margins[i])
		}
	}
	return c.WithErrors(kept)
}

// addComparedDensities gives a row of panels to the first and to the last time after 0.
func (g *Gallery) addComparedDensities(r *stored.Result, solved []figure.Profile, histograms [][]figure.Profile, label string) {
	solved = figure.Spread(solved[min(1, len(solved)):], 2)
	peaked := peaksAtCenter(r, solved)
	f := figure.Figure{Name: "density", ThreeAcross: peaked, Caption: "The swarms against the equation."}
	if peaked {
		f.Caption += " A swarm spreads a narrow peak and a condensate over a few bins, so the two agree only in the mass beyond those."
	}
	for _, equation := range solved {
		equation.Label, equation.Style = equationLabel, figure.Dashed
		var swarms []figure.Profile
		for _, run := range histograms {
			if i := slices.IndexFunc(run, func(p figure.Profile) bool { return p.T == equation.T }); i >= 0 {
				swarms = append(swarms, run[i])
			}
		}
		profiles := []figure.Profile{equation}
		if swarms != nil {
			profiles = slices.Insert(profiles, 0, meanHistogram(pooled(r, swarms[:1])[0], swarms, label))
		}
		row := []figure.Panel{figure.DensityPanel(profiles), logPanel(profiles, peaked)}
		if peaked {
			row = append(row, massNearCenter(equation, swarms))
		}
		for _, panel := range row {
			panel.Title = timeOf(equation)
			f.Panels = append(f.Panels, panel)
		}
	}
	if f.Panels != nil {
		g.Figures = append(g.Figures, f)
	}
}

// meanHistogram averages the swarms on the bins of one histogram, since each has its own.
func meanHistogram(bins figure.Profile, swarms []figure.Profile, label string) figure.Profile {
	mean := bins.WithoutSlivers()
	mean.Label, mean.Colour = "particles", figure.Distinct(0)
	if len(swarms) > 1 {
		mean.Label = label
		mean.F, mean.Errors = meanOfRuns(swarms, func(p figure.Profile) []float64 { return p.AveragesOn(mean.Edges) })
	}
	return mean
}

// massNearCenter draws the mass within a distance of the centre. Unlike the density, it counts a condensate on both sides.
func massNearCenter(equation figure.Profile, swarms []figure.Profile) figure.Panel {
	view := figure.PositionAxis([]figure.Profile{equation})
	reach := max(view.Max-equation.Center, equation.Center-view.Min)
	radii := floats.LogSpan(make([]float64, 150), 1e-3*reach, reach)
	within := func(p figure.Profile) []float64 {
		return figure.Column(radii, func(r float64) float64 { return p.Condensate + p.MassBetween(p.Center-r, p.Center+r) })
	}
	panel := figure.Panel{X: figure.DistanceAxis([]figure.Profile{equation}), Y: figure.Axis{Label: "mass within that distance"}}
	if swarms != nil {
		means, margins := meanOfRuns(swarms, within)
		edges := swarms[0].Edges
		i := max(1, sort.SearchFloat64s(edges[:len(edges)-1], swarms[0].Center))
		for k := 0; k < len(radii) && radii[k] < (edges[i]-edges[i-1])/2; k++ {
			means[k], margins[k] = math.NaN(), math.NaN() // a histogram does not know the inside of a bin
		}
		panel.Curves = append(panel.Curves, figure.Curve{X: radii, Y: means, Colour: figure.Distinct(0)}.WithErrors(margins))
	}
	panel.Curves = append(panel.Curves, figure.Curve{Label: equationLabel, X: radii, Y: within(equation), Style: figure.Dashed})
	if equation.Condensate > 0 {
		panel.Marks = []figure.Mark{{Label: "its mass; a swarm spreads that and the peak over its central bins", At: equation.Condensate, Level: true, Colour: figure.Distinct(1)}}
	}
	return panel
}
