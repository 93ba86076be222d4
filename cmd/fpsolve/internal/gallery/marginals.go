package gallery

import (
	"fmt"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// addMarginals shows a few of the coordinates, evenly spread.
func (g *Gallery) addMarginals(r *stored.Result) {
	blowups := stored.List[record.Object](r.Summary, "blowup")
	all := make([]int, len(blowups))
	for j := range all {
		all[j] = j
	}
	v, center, condensate := figure.Panel{X: figure.TimeAxis, Y: figure.VAxis}, figure.Panel{X: figure.TimeAxis, Y: centerAxis}, figure.Panel{X: figure.TimeAxis, Y: condensateAxis}
	var densities []figure.Panel
	var times []float64
	for i, j := range figure.Spread(all, mostFamilies) {
		c, name := ofEquation.read(r, j+1), fmt.Sprint("coordinate ", j+1)
		for stem, panel := range map[string]*figure.Panel{"V": &v, "center": &center, "condensate": &condensate} {
			panel.Curves = append(panel.Curves, c.curves(quantity{stem: stem}, name, figure.Distinct(i))...)
		}
		if blowups[j] != nil {
			v.Marks = append(v.Marks, figure.Mark{Label: "blow-up of " + name, At: stored.Number(blowups[j], "time"), Colour: figure.Distinct(i)})
		}
		if i == 0 {
			times = c.tellingTimes()
			g.adviseOfDots(c)
		}
		stages := c.stages(times)
		for k := range stages { // the legend serves all coordinates
			stages[k].Label = "t = " + figure.Number(stages[k].T, 4)
		}
		density := figure.DensityPanel(stages)
		density.Title = name
		densities, g.Film = append(densities, density), append(g.Film, Track{name, figure.Distinct(i), c.frames})
	}
	condensate.Marks = slices.Clone(v.Marks)
	g.add("density", "The density of each coordinate.", densities...)
	g.add("V", "The second moment V of each coordinate.", v)
	g.add("center", "The consensus point.", center)
	g.add("condensate", "The mass that has gathered in a point.", condensate)
}
