package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpsolve/compare"
	"fpsolve/fp"
	"fpsolve/particle"
)

const equationLabel = "equation"

// Comparison returns the figures density and V, with the particles and their error band over the equation, and checks.
func Comparison(r *compare.Result) []Figure {
	if r.PDE == nil || len(r.Runs) == 0 {
		return nil
	}
	label := "particles, 99% band"
	if len(r.Runs) > 1 {
		label = fmt.Sprintf("particles, mean of %d runs and 99%% band", len(r.Runs))
	}
	return []Figure{
		{"density", comparedDensities(r, label)},
		{"V", []Panel{comparedV(r, label)}},
		{"checks", []Panel{checksPanel(r.Checks)}},
	}
}

// meanOfRuns returns the mean of samples and the half-width of its 99% interval, which is NaN for one sample.
func meanOfRuns(samples []float64) (mean, margin float64) {
	n := float64(len(samples))
	mean, deviation := stat.MeanStdDev(samples, nil)
	if n < 2 {
		return mean, math.NaN()
	}
	return mean, distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.995) * deviation / math.Sqrt(n)
}

// normal99 is the half-width of a 99% interval in standard errors.
const normal99 = 2.576

func comparedV(r *compare.Result, label string) Panel {
	swarm := Curve{Label: label, Colour: Distinct(0)}
	var margins []float64
	for i, row := range r.Runs[0].Series {
		mean, margin := meanOfRuns(column(r.Runs, func(run *particle.Result) float64 { return run.Series[i].V }))
		if len(r.Runs) == 1 {
			margin = normal99 * row.VError
		}
		swarm.X, swarm.Y, margins = append(swarm.X, row.T), append(swarm.Y, mean), append(margins, margin)
	}
	equation := Curve{Label: equationLabel, Style: Dashed,
		X: column(r.PDE.Series, func(row fp.Row) float64 { return row.T }), Y: column(r.PDE.Series, func(row fp.Row) float64 { return row.V })}
	return Panel{X: TimeAxis, Y: VAxis, Curves: []Curve{swarm.WithErrors(margins), equation}, Marks: blowupMark(r.PDE.Blowup)}
}

// comparedDensities gives a linear and a log–log panel for the first and the last time after 0.
func comparedDensities(r *compare.Result, label string) (panels []Panel) {
	for _, solved := range spread(r.PDE.Snapshots[min(1, len(r.PDE.Snapshots)):], 2) {
		i := slices.IndexFunc(r.Runs[0].Snapshots, func(s fp.Snapshot) bool { return s.T == solved.T })
		if i < 0 {
			continue
		}
		swarm := meanHistogram(r.Runs, i)
		swarm.Label, swarm.Colour = label, Distinct(0)
		if len(r.Runs) == 1 {
			swarm.Label, swarm.Errors = "particles", nil
		}
		profiles := []Profile{swarm, {Snapshot: solved, Label: equationLabel, Style: Dashed}}
		for _, panel := range []Panel{DensityPanel(profiles), LogLogPanel(profiles)} {
			panel.Title = "t = " + number(solved.T, 4)
			panels = append(panels, panel)
		}
	}
	return panels
}

// meanHistogram averages one snapshot of all runs on the bins of the first, since each swarm has its own.
func meanHistogram(runs []*particle.Result, snapshot int) Profile {
	first := runs[0].Snapshots[snapshot]
	mean := Profile{Snapshot: first, Errors: make([]float64, len(first.F))}
	mean.F = make([]float64, len(first.F))
	for i := range mean.F {
		mean.F[i], mean.Errors[i] = meanOfRuns(column(runs, func(run *particle.Result) float64 {
			return averageOver(run.Snapshots[snapshot], first.Edges[i], first.Edges[i+1])
		}))
	}
	return mean
}

func averageOver(s fp.Snapshot, from, to float64) (average float64) {
	i, _ := slices.BinarySearch(s.Edges, from)
	for i = max(i-1, 0); i < len(s.F) && s.Edges[i] < to; i++ {
		average += s.F[i] * max(0, min(to, s.Edges[i+1])-max(from, s.Edges[i])) / (to - from)
	}
	return average
}

// checksPanel shows each check's difference in units of what it allows.
func checksPanel(checks []compare.Check) Panel {
	panel := Panel{X: Axis{Label: "(particles − equation) / allowed"},
		Marks: []Mark{{Label: "limit", At: -1, Colour: markGrey}, {At: 1, Colour: markGrey}}}
	reach := 1.0
	for i, verdict := range []compare.Verdict{compare.Agree, compare.Disagree, compare.Inconclusive} {
		dots := Curve{Label: string(verdict), Style: Dots, Colour: Distinct(i)}
		for _, c := range checks {
			name := strings.ReplaceAll(string(c.Name), "_", " ")
			if !slices.Contains(panel.Y.Names, name) {
				panel.Y.Names = append(panel.Y.Names, name)
			}
			if x := (c.Particles - c.PDE) / c.Allowed; c.Verdict == verdict && math.Abs(x) < math.MaxFloat64 {
				dots.X, dots.Y = append(dots.X, x), append(dots.Y, float64(slices.Index(panel.Y.Names, name)))
				reach = max(reach, math.Abs(x))
			}
		}
		if dots.X != nil {
			panel.Curves = append(panel.Curves, dots)
		}
	}
	panel.X.Min, panel.X.Max = -1.1*reach, 1.1*reach
	return panel
}

// Study returns the figure study: the swarm's errors against the number of particles and of bins.
func Study(s *compare.Study) []Figure {
	panel := func(size, rateName string, rate float64, levels []compare.Level, x func(compare.Level) int) Panel {
		sizes := column(levels, func(l compare.Level) float64 { return float64(x(l)) })
		p := Panel{X: Axis{Label: size, Log: true}, Y: Axis{Label: "Wasserstein-1 distance", Log: true}, Curves: []Curve{
			{Label: "scatter of one run", X: sizes, Y: column(levels, func(l compare.Level) float64 { return l.Scatter }), Style: JoinedDots, Colour: Distinct(0)},
			{Label: "distance from the equation", X: sizes, Y: column(levels, func(l compare.Level) float64 { return l.Distance }), Style: JoinedDots, Colour: Distinct(1)},
		}}
		if !math.IsNaN(rate) {
			p.Title = "rate of the " + rateName + ": " + number(rate, 2)
		}
		return p
	}
	return []Figure{{"study", []Panel{
		panel("particles", "scatter", s.SamplingRate, s.ByParticles, func(l compare.Level) int { return l.Particles }),
		panel("bins", "distance", s.BinsRate, s.ByBins, func(l compare.Level) int { return l.Bins }),
	}}}
}
