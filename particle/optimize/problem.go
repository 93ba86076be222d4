package optimize

import (
	"cmp"
	"fmt"
	"math"

	"fpsolve/internal/check"
	"fpsolve/internal/objective"
)

// Objective sets dst[i] to the value at the point whose coordinate j is columns[j][i], and leaves the columns alone.
// NaN counts as +Inf. Parallel runs call it from several goroutines at once.
// An error ends all runs; the values that were set before it still count.
type Objective func(dst []float64, columns [][]float64) error

// ObjectiveOf makes an Objective of a function of one point, which must not keep x. Nil gives nil.
func ObjectiveOf(f func(x []float64) float64) Objective {
	if f == nil {
		return nil
	}
	return func(dst []float64, columns [][]float64) error {
		x := make([]float64, len(columns))
		for i := range dst {
			gather(x, columns, i)
			dst[i] = f(x)
		}
		return nil
	}
}

// gather copies point i out of the columns.
func gather(x []float64, columns [][]float64, i int) {
	for j, column := range columns {
		x[j] = column[i]
	}
}

// Problem is a function to minimise in a box.
type Problem struct {
	Dim       int // 0 is the number of pairs in Bounds, if there are several
	Objective Objective

	// Bounds are lower and upper: one pair for each coordinate, or one for all; nil is [−3, 3]. A bound may be infinite,
	// and equal bounds pin their coordinate.
	Bounds [][2]float64

	Minimizer []float64 // used only to report a success rate; may be nil
}

// Builtin returns a test function on its usual box, with its minimiser moved by shift in every coordinate.
// The names are those of [BuiltinNames].
func Builtin(name string, dim int, shift float64) (Problem, error) {
	o, err := objective.New(name, dim, shift)
	if err != nil {
		return Problem{}, err
	}
	evaluate := func(dst []float64, columns [][]float64) error {
		o.Eval(dst, columns)
		return nil
	}
	return Problem{Dim: dim, Objective: evaluate, Bounds: [][2]float64{o.Domain}, Minimizer: o.Minimizer}, nil
}

// BuiltinNames lists the test functions: sphere, ackley, rastrigin, rosenbrock, griewank, salomon and schwefel222.
func BuiltinNames() []string { return objective.Names() }

const (
	standardSide = 6     // of the box [−3, 3]
	maxBound     = 1e100 // leaves room to square a coordinate
)

func (p Problem) withDim() Problem {
	if p.Dim == 0 && len(p.Bounds) > 1 {
		p.Dim = len(p.Bounds)
	}
	return p
}

// side returns the bounds of coordinate j.
func (p Problem) side(j int) [2]float64 {
	if len(p.Bounds) == 0 {
		return [2]float64{-standardSide / 2, standardSide / 2}
	}
	return p.Bounds[min(j, len(p.Bounds)-1)]
}

// outside returns the first coordinate of x that is not in the box, or −1.
func (p Problem) outside(x []float64) int {
	for j, v := range x {
		if side := p.side(j); !(side[0] <= v && v <= side[1]) {
			return j
		}
	}
	return -1
}

func (p Problem) validate() error {
	err := cmp.Or(
		check.Between("dim", p.Dim, 1, check.MaxCoordinates/2),
		check.That(p.Objective != nil, "objective", nil, "is missing"),
		check.That(len(p.Bounds) <= 1 || len(p.Bounds) == p.Dim, "domain", nil,
			fmt.Sprintf("has %d intervals; it must have 1, or one for each of the %d coordinates", len(p.Bounds), p.Dim)),
	)
	for _, side := range p.Bounds {
		err = cmp.Or(err, validateSide(side))
	}
	if err == nil && p.Minimizer != nil {
		err = p.validatePoint("minimizer", "", p.Minimizer)
	}
	return err
}

func validateSide(side [2]float64) error {
	width, typed := side[1]-side[0], fmt.Sprintf("%v,%v", side[0], side[1])
	return cmp.Or(
		check.That(side[0] <= side[1], "domain", typed, "must be two numbers, the lower first"),
		check.That(side[0] <= maxBound && side[1] >= -maxBound, "domain", typed, "must reach to within ±1e100"),
		check.That(width == 0 || width >= 1/maxBound, "domain", typed, "must be at least 1e-100 wide, or have equal ends"),
	)
}

func (p Problem) validatePoint(name, which string, x []float64) error {
	if len(x) != p.Dim {
		return &check.Error{Name: name, Want: fmt.Sprintf("%shas %d coordinates; it must have %d", which, len(x), p.Dim)}
	}
	for _, v := range x {
		if !(math.Abs(v) <= maxBound) {
			return &check.Error{Name: name, Want: fmt.Sprintf("%shas the coordinate %v; it must lie within ±1e100", which, v)}
		}
	}
	return nil
}
