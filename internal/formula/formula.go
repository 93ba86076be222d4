// Package formula compiles users' formulas to operations on whole slices.
//
// The text is parsed by expr, its sums are unrolled into a graph with constants folded and repeats shared, and the
// graph is run block by block. A compiled formula allocates nothing when called, and any number of goroutines may call
// it at once. Its destination may be one of its arguments.
//
// Each constructor takes the name of the argument that held the text, and returns a mistake as a *check.Error of that
// name, with the position.
package formula

import (
	"slices"
	"sync"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
)

// Constant evaluates a formula without variables.
func Constant(name, text string, named ...Named) (float64, error) {
	g, root, err := translate(name, text, scope{named: named})
	if err != nil {
		return 0, err
	}
	value := []float64{0}
	g.schedule(root).run(value, nil)
	return value[0], nil
}

// OfX compiles a formula in x.
func OfX(name, text string, named ...Named) (func(dst, x []float64), error) {
	g, root, err := translate(name, text, scope{variables: []string{"x"}, named: named})
	if err != nil {
		return nil, err
	}
	return g.schedule(root).runOn, nil
}

// OfT compiles a formula in t, and returns the finder of its features too. Both are nil if it does not use t; it then has
// the given constant value.
func OfT(name, text string, named ...Named) (constant float64, varying func(t float64) float64, find feature.Finder, err error) {
	g, root, err := translate(name, text, scope{variables: []string{"t"}, named: named})
	if err != nil {
		return 0, nil, nil, err
	}
	if v, fixed := g.value(root); fixed {
		return v, nil, nil, nil
	}
	inTime := &graph{known: map[node]id{}}
	find = inTime.finder(inTime.substitute(g, root, inTime.input(columnT)), true)
	return 0, g.schedule(root).at, find, nil
}

// OfXZ compiles a formula in x and z.
func OfXZ(name, text string, named ...Named) (func(dst, x, z []float64), error) {
	g, root, err := translate(name, text, scope{variables: []string{"x", "z"}, named: named})
	if err != nil {
		return nil, err
	}
	return g.schedule(root).runOnTwo, nil
}

// OfXYT compiles a formula in x, y and t, where all points share one t.
func OfXYT(name, text string, named ...Named) (func(dst, x, y []float64, t float64), error) {
	g, root, err := translate(name, text, scope{variables: []string{"x", "y", "t"}, named: named})
	if err != nil {
		return nil, err
	}
	return g.schedule(root).runAtTime, nil
}

// OfXYOrT is [OfXYT], but returns a formula that does not use t as fixed. The other function is nil.
func OfXYOrT(name, text string, named ...Named) (fixed func(dst, x, y []float64), varying func(dst, x, y []float64, t float64), err error) {
	g, root, err := translate(name, text, scope{variables: []string{"x", "y", "t"}, named: named})
	if err != nil {
		return nil, nil, err
	}
	p := g.schedule(root)
	for _, in := range p.inputs {
		if in.column == 2 {
			return nil, p.runAtTime, nil
		}
	}
	return p.runOnTwo, nil, nil
}

func (p *program) runOnTwo(dst, x, y []float64) { p.run(dst, [][]float64{x, y}) }

func (p *program) runAtTime(dst, x, y []float64, t float64) {
	times := timeBlocks.Get().(*[maxBlock]float64)
	for i := range min(len(dst), maxBlock) {
		times[i] = t
	}
	for start := 0; start < len(dst); start += maxBlock {
		p.run(dst[start:min(start+maxBlock, len(dst))], [][]float64{x[start:], y[start:], times[:]})
	}
	timeBlocks.Put(times)
}

var timeBlocks = sync.Pool{New: func() any { return new([maxBlock]float64) }}

// Formula is a compiled formula in several coordinates.
type Formula struct {
	dim     int
	graph   *graph
	root    id
	program *program
}

// OfCoordinates compiles a formula in x1, …, x<dim>, with sums and products over them.
func OfCoordinates(name, text string, dim int, named ...Named) (*Formula, error) {
	if err := check.Between("dim", dim, 1, check.MaxCoordinates); err != nil {
		return nil, err
	}
	g, root, err := translate(name, text, scope{dim: dim, named: named})
	if err != nil {
		return nil, err
	}
	g.known = nil
	return &Formula{dim, g, root, g.schedule(root)}, nil
}

// Eval sets dst[i] to the value at the point whose coordinate j is columns[j][i].
func (f *Formula) Eval(dst []float64, columns [][]float64) { f.program.run(dst, columns) }

// Terms returns one function a coordinate, whose values add up to the formula's, or nil unless the formula is written
// as a sum of multiples of terms in one coordinate each. A constant is shared equally.
func (f *Formula) Terms() []func(dst, x []float64) {
	g := &graph{nodes: slices.Clone(f.graph.nodes), known: map[node]id{}}
	sums, ok := g.separate(f.root, f.dim)
	if !ok {
		return nil
	}
	terms := make([]func(dst, x []float64), f.dim)
	for j, sum := range sums {
		p := g.schedule(sum)
		for k := range p.inputs {
			p.inputs[k].column = 0
		}
		terms[j] = p.runOn
	}
	return terms
}
