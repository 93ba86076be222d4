package gallery

import (
	"fmt"
	"image/color"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// evolution makes the figures against time that solve, particles and compare share.
type evolution struct {
	*stored.Result
	course
	limit
	blowup []figure.Mark
	// draw returns the curves of a quantity. The label tells it from others in the panel, and may be "".
	draw func(q quantity, label string, colour color.NRGBA) []figure.Curve
}

func (g *Gallery) addSolution(r *stored.Result) {
	c := ofEquation.read(r, 0)
	e := evolution{r, c, limitOf(r), markOfBlowup(stored.Object(r.Summary, "blowup")), c.curves}
	g.addDensity(r, append(c.stages(c.tellingTimes()), e.limit.profiles...))
	g.addEvolution(e)
	g.addCondensate(e)
	g.Film = []Track{{equationLabel, figure.Distinct(0), c.frames}}
}

func (g *Gallery) addSwarm(r *stored.Result) {
	c := ofSwarm.read(r, 0)
	e := evolution{Result: r, course: c, limit: limitOf(r), draw: func(q quantity, label string, colour color.NRGBA) []figure.Curve {
		curves := c.curves(q, label, colour)
		const interval = "particles ± 2 standard errors"
		if label == "" && curves[0].Low != nil {
			curves[0].Label = interval
		} else if curves[0].Low != nil {
			curves = append(curves, figure.Curve{Label: interval, Low: figure.Values{}, Style: curves[0].Style})
		}
		return curves
	}}
	g.addDensity(r, append(c.stages(c.tellingTimes()), e.limit.profiles...))
	g.addEvolution(e)
	g.Film = []Track{{"particles", figure.Distinct(0), c.frames}}
}

func (g *Gallery) addEvolution(e evolution) {
	g.adviseOfDots(e.course)
	g.addSpacetime(e)
	v := e.panel(vAxis(e.Result), quantity{stem: "V"})
	v.Marks = append(v.Marks, e.limit.v...)
	g.add("V", "The second moment V.", v)
	if e.Settings.Get("objective") != nil {
		center := e.panel(centerAxis, quantity{stem: "center"})
		if x := stored.Number(e.Summary, "minimizer"); e.Summary.Get("minimizer") != nil {
			center.Marks = append(center.Marks, figure.Mark{Label: "minimiser x*", At: x, Level: true, Colour: figure.Grey})
		}
		g.add("center", "The consensus point.", center)
	}
	var observed []figure.Panel
	for j, formula := range stored.List[string](e.Settings, "observe") {
		panel := e.panel(figure.Axis{Label: "∫ φ f"}, quantity{"observed", fmt.Sprint(j + 1)})
		panel.Title = "φ = " + formula
		observed = append(observed, panel)
	}
	const mostPanels = 12
	g.add("observed", "The observed values.", observed[:min(len(observed), mostPanels)]...)
	g.addPassage(e)
}

var (
	centerAxis     = figure.Axis{Label: "consensus point c"}
	condensateAxis = figure.Axis{Label: "mass of the condensate"}
)

func vAxis(r *stored.Result) figure.Axis {
	axis := figure.VAxis
	switch d := dimensionOf(r); {
	case d > 0:
		axis.Label = fmt.Sprintf("V = ∫ r² f dx in %d dimensions", d)
	case r.Settings.Get("objective") != nil || r.Settings.Get("minimizer") != nil:
	case r.Settings.Get("center") == 0.0:
		axis.Label = "V = ∫ x² f dx"
	default:
		axis.Label = "V = ∫ (x − c)² f dx"
	}
	return axis
}

func (e evolution) panel(y figure.Axis, q quantity) figure.Panel {
	return figure.Panel{X: figure.TimeAxis, Y: y, Curves: e.draw(q, "", figure.Distinct(0)), Marks: slices.Clone(e.blowup)}
}
