package gallery

import (
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// addPassage draws the first-passage density at each absorbing wall, and where the mass is.
func (g *Gallery) addPassage(e evolution) {
	flow := figure.Panel{X: figure.TimeAxis, Y: figure.Axis{Label: "first-passage density"}}
	if stored.Number(e.Settings, "mass") != 1 {
		flow.Y.Label = "ρ × first-passage density"
	}
	mass := figure.Panel{X: figure.TimeAxis, Y: figure.Axis{Label: "mass"}}
	f := figure.Figure{Name: "passage", Caption: "When the mass first reaches an absorbing wall."}
	for i, side := range []string{"left", "right"} {
		if !e.reaches("absorbed_" + side) {
			continue
		}
		wall := side
		if dimensionOf(e.Result) > 0 {
			wall = []string{"inner", "outer"}[i]
		}
		label := "absorbed at the " + wall + " wall"
		f.Order = append(f.Order, label)
		mass.Curves = append(mass.Curves, e.draw(quantity{stem: "absorbed_" + side}, label, figure.Distinct(i))...)
		flow.Curves = append(flow.Curves, e.draw(quantity{stem: "outflow_" + side}, label, figure.Distinct(i))...)
	}
	if mass.Curves == nil {
		return
	}
	const inside = "still inside"
	mass.Curves = append(mass.Curves, e.draw(quantity{stem: "mass"}, inside, figure.Grey)...)
	f.Order, f.Panels = append(f.Order, inside), []figure.Panel{framed(flow), mass}
	g.Figures = append(g.Figures, f)
}

// framed keeps the burst of mass that starts at a wall from flattening the rest, and ends the view of a flow that is
// soon over.
func framed(flow figure.Panel) figure.Panel {
	final := slices.Max(flow.Curves[0].X)
	var burst, peak, lasts float64
	for _, c := range flow.Curves {
		first, top := slices.IndexFunc(c.Y, isPositive), highest(c, 0)
		if first >= 0 && c.Y[first] == top { // it may be infinite at the start
			burst, top = max(burst, top), highest(c, 0.02*final)
		}
		peak = max(peak, top)
	}
	if peak > 0 && burst > 2*peak {
		flow.Y.Max, flow.Y.Label = 1.5*peak, flow.Y.Label+" (cut off)"
		return flow
	}
	for _, c := range flow.Curves {
		for i, y := range c.Y {
			if y > 0.003*max(peak, burst) {
				lasts = max(lasts, c.X[i])
			}
		}
	}
	if lasts > 0 && lasts < final/3 && flow.Curves[0].Style != figure.Dots {
		flow.X.Max, flow.Title = 1.2*lasts, "until it has died down"
	}
	return flow
}

// highest returns a curve's greatest value from a time on.
func highest(c figure.Curve, from float64) (top float64) {
	for i, y := range c.Y {
		if y > top && c.X[i] >= from {
			top = y
		}
	}
	return top
}
