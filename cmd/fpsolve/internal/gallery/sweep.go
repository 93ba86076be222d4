package gallery

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/internal/check"
)

// mostFamilies is the number of curves that one panel can tell apart.
const mostFamilies = 6

// survey is a sweep's rows, with the settings that they share and the names of those that vary.
type survey struct {
	rows     []record.Object
	settings record.Object
	varied   []string
}

// addSweep draws the results against the first varied setting, with a curve for each value of the others, and with two
// settings or more maps them over the first two.
func (g *Gallery) addSweep(r *stored.Result) {
	s := survey{rows: stored.List[record.Object](r.Summary, "rows"), settings: r.Settings, varied: r.Varied()}
	if len(s.varied) == 0 || len(s.rows) == 0 {
		return
	}
	x, families := newSetting(s.varied[0], s.rows), groupBy(s.rows, s.varied[1:])
	var curves, maps []figure.Panel
	for _, o := range s.outcomes() {
		curves = append(curves, curvesPanel(x, o, families))
	}
	if x.name == "particles" && stored.Text(s.settings, "of") == "compare" {
		addSamplingLaw(curves)
	}
	if x.name == "mass" && len(families) == 1 {
		s.markCriticalMass(curves)
	}
	g.add("sweep", "The results against "+x.axis.Label+".", curves...)
	if len(s.varied) == 1 {
		return
	}
	slice, y := groupBy(s.rows, s.varied[2:])[0], newSetting(s.varied[1], s.rows)
	if s.rows[0].Get("regime") != nil {
		maps = append(maps, regimePanel(x, y, slice))
	}
	for _, o := range s.outcomes() {
		maps = append(maps, mapPanel(x, y, o, slice))
	}
	critical := s.criticalCurve(x, y, slice.rows[0])
	for i := range maps {
		maps[i].Curves = critical
	}
	g.add("phase", "The results over "+x.axis.Label+" and "+y.axis.Label+".", maps...)
}

// outcome is a result that each point has.
type outcome struct {
	name    string
	item    int // of a list; −1 for a number
	title   string
	missing string // what it means that a point has none
}

// outcomes leaves out the results that are missing or 0 everywhere, unless all are.
func (s survey) outcomes() []outcome {
	at, by := "", " by the final time"
	if final, ok := s.settings.Get("time").(float64); ok {
		at, by = " at t = "+figure.Number(final, 4), " by t = "+figure.Number(final, 4)
	}
	first := outcome{"blowup_time", -1, "blow-up time", "no blow-up" + by}
	if stored.Text(s.settings, "of") == "steady" {
		first = outcome{"critical_mass", -1, "critical mass", "no critical mass"}
	}
	all := []outcome{first, {"V", -1, "V" + at, "no value"}, {"condensate", -1, "condensate" + at, "no value"}}
	for _, side := range []string{"left", "right"} {
		all = append(all, outcome{"absorbed_" + side, -1, "absorbed on the " + side + at, "no value"})
	}
	for j, formula := range stored.List[string](s.settings, "observe") {
		all = append(all, outcome{"observed", j, "∫ φ f" + at + ", φ = " + formula, "no value"})
	}
	if stored.Text(s.settings, "of") == "compare" {
		all = differences(at, by)
	}
	kept := slices.DeleteFunc(slices.Clone(all), func(o outcome) bool {
		return slices.Contains(s.varied, o.name) || !slices.ContainsFunc(s.rows, func(row record.Object) bool { return math.Abs(o.in(row, "")) > 0 })
	})
	if len(kept) == 0 {
		return all[1:2]
	}
	return kept
}

func succeeded(row record.Object) bool { return row.Get("status") == sweep.StatusOK }

// in returns the outcome of a point, or with a suffix its error. It is NaN for a point that failed, whose numbers may be
// those of an earlier time.
func (o outcome) in(row record.Object, suffix string) float64 {
	value := row.Get(o.name + suffix)
	if list, _ := value.([]any); o.item >= 0 && o.item < len(list) {
		value = list[o.item]
	}
	if !succeeded(row) {
		return math.NaN()
	}
	return stored.AsNumber(value)
}

// spansDecades reports whether values are all above 0 and so far apart that they need a log axis.
func spansDecades(values []float64) bool {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	return len(values) > 0 && slices.Min(values) > 0 && slices.Max(values) > 100*slices.Min(values)
}

func curvesPanel(x setting, o outcome, families []family) figure.Panel {
	label, formula, _ := strings.Cut(o.title, ", ")
	panel := figure.Panel{Title: formula, X: x.axis, Y: figure.Axis{Label: label}}
	kept := figure.Spread(families, mostFamilies)
	if len(kept) < len(families) {
		panel.Title += fmt.Sprintf(" (%d of %d curves)", len(kept), len(families))
	}
	var all []float64
	for i, f := range kept {
		c := figure.Curve{Label: f.label, X: x.values, Y: slices.Repeat([]float64{math.NaN()}, len(x.values)), Style: figure.JoinedDots, Colour: figure.Distinct(i)}
		if len(kept) > 3 {
			c.Colour = figure.Ordered(i, len(kept))
		}
		if x.axis.Names != nil {
			c.Style = figure.Dots
		}
		margins := slices.Clone(c.Y)
		for _, row := range f.rows {
			j := x.index(row)
			if c.Y[j], margins[j] = o.in(row, ""), o.in(row, "_error"); math.IsNaN(margins[j]) {
				margins[j] = o.in(row, "_standard_error")
			}
		}
		panel.Curves, all = append(panel.Curves, c.WithErrors(margins)), append(all, c.Y...)
	}
	panel.Y.Log = spansDecades(all) && o.item < 0
	return panel
}

// mapOf returns a panel with a cell for each point.
func mapOf(x, y setting, title string, slice family, value func(record.Object) float64) figure.Panel {
	size := len(x.values) * len(y.values)
	m := &figure.Map{XEdges: x.edges(), YEdges: y.edges(), Values: slices.Repeat([]float64{math.NaN()}, size), Absent: slices.Repeat([]bool{true}, size)}
	for _, row := range slice.rows {
		cell := y.index(row)*len(x.values) + x.index(row)
		m.Values[cell], m.Absent[cell] = value(row), !succeeded(row)
	}
	if slice.label != "" {
		title += ", " + slice.label
	}
	return figure.Panel{Title: title, X: x.axis, Y: y.axis, Map: m}
}

func mapPanel(x, y setting, o outcome, slice family) figure.Panel {
	panel := mapOf(x, y, o.title, slice, func(row record.Object) float64 { return o.in(row, "") })
	panel.Map.Missing, panel.Map.Colours.Log = o.missing, spansDecades(panel.Map.Values)
	return panel
}

func regimePanel(x, y setting, slice family) figure.Panel {
	var regimes []string
	for _, row := range slice.rows {
		regimes = append(regimes, stored.Text(row, "regime"))
	}
	slices.Sort(regimes)
	regimes = slices.DeleteFunc(slices.Compact(regimes), func(name string) bool { return name == "" })
	panel := mapOf(x, y, "regime", slice, func(row record.Object) float64 { return float64(slices.Index(regimes, stored.Text(row, "regime"))) })
	panel.Map.Classes = append([]string{}, regimes...)
	return panel
}

// settingsAt returns the settings of a point.
func (s survey) settingsAt(row record.Object) record.Object {
	values := slices.Clone(s.settings)
	var constants []any
	for _, name := range s.varied {
		// A varied shift may be the flag, but that belongs to an objective, which leaves no closed form.
		if _, isNumber := row.Get(name).(float64); isNumber && settings.CheckConstantName(name) == nil {
			constants = append(constants, name+"="+option.Format(row.Get(name)))
		} else {
			values = values.With(name, row.Get(name))
		}
	}
	return values.With("param", append(constants, stored.List[any](s.settings, "param")...))
}

const criticalLabel = "critical mass"

func (s survey) markCriticalMass(panels []figure.Panel) {
	mass := criticalMass(s.settingsAt(s.rows[0]))
	for i := range panels {
		panels[i].Marks = []figure.Mark{{Label: criticalLabel, At: mass, Colour: figure.Distinct(1)}}
	}
}

// criticalCurve returns the critical mass from its closed form, on a map with the mass for one axis.
func (s survey) criticalCurve(x, y setting, row record.Object) []figure.Curve {
	mass, other := y, x
	if x.name == "mass" {
		mass, other = x, y
	}
	if mass.name != "mass" || other.axis.Names != nil || mass.axis.Names != nil {
		return nil
	}
	edges, at := other.edges(), make([]float64, 120)
	if floats.Span(at, edges[0], edges[len(edges)-1]); other.axis.Log {
		floats.LogSpan(at, edges[0], edges[len(edges)-1])
	}
	c := figure.Curve{Label: criticalLabel, X: at, Style: figure.Thick, Colour: figure.Distinct(4)}
	if other.name == "radial" { // there is none between the dimensions
		c.X, c.Style = other.values, figure.JoinedDots
	}
	c.Y = figure.Column(c.X, func(value float64) float64 {
		return criticalMass(s.settingsAt(slices.Clone(row).With(other.name, value)))
	})
	if !slices.ContainsFunc(c.Y, check.IsFinite) {
		return nil
	}
	if x.name == "mass" {
		c.X, c.Y = c.Y, c.X
	}
	return []figure.Curve{c}
}
