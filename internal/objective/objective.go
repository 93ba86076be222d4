// Package objective holds the built-in test functions for optimisation.
package objective

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"fpsolve/internal/check"
)

// Objective is a built-in function in a given dimension. Its least value is 0.
// Its functions allocate nothing, and any number of goroutines may call them at once.
type Objective struct {
	Minimizer []float64
	Domain    [2]float64 // the usual range of every coordinate; a shift does not move it

	definition
	shift float64
}

type definition struct {
	name      string
	evaluate  func(b *block, dst []float64)
	separable bool
	formula   string // in one dimension, in y = x − shift
}

var definitions = []definition{
	{"sphere", sphere, true, "y^2"},
	{"ackley", ackley, false, "-20*expm1(-0.2*abs(y)) - e*expm1(-2*sin(pi*y)^2)"},
	{"rastrigin", rastrigin, true, "y^2 + 20*sin(pi*y)^2"},
	{"rosenbrock", rosenbrock, false, ""},
	{"griewank", griewank, false, "y^2/4000 + (1 - cos(y))"},
	{"salomon", salomon, false, "0.1*abs(y) + 2*sin(pi*y)^2"},
	{"schwefel222", schwefel222, false, "2*abs(y)"},
}

// Names lists the built-in functions.
func Names() []string {
	names := make([]string, len(definitions))
	for k, d := range definitions {
		names[k] = d.name
	}
	return names
}

// Has reports whether name is a built-in function. Case is ignored, and "schwefel", "schwefel-2.22" and the like all
// name schwefel222.
func Has(name string) bool { return find(name) >= 0 }

func find(name string) int {
	name = strings.ToLower(strings.TrimSpace(name))
	if number, ok := strings.CutPrefix(name, "schwefel"); ok {
		name = "schwefel" + cmp.Or(strings.NewReplacer(".", "", "-", "", "_", "", " ", "").Replace(number), "222")
	}
	return slices.Index(Names(), name)
}

// New returns the named function of dim coordinates, with its minimiser moved by shift in each.
func New(name string, dim int, shift float64) (*Objective, error) {
	k := find(name)
	err := cmp.Or(
		check.That(k >= 0, "objective", name, "must be one of "+strings.Join(Names(), ", ")),
		check.Between("dim", dim, 1, check.MaxCoordinates/2),
		check.Finite("shift", shift),
	)
	if err != nil {
		return nil, err
	}
	o := &Objective{Domain: [2]float64{-3, 3}, definition: definitions[k], shift: shift}
	least := shift
	if o.name == "rosenbrock" {
		if dim < 2 {
			return nil, &check.Error{Name: "objective", Value: name, Want: "needs at least 2 dimensions"}
		}
		o.Domain[0], least = -1.5, 1+shift
	}
	o.Minimizer = slices.Repeat([]float64{least}, dim)
	return o, nil
}

// Formula writes the function of one coordinate as a formula in x.
func (o *Objective) Formula() string {
	return strings.ReplaceAll(o.formula, "y", fmt.Sprintf("(x + (%v))", -o.shift))
}

var blocks = sync.Pool{New: func() any { return new(block) }}

// Eval sets dst[i] to the value at the point whose coordinate j is columns[j][i]. dst may be one of the columns.
func (o *Objective) Eval(dst []float64, columns [][]float64) {
	b := blocks.Get().(*block)
	b.columns, b.shift = append(b.columns[:0], columns...), o.shift
	for b.start = 0; b.start < len(dst); b.start += blockSize {
		b.size = min(blockSize, len(dst)-b.start)
		values := b.zeros(valueRegister)
		o.evaluate(b, values)
		copy(dst[b.start:], values)
	}
	clear(b.columns)
	blocks.Put(b)
}

// Terms returns one function a coordinate, whose values add up to the objective's, or nil if there are none.
// In one dimension the only term is the objective itself.
func (o *Objective) Terms() []func(dst, x []float64) {
	if !o.separable && len(o.Minimizer) > 1 {
		return nil
	}
	term := func(dst, x []float64) { o.Eval(dst, [][]float64{x}) }
	return slices.Repeat([]func(dst, x []float64){term}, len(o.Minimizer))
}
