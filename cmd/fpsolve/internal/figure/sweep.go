package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/record"
)

// mostFamilies is the number of curves that one panel of a sweep can tell apart.
const mostFamilies = 6

// Sweep returns the figure sweep, with the shown results against the first varied setting and a curve for each value of
// the others, and with two settings or more the figure phase, which maps the results over the first two.
// A row's "status" is "ok" unless it failed, and a result's error is in the field of its name and "_error".
func Sweep(varied, shown []string, rows []record.Object) []Figure {
	if len(varied) == 0 || len(rows) == 0 {
		return nil
	}
	x := newSetting(varied[0], rows)
	families := groupBy(rows, varied[1:])
	curves, phase := Figure{Name: "sweep"}, Figure{Name: "phase"}
	for _, name := range informative(varied, shown, rows) {
		if classesOf(name, rows) == nil {
			curves.Panels = append(curves.Panels, curvesPanel(x, name, families))
		}
	}
	if len(varied) == 1 {
		return []Figure{curves}
	}
	slice, y := groupBy(rows, varied[2:])[0], newSetting(varied[1], rows)
	if classesOf("regime", rows) != nil && !slices.Contains(shown, "regime") {
		shown = append([]string{"regime"}, shown...)
	}
	for _, name := range informative(varied, shown, rows) {
		phase.Panels = append(phase.Panels, mapPanel(x, y, name, slice))
	}
	return []Figure{curves, phase}
}

// informative leaves out the results that are missing or 0 everywhere, unless all are.
func informative(varied, shown []string, rows []record.Object) []string {
	shown = slices.DeleteFunc(slices.Clone(shown), func(name string) bool { return slices.Contains(varied, name) })
	kept := slices.DeleteFunc(slices.Clone(shown), func(name string) bool {
		return classesOf(name, rows) == nil && !slices.ContainsFunc(rows, func(row record.Object) bool { return math.Abs(result(row, name)) > 0 })
	})
	if len(kept) == 0 {
		return shown
	}
	return kept
}

func numberOf(value any) float64 {
	switch v := value.(type) {
	case float64:
		return v
	case int:
		return float64(v)
	}
	return math.NaN()
}

func succeeded(row record.Object) bool { return row.Get("status") == "ok" }

// result is NaN for a point that failed, whose numbers may be those of an earlier time.
func result(row record.Object, name string) float64 {
	if v := numberOf(row.Get(name)); succeeded(row) && !math.IsInf(v, 0) {
		return v
	}
	return math.NaN()
}

// classesOf returns the values of a result that is text, sorted, or nil.
func classesOf(name string, rows []record.Object) (classes []string) {
	for _, row := range rows {
		if text, ok := row.Get(name).(string); ok && text != "" && !slices.Contains(classes, text) {
			classes = append(classes, text)
		}
	}
	slices.Sort(classes)
	return classes
}

// titleOf words the name of a setting or a result for an axis.
func titleOf(name string) string {
	if title, ok := map[string]string{
		"alpha": "α", "beta": "β", "gamma": "γ", "eta": "η", "lambda": "λ", "sigma": "σ", "sigma2": "σ²", "mass": "mass ρ",
		"center": "centre c", "blowup_time": "blow-up time", "offset": "offset ν",
	}[name]; ok {
		return title
	}
	return strings.ReplaceAll(name, "_", " ")
}

func describe(value any) string {
	if x := numberOf(value); !math.IsNaN(x) {
		return number(x, 6)
	}
	return fmt.Sprint(value)
}

// setting is a varied flag as an axis. Values that are not numbers become categories.
type setting struct {
	name       string
	axis       Axis
	values     []float64 // distinct and increasing
	categories map[string]float64
}

func newSetting(name string, rows []record.Object) setting {
	s := setting{name: name, axis: Axis{Label: titleOf(name)}, categories: map[string]float64{}}
	for _, row := range rows {
		if value := row.Get(name); math.IsNaN(s.of(row)) {
			s.categories[fmt.Sprint(value)] = float64(len(s.axis.Names))
			s.axis.Names = append(s.axis.Names, fmt.Sprint(value))
		}
		s.values = append(s.values, s.of(row))
	}
	slices.Sort(s.values)
	s.values = slices.Compact(s.values)
	first, middle, last := s.values[0], s.values[(len(s.values)-1)/2], s.values[len(s.values)-1]
	s.axis.Log = first > 0 && last >= 30*first && middle < last/5 && len(s.values) > 2
	_, s.axis.Whole = rows[0].Get(name).(int)
	return s
}

func (s setting) of(row record.Object) float64 {
	value := row.Get(s.name)
	if x := numberOf(value); !math.IsNaN(x) {
		return x
	}
	if x, ok := s.categories[fmt.Sprint(value)]; ok {
		return x
	}
	return math.NaN()
}

func (s setting) index(row record.Object) int {
	i, _ := slices.BinarySearch(s.values, s.of(row))
	return i
}

// edges returns the ends of cells about the values, halfway between them as the axis shows it.
func (s setting) edges() []float64 {
	at, back := slices.Clone(s.values), func(v float64) float64 { return v }
	if s.axis.Log {
		at, back = column(at, math.Log), math.Exp
	}
	last := len(at) - 1
	if last == 0 {
		half := max(0.5, math.Abs(at[0])/10)
		return []float64{at[0] - half, at[0] + half}
	}
	edges := []float64{at[0] - (at[1]-at[0])/2}
	for i := range last {
		edges = append(edges, at[i]/2+at[i+1]/2)
	}
	return column(append(edges, at[last]+(at[last]-at[last-1])/2), back)
}

// family is the rows that share the values of some settings.
type family struct {
	label string
	rows  []record.Object
}

func groupBy(rows []record.Object, names []string) (families []family) {
	known := map[string]int{}
	for _, row := range rows {
		var key string
		for _, name := range names {
			key += fmt.Sprintf("%#v,", row.Get(name))
		}
		if _, seen := known[key]; !seen {
			var parts []string
			for _, name := range names {
				parts = append(parts, titleOf(name)+" = "+describe(row.Get(name)))
			}
			known[key], families = len(families), append(families, family{label: strings.Join(parts, ", ")})
		}
		families[known[key]].rows = append(families[known[key]].rows, row)
	}
	return families
}

// spansDecades reports whether values are all above 0 and so far apart that they need a log axis.
func spansDecades(values []float64) bool {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	return len(values) > 0 && slices.Min(values) > 0 && slices.Max(values) > 100*slices.Min(values)
}

func curvesPanel(x setting, name string, families []family) Panel {
	panel := Panel{X: x.axis, Y: Axis{Label: titleOf(name)}}
	kept := spread(families, mostFamilies)
	if len(kept) < len(families) {
		panel.Title = fmt.Sprintf("%d of %d curves", len(kept), len(families))
	}
	var all []float64
	for i, f := range kept {
		c := Curve{Label: f.label, X: x.values, Y: slices.Repeat([]float64{math.NaN()}, len(x.values)), Style: JoinedDots, Colour: Distinct(i)}
		if len(kept) > 3 {
			c.Colour = Ordered(i, len(kept))
		}
		if x.axis.Names != nil {
			c.Style = Dots
		}
		errors := slices.Clone(c.Y)
		for _, row := range f.rows {
			c.Y[x.index(row)], errors[x.index(row)] = result(row, name), result(row, name+"_error")
		}
		panel.Curves, all = append(panel.Curves, c.WithErrors(errors)), append(all, c.Y...)
	}
	panel.Y.Log = spansDecades(all) || name == "offset"
	return panel
}

func mapPanel(x, y setting, name string, slice family) Panel {
	h := &heatMap{xEdges: x.edges(), yEdges: y.edges(), classes: classesOf(name, slice.rows), missing: "no " + titleOf(name)}
	h.cells = make([]heatCell, len(x.values)*len(y.values))
	values := column(slice.rows, func(row record.Object) float64 {
		if text, ok := row.Get(name).(string); ok && slices.Contains(h.classes, text) {
			return float64(slices.Index(h.classes, text))
		}
		return result(row, name)
	})
	for i, row := range slice.rows {
		h.cells[y.index(row)*len(x.values)+x.index(row)] = heatCell{values[i], succeeded(row)}
	}
	h.values = newScale(Axis{Log: spansDecades(values)}, 0, values)
	title := titleOf(name)
	if slice.label != "" {
		title += " at " + slice.label
	}
	return Panel{Title: title, X: x.axis, Y: y.axis, heat: h}
}
