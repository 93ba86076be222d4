package gallery

import (
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/compare"
	"fpsolve/internal/check"
)

func (g *Gallery) addChecks(r *stored.Result) {
	g.add("checks", "Each check's difference, in units of what it allows.", checksPanel(stored.List[record.Object](r.Summary, "checks")))
	if study := stored.Object(r.Summary, "study"); study != nil {
		g.add("study", "The swarm's errors as it is refined.",
			studyPanel(study, "particles", "scatter", "sampling_rate"), studyPanel(study, "bins", "distance", "bins_rate"))
	}
	if blowup := stored.Object(r.Summary, "particle_blowup"); len(stored.List[record.Object](blowup, "levels")) > 0 {
		g.add("particle-blowup", "The times at which ever smaller balls fill, and their limit, from the particles alone.",
			particleBlowupPanel(blowup, stored.Number(stored.Object(r.Summary, "blowup"), "limit")))
	}
}

// particleBlowupPanel draws against the power of the radius in which the extrapolation is a line, from the last ball and one twice
// as large.
func particleBlowupPanel(blowup record.Object, equation float64) figure.Panel {
	levels, order := stored.List[record.Object](blowup, "levels"), stored.Number(blowup, "order")
	column := func(name string) []float64 {
		return figure.Column(levels, func(level record.Object) float64 { return stored.Number(level, name) })
	}
	x := figure.Column(column("radius"), func(radius float64) float64 { return math.Pow(radius, order) })
	times, limit := column("time"), stored.Number(blowup, "time")
	panel := figure.Panel{
		X: figure.Axis{Label: "(radius of the ball)^" + figure.Number(order, 2)}, Y: figure.Axis{Label: "time at which the ball fills"},
		Curves: []figure.Curve{figure.Curve{Label: "particles", X: x, Y: times, Style: figure.Dots, Colour: figure.Distinct(0)}.WithErrors(column("standard_error"))},
	}
	if !math.IsNaN(equation) {
		panel.Marks = []figure.Mark{{Label: "T* of the equation", At: equation, Level: true}}
	}
	if before := len(x) - 3; before >= 0 && !math.IsNaN(limit) {
		margin := stored.Number(blowup, "error")
		panel.Title = "T* = " + figure.Number(limit, 3) + " ± " + figure.Number(margin, 2)
		panel.Curves = append(panel.Curves,
			figure.Curve{X: []float64{0, x[before]}, Y: []float64{limit, times[before]}, Style: figure.Dashed, Colour: figure.Distinct(1)},
			figure.Curve{Label: "extrapolated", X: []float64{0}, Y: []float64{limit}, Style: figure.Dots, Colour: figure.Distinct(1)}.WithErrors([]float64{margin}))
	}
	return panel
}

func checksPanel(checks []record.Object) figure.Panel {
	panel := figure.Panel{X: figure.Axis{Label: "(particles − equation) / allowed"},
		Marks: []figure.Mark{{Label: "limit", At: -1, Colour: figure.Grey}, {At: 1, Colour: figure.Grey}}}
	reach := 1.0
	const noPower = "no power"
	for i, verdict := range []compare.Verdict{compare.Agree, compare.Disagree, compare.Inconclusive, noPower} {
		dots := figure.Curve{Label: string(verdict), Style: figure.Dots, Colour: figure.Distinct(i)}
		for _, c := range checks {
			name := strings.ReplaceAll(stored.Text(c, "name"), "_", " ")
			if !slices.Contains(panel.Y.Names, name) {
				panel.Y.Names = append(panel.Y.Names, name)
			}
			x := (stored.Number(c, "particles") - stored.Number(c, "pde")) / stored.Number(c, "allowed")
			shown := compare.Verdict(stored.Text(c, "verdict"))
			if shown == compare.Agree && c.Get("powerless") == true {
				shown = noPower
			}
			if shown == verdict && check.IsFinite(x) {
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

// studyPanel draws the swarm's errors against one of its sizes, and gives the rate of one of them.
func studyPanel(study record.Object, size, rated, rateKey string) figure.Panel {
	column := func(name string) []float64 {
		return figure.Column(stored.List[record.Object](study, "by_"+size), func(level record.Object) float64 { return stored.Number(level, name) })
	}
	panel := figure.Panel{X: figure.Axis{Label: size, Log: true}, Y: figure.Axis{Label: "Wasserstein-1 distance", Log: true}, Curves: []figure.Curve{
		{Label: "scatter of one run", X: column(size), Y: column("scatter"), Style: figure.JoinedDots, Colour: figure.Distinct(0)},
		{Label: "distance from the equation", X: column(size), Y: column("distance"), Style: figure.JoinedDots, Colour: figure.Distinct(1)},
	}}
	if rate := stored.Number(study, rateKey); !math.IsNaN(rate) {
		panel.Title = "rate of the " + rated + ": " + figure.Number(rate, 2)
	}
	return panel
}
