package gallery

import (
	"fmt"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// sink is a fixed place at which a series has a condensate at some time.
type sink struct {
	x    float64
	mass quantity
}

// sinksOf returns nil where the series lists no places.
func sinksOf(series *stored.Table) (sinks []sink) {
	for k := 1; series.Rows > 0 && series.Has(fmt.Sprint("condensates_x", k)); k++ {
		s := sink{series.Column(fmt.Sprint("condensates_x", k))[0], quantity{"condensates_mass", fmt.Sprint(k)}}
		if slices.ContainsFunc(s.mass.in(series), isPositive) {
			sinks = append(sinks, s)
		}
	}
	return sinks
}

// placeCondensates gives profiles their point masses: from a file of those, from the sinks of their series, or at the
// centre. One whose place is not stored gets none.
func placeCondensates(r *stored.Result, profiles []figure.Profile, file string, series *stored.Table) []figure.Profile {
	placed := map[float64][]figure.PointMass{}
	add := func(t, x, mass float64) {
		if mass > 0 {
			placed[t] = append(placed[t], figure.PointMass{X: x, Mass: mass})
		}
	}
	if file != "" && r.Has(file) {
		rows := r.Table(file, "t", "x", "mass")
		for i, t := range rows.Column("t") {
			add(t, rows.Column("x")[i], rows.Column("mass")[i])
		}
	} else {
		for _, s := range sinksOf(series) {
			for i, t := range series.Column("t") {
				add(t, s.x, s.mass.in(series)[i])
			}
		}
	}
	for i := range profiles {
		p := &profiles[i]
		if p.Points = placed[p.T]; p.Points == nil && p.Condensate > 0 && !hasOwnDrift(r) {
			p.Points = []figure.PointMass{{X: p.Center, Mass: p.Condensate}}
		}
	}
	return profiles
}

// addCondensate leaves the figure out for fermions, and for a linear equation other than the paper's.
func (g *Gallery) addCondensate(e evolution) {
	panel := e.panel(condensateAxis, quantity{stem: "condensate"})
	panel.Marks = append(panel.Marks, e.limit.condensate...)
	if mass, beta := stored.Number(e.Settings, "mass"), stored.Number(e.Settings, "beta"); !e.reaches("condensate") {
		if beta < 0 || beta == 0 && (hasOwnDrift(e.Result) || dimensionOf(e.Result) > 0) {
			return
		}
		panel.Y.Min, panel.Y.Max = -0.05*mass, 1.05*mass
	}
	if sinks := sinksOf(e.rows); len(sinks) > 1 {
		panel.Curves = e.draw(quantity{stem: "condensate"}, "all together", figure.Grey)
		kept := figure.Spread(sinks, mostFamilies)
		for k, s := range kept {
			curves := e.draw(s.mass, "at "+figure.Number(s.x, 4), figure.Distinct(k+2))
			if k%2 == 1 && curves[0].Style == figure.Solid { // those of mirrored wells lie on each other
				curves[0].Style = figure.Dashed
			}
			panel.Curves = append(panel.Curves, curves...)
		}
		if len(kept) < len(sinks) {
			panel.Title = fmt.Sprintf("%d of %d places", len(kept), len(sinks))
		}
	}
	g.add("condensate", "The mass that has gathered in a point.", panel)
}
