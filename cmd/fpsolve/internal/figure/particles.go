package figure

import (
	"fpsolve/fp"
	"fpsolve/particle"
)

// Particles returns the figures density and V of a swarm, and center if that moves.
func Particles(p fp.Problem, r *particle.Result) []Figure {
	curve := func(value func(particle.Row) float64) Curve {
		return Curve{X: column(r.Series, func(row particle.Row) float64 { return row.T }), Y: column(r.Series, value), Colour: Distinct(0)}
	}
	v := curve(func(row particle.Row) float64 { return row.V }).WithErrors(column(r.Series, func(row particle.Row) float64 { return 2 * row.VError }))
	v.Label = "particles ± 2 standard errors"
	figures := []Figure{
		densityFigure(append(Snapshots(r.Snapshots), steadyProfiles(p)...)),
		{"V", []Panel{{X: TimeAxis, Y: VAxis, Curves: []Curve{v}, Marks: steadyV(p)}}},
	}
	if p.Objective != nil {
		center := curve(func(row particle.Row) float64 { return row.Center })
		figures = append(figures, Figure{"center", []Panel{centerPanel(r.Minimizer, []Curve{center})}})
	}
	return figures
}
