package gallery

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// titleOf words the name of a setting for an axis.
func titleOf(name string) string {
	if title, ok := map[string]string{
		"alpha": "α", "beta": "β", "gamma": "γ", "eta": "η", "lambda": "λ", "sigma": "σ", "sigma2": "σ²", "mass": "mass ρ",
		"center": "centre c", "time": "final time", "radial": "dimension d",
	}[name]; ok {
		return title
	}
	return name
}

func describe(value any) string {
	if x := stored.AsNumber(value); !math.IsNaN(x) {
		return figure.Number(x, 6)
	}
	return strings.Join(stored.Typed(value), ",")
}

// setting is a varied flag as an axis. Values that are not numbers become categories.
type setting struct {
	name       string
	axis       figure.Axis
	values     []float64 // distinct and increasing
	categories map[string]float64
}

func newSetting(name string, rows []record.Object) setting {
	s := setting{name: name, axis: figure.Axis{Label: titleOf(name)}, categories: map[string]float64{}}
	for _, row := range rows {
		if value := row.Get(name); math.IsNaN(s.of(row)) {
			s.categories[describe(value)] = float64(len(s.axis.Names))
			s.axis.Names = append(s.axis.Names, describe(value))
		}
		s.values = append(s.values, s.of(row))
	}
	slices.Sort(s.values)
	s.values = slices.Compact(s.values)
	first, middle, last := s.values[0], s.values[(len(s.values)-1)/2], s.values[len(s.values)-1]
	s.axis.Log = first > 0 && last >= 30*first && middle < last/5 && len(s.values) > 2
	s.axis.Whole = !slices.ContainsFunc(s.values, func(v float64) bool { return v != math.Trunc(v) })
	return s
}

func (s setting) of(row record.Object) float64 {
	value := row.Get(s.name)
	if x := stored.AsNumber(value); !math.IsNaN(x) {
		return x
	}
	if x, ok := s.categories[describe(value)]; ok {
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
		at, back = figure.Column(at, math.Log), math.Exp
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
	return figure.Column(append(edges, at[last]+(at[last]-at[last-1])/2), back)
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
