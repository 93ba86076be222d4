// Package sweep lays out a grid of parameter values, shares it among shards and workers, and keeps a journal of
// finished points so that a killed sweep can resume.
package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/internal/check"
)

// Axis is one varied flag.
type Axis struct {
	Spec   option.Spec
	Values []any
	Log    bool // the values are equally spaced in their logarithm
}

// Grid is every combination of the axes' values. Points count from 0, and the last axis changes fastest.
type Grid []Axis

// ParseGrid reads axes written as NAME=a,b,c or NAME=a:b:n or NAME=a:b:n:log, where NAME is one of specs.
func ParseGrid(axes []string, specs []option.Spec) (Grid, error) {
	var g Grid
	for _, text := range axes {
		axis, err := parseAxis(text, specs, check.MaxRows/g.Size())
		if err == nil && g.Varies(axis.Spec.Name) {
			err = fmt.Errorf("must not name %s a second time", axis.Spec.Name)
		}
		if err != nil {
			return nil, &check.Error{Name: "vary", Value: option.Quote(text), Want: err.Error()}
		}
		g = append(g, axis)
	}
	return g, nil
}

// errTooLarge and the other errors of an axis are phrases that follow "it".
var errTooLarge = errors.New("must keep the sweep within 1e6 points")

func parseAxis(text string, specs []option.Spec, room int) (Axis, error) {
	name, list, ok := strings.Cut(text, "=")
	if !ok {
		return Axis{}, errors.New("must be NAME=a:b:n or NAME=a,b,c")
	}
	name = strings.TrimSpace(name)
	spec, ok := option.Find(specs, name)
	if !ok {
		return Axis{}, fmt.Errorf("must name a setting of the swept command, or a constant in its formulas; the nearest is %s", option.NearestFlag(name, specs))
	}
	if option.IsRange(list) && (spec.Kind == option.Number || spec.Kind == option.Integer) {
		return parseRange(spec, list, room)
	}
	items := option.SplitList(list)
	if len(items) > room {
		return Axis{}, errTooLarge
	}
	return parseItems(Axis{Spec: spec}, items)
}

func parseRange(spec option.Spec, text string, room int) (Axis, error) {
	r, err := option.ParseRange(text)
	if err != nil {
		return Axis{}, err
	}
	if r.Count > room {
		return Axis{}, errTooLarge
	}
	items := make([]string, r.Count)
	for i := range items {
		x := r.At(i)
		if spec.Kind == option.Integer && 0 < i && i < r.Count-1 {
			x = math.Round(x)
		}
		items[i] = option.Format(x)
	}
	return parseItems(Axis{Spec: spec, Log: r.Log}, items)
}

func parseItems(axis Axis, items []string) (Axis, error) {
	for _, item := range items {
		value, err := axis.Spec.Parse(strings.TrimSpace(item))
		if err != nil {
			return axis, fmt.Errorf("must give valid values (%v)", err)
		}
		if list, ok := value.([]float64); ok && len(list) != 2 {
			return axis, errors.New("must give pairs in brackets, such as [-1,1],[-3,3]")
		}
		axis.Values = append(axis.Values, value)
	}
	return axis, nil
}

// Size is the number of points.
func (g Grid) Size() int {
	size := 1
	for _, axis := range g {
		size *= len(axis.Values)
	}
	return size
}

// Varies reports whether a flag is one of the axes.
func (g Grid) Varies(name string) bool {
	return slices.ContainsFunc(g, func(a Axis) bool { return a.Spec.Name == name })
}

// Names returns the varied flags.
func (g Grid) Names() []string {
	names := make([]string, len(g))
	for i, axis := range g {
		names[i] = axis.Spec.Name
	}
	return names
}

// At returns each axis's value at a point.
func (g Grid) At(point int) []any {
	values := make([]any, len(g))
	for i, axis := range slices.Backward(g) {
		values[i] = axis.Values[point%len(axis.Values)]
		point /= len(axis.Values)
	}
	return values
}
