package figure

import (
	"fmt"
	"slices"

	"fpsolve/fp"
)

// Marginals returns the figures density, V, center and condensate from the solution of each coordinate.
// Of many coordinates a few are shown, evenly spread.
func Marginals(coordinates []*fp.Result) []Figure {
	v, center, condensate := Panel{X: TimeAxis, Y: VAxis}, Panel{X: TimeAxis, Y: centerAxis}, Panel{X: TimeAxis, Y: condensateAxis}
	var densities []Panel
	all := make([]int, len(coordinates))
	for j := range all {
		all[j] = j
	}
	for i, j := range spread(all, mostFamilies) {
		r, name := coordinates[j], fmt.Sprint("coordinate ", j+1)
		curves := []Curve{curveOfV(r), curveOfCenter(r), curveOfCondensate(r)}
		for k, panel := range []*Panel{&v, &center, &condensate} {
			curves[k].Label, curves[k].Colour = name, Distinct(i)
			panel.Curves = append(panel.Curves, curves[k])
		}
		if r.Blowup != nil {
			v.Marks = append(v.Marks, Mark{Label: "blow-up of " + name, At: r.Blowup.Time, Colour: Distinct(i)})
		}
		density := DensityPanel(Snapshots(r.Snapshots))
		density.Title = name
		densities = append(densities, density)
	}
	condensate.Marks = slices.Clone(v.Marks)
	return []Figure{{"density", densities}, {"V", []Panel{v}}, {"center", []Panel{center}}, {"condensate", []Panel{condensate}}}
}
