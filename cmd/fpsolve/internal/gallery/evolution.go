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
	g.add("condensate", "The mass that has gathered in a point.", e.condensatePanel())
	g.Film = []Track{{equationLabel, figure.Distinct(0), c.frames}}
}

func (g *Gallery) addSwarm(r *stored.Result) {
	c := ofSwarm.read(r, 0)
	e := evolution{Result: r, course: c, limit: limitOf(r), draw: func(q quantity, label string, colour color.NRGBA) []figure.Curve {
		curves := c.curves(q, label, colour)
		if label == "" && curves[0].Low != nil {
			curves[0].Label = "particles ± 2 standard errors"
		}
		return curves
	}}
	g.addDensity(r, append(c.stages(c.tellingTimes()), e.limit.profiles...))
	g.addEvolution(e)
	g.Film = []Track{{"particles", figure.Distinct(0), c.frames}}
}

func (g *Gallery) addEvolution(e evolution) {
	g.adviseOfDots(e.course)
	g.add("spacetime", "The density in space and time.", e.spacetime()...)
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
	g.add("passage", "When the mass first reaches an absorbing wall.", e.passage()...)
}

var (
	centerAxis     = figure.Axis{Label: "consensus point c"}
	condensateAxis = figure.Axis{Label: "mass of the condensate"}
)

func vAxis(r *stored.Result) figure.Axis {
	if dimensionOf(r) > 0 {
		return figure.Axis{Label: "V = ∫ r² f dx", Log: true}
	}
	return figure.VAxis
}

func (e evolution) panel(y figure.Axis, q quantity) figure.Panel {
	return figure.Panel{X: figure.TimeAxis, Y: y, Curves: e.draw(q, "", figure.Distinct(0)), Marks: slices.Clone(e.blowup)}
}

func (e evolution) condensatePanel() figure.Panel {
	panel := e.panel(condensateAxis, quantity{stem: "condensate"})
	panel.Marks = append(panel.Marks, e.limit.condensate...)
	if mass := stored.Number(e.Settings, "mass"); !e.reaches("condensate") {
		panel.Y.Min, panel.Y.Max = -0.05*mass, 1.05*mass
	}
	return panel
}

// passage returns the first-passage density, where the result has it, and where the mass is.
func (e evolution) passage() (panels []figure.Panel) {
	flow := figure.Panel{X: figure.TimeAxis, Y: figure.Axis{Label: "first-passage density"}}
	mass := figure.Panel{X: figure.TimeAxis, Y: figure.Axis{Label: "mass"}}
	for i, side := range []string{"left", "right"} {
		if !e.reaches("absorbed_" + side) {
			continue
		}
		wall := side
		if dimensionOf(e.Result) > 0 {
			wall = []string{"inner", "outer"}[i]
		}
		label := "absorbed at the " + wall + " wall"
		mass.Curves = append(mass.Curves, e.draw(quantity{stem: "absorbed_" + side}, label, figure.Distinct(i))...)
		if e.reaches("outflow_" + side) {
			flow.Curves = append(flow.Curves, e.draw(quantity{stem: "outflow_" + side}, label, figure.Distinct(i))...)
		}
	}
	if flow.Curves != nil {
		panels = append(panels, cutOffAtStart(flow))
	}
	if mass.Curves != nil {
		mass.Curves = append(mass.Curves, e.draw(quantity{stem: "mass"}, "still inside", figure.Grey)...)
		panels = append(panels, mass)
	}
	return panels
}

// cutOffAtStart keeps the burst of mass that starts at a wall from flattening the rest.
func cutOffAtStart(panel figure.Panel) figure.Panel {
	var peak, later float64
	for _, c := range panel.Curves {
		for i, y := range c.Y {
			if y > peak {
				peak = y
			}
			if y > later && c.X[i] >= 0.02*c.X[len(c.X)-1] {
				later = y
			}
		}
	}
	if later > 0 && peak > 2*later {
		panel.Y.Max, panel.Y.Label = 1.5*later, panel.Y.Label+" (cut off)"
	}
	return panel
}
