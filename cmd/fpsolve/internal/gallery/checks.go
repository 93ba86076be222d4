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
}

func checksPanel(checks []record.Object) figure.Panel {
	panel := figure.Panel{X: figure.Axis{Label: "(particles − equation) / allowed"},
		Marks: []figure.Mark{{Label: "limit", At: -1, Colour: figure.Grey}, {At: 1, Colour: figure.Grey}}}
	reach := 1.0
	for i, verdict := range []compare.Verdict{compare.Agree, compare.Disagree, compare.Inconclusive} {
		dots := figure.Curve{Label: string(verdict), Style: figure.Dots, Colour: figure.Distinct(i)}
		for _, c := range checks {
			name := strings.ReplaceAll(stored.Text(c, "name"), "_", " ")
			if !slices.Contains(panel.Y.Names, name) {
				panel.Y.Names = append(panel.Y.Names, name)
			}
			x := (stored.Number(c, "particles") - stored.Number(c, "pde")) / stored.Number(c, "allowed")
			if stored.Text(c, "verdict") == string(verdict) && check.IsFinite(x) {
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
