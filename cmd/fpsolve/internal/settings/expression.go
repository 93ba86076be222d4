package settings

import (
	"strings"

	"fpsolve/grid"
	"fpsolve/internal/formula"
)

var shapeForms = map[string]string{"uniform": "uniform(a,b)", "normal": "normal(mean,sd)", "delta": "delta(x)"}

// expression is initial data given as text: a sum of shapes, each of mass 1 before its weight, and of a formula.
// Without parts it is uniform between the walls.
type expression struct{ parts []grid.Part }

// parseExpression reads text for the given number of dimensions, which is 0 on a line.
func parseExpression(text string, radial int, named ...formula.Named) (*expression, error) {
	e := &expression{}
	if strings.EqualFold(strings.TrimSpace(text), "uniform") {
		return e, nil
	}
	shapes, rest, err := formula.Mixture("initial", text, shapeForms, named...)
	if err != nil {
		return nil, err
	}
	for _, shape := range shapes {
		e.parts = append(e.parts, partOf(shape, radial))
	}
	if rest != nil {
		e.parts = append(e.parts, grid.Part{Weight: 1, Density: grid.Func(func(x float64) float64 {
			point := []float64{x}
			rest.Eval(point, point)
			return point[0]
		}).WithLog(rest.Log).Guided(rest.Features)})
	}
	return e, nil
}

func partOf(shape formula.Shape, radial int) grid.Part {
	a, part := shape.Arguments, grid.Part{Weight: shape.Weight}
	var reach float64 // of its mass
	switch shape.Name {
	case "uniform":
		part.Density, reach = grid.Uniform(a[0], a[1]), a[1]
		if radial == 0 && a[0] < a[1] { // other ends are for grid to refuse
			part.Weight /= a[1] - a[0]
		}
	case "normal":
		part.Density, reach = grid.Normal(a[0], a[1]), max(a[0], 0)+30*a[1]
	default:
		part.Density = grid.Delta(a[0])
	}
	if radial != 0 && reach > 0 {
		if whole, err := part.Density.Radial(radial).On(0, reach); err == nil {
			part.Weight /= whole.OwnMass()
		}
	}
	return part
}

// density returns the shape of the expression, at any scale.
func (e *expression) density() grid.Density {
	switch {
	case len(e.parts) == 0:
		return grid.Density{}
	case len(e.parts) == 1 && e.parts[0].Weight > 0:
		return e.parts[0].Density
	}
	return grid.Mixture(e.parts...)
}

// massOn returns the mass between the walls.
func (e *expression) massOn(walls [2]float64, radial int) (float64, error) {
	if len(e.parts) == 0 {
		return 1, nil
	}
	measure, err := grid.Mixture(e.parts...).Radial(radial).On(walls[0], walls[1])
	if err != nil {
		return 0, err
	}
	return measure.OwnMass(), nil
}
