package figure

import (
	"math"
	"slices"

	"fpsolve/fp"
)

// TimeAxis and VAxis are the axes of V(t).
var (
	TimeAxis = Axis{Label: "time t"}
	VAxis    = Axis{Label: "V = ∫ (x − x*)² f dx", Log: true}
)

// Solution returns the figures density, V and condensate, and center if that moves.
func Solution(p fp.Problem, r *fp.Result) []Figure {
	series := func(value, err func(fp.Row) float64) []Curve {
		c := Curve{X: column(r.Series, func(row fp.Row) float64 { return row.T }), Y: column(r.Series, value), Colour: Distinct(0)}
		return []Curve{c.WithErrors(column(r.Series, err))}
	}
	v := Panel{X: TimeAxis, Y: VAxis, Marks: append(steadyV(p), blowupMark(r.Blowup)...),
		Curves: series(func(row fp.Row) float64 { return row.V }, func(row fp.Row) float64 { return row.VError })}
	condensate := Panel{X: TimeAxis, Y: Axis{Label: "mass of the condensate"}, Marks: blowupMark(r.Blowup),
		Curves: series(func(row fp.Row) float64 { return row.Condensate }, func(row fp.Row) float64 { return row.CondensateError })}
	if !slices.ContainsFunc(r.Series, func(row fp.Row) bool { return row.Condensate > 0 }) {
		condensate.Y.Min, condensate.Y.Max = -0.05*p.Mass, 1.05*p.Mass
	}
	if _, state := steadyState(p); state != nil {
		condensate.Marks = append(condensate.Marks, steadyMark(state.Condensate))
	}
	figures := []Figure{
		densityFigure(append(Snapshots(r.Snapshots), steadyProfiles(p)...)),
		{"V", []Panel{v}},
		{"condensate", []Panel{condensate}},
	}
	if p.Objective != nil {
		center := centerPanel(r.Minimizer, series(func(row fp.Row) float64 { return row.Center }, func(row fp.Row) float64 { return row.CenterError }))
		center.Marks = append(center.Marks, blowupMark(r.Blowup)...)
		figures = append(figures, Figure{"center", []Panel{center}})
	}
	return figures
}

func centerPanel(minimizer float64, curves []Curve) Panel {
	return Panel{X: TimeAxis, Y: Axis{Label: "consensus point c"}, Curves: curves,
		Marks: []Mark{{Label: "minimiser x*", At: minimizer, Level: true, Colour: markGrey}}}
}

// blowupMark marks the blow-up time, if there is one, with the digits that its error supports.
func blowupMark(b *fp.Blowup) []Mark {
	if b == nil {
		return nil
	}
	digits := 3
	if b.Error > 0 && b.Time > 0 {
		digits = int(min(max(math.Log10(b.Time/b.Error), 1), 5))
	}
	return []Mark{{Label: "blow-up, t = " + number(b.Time, digits), At: b.Time, Colour: Distinct(1)}}
}
