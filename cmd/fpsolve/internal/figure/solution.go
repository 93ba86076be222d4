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

var (
	centerAxis     = Axis{Label: "consensus point c"}
	condensateAxis = Axis{Label: "mass of the condensate"}
)

// Solution returns the figures density, V and condensate, and center if that moves.
func Solution(p fp.Problem, r *fp.Result) []Figure {
	v := Panel{X: TimeAxis, Y: VAxis, Curves: []Curve{curveOfV(r)}, Marks: append(steadyV(p), blowupMark(r.Blowup)...)}
	condensate := Panel{X: TimeAxis, Y: condensateAxis, Curves: []Curve{curveOfCondensate(r)}, Marks: blowupMark(r.Blowup)}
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
		center := centerPanel(r.Minimizer, []Curve{curveOfCenter(r)})
		center.Marks = append(center.Marks, blowupMark(r.Blowup)...)
		figures = append(figures, Figure{"center", []Panel{center}})
	}
	return figures
}

// seriesCurve draws a value of each row with its error. Few rows get dots, or the corners between them would pass for
// the solution's.
func seriesCurve(r *fp.Result, read func(fp.Row) (value, err float64)) Curve {
	const fewRows = 20
	c := Curve{Colour: Distinct(0)}
	if len(r.Series) <= fewRows {
		c.Style = JoinedDots
	}
	for _, row := range r.Series {
		value, err := read(row)
		c.X, c.Y, c.Low, c.High = append(c.X, row.T), append(c.Y, value), append(c.Low, value-err), append(c.High, value+err)
	}
	return c
}

func curveOfV(r *fp.Result) Curve {
	return seriesCurve(r, func(row fp.Row) (float64, float64) { return row.V, row.VError })
}

func curveOfCenter(r *fp.Result) Curve {
	return seriesCurve(r, func(row fp.Row) (float64, float64) { return row.Center, row.CenterError })
}

func curveOfCondensate(r *fp.Result) Curve {
	return seriesCurve(r, func(row fp.Row) (float64, float64) { return row.Condensate, row.CondensateError })
}

func centerPanel(minimizer float64, curves []Curve) Panel {
	return Panel{X: TimeAxis, Y: centerAxis, Curves: curves,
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
