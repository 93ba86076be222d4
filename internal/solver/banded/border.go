package banded

import (
	"math"

	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
)

// Border extends a solved system by a few terms that reach beyond its band, in the manner of Woodbury. Each adds its
// response times an amplitude to x, and that amplitude is a given number plus its row times x. The zero value has none.
type Border struct {
	Amplitudes []float64

	n             int
	vectors       []float64 // each term's row and response
	matrix, scale []float64
	pivots        []int
}

// Reset makes room for so many terms on n unknowns, all zero.
func (b *Border) Reset(terms, n int) {
	b.n, b.vectors, b.Amplitudes = n, slab.Fit(b.vectors, 2*terms*n), slab.Fit(b.Amplitudes, terms)
	clear(b.vectors)
}

// Term returns the vectors of term k, for the caller to fill before Factor.
func (b *Border) Term(k int) (row, response []float64) {
	return b.vectors[2*k*b.n:][:b.n], b.vectors[(2*k+1)*b.n:][:b.n]
}

// Factor eliminates the amplitudes' equations, whose sizes may differ by many orders.
func (b *Border) Factor() {
	m := len(b.Amplitudes)
	b.matrix, b.scale, b.pivots = slab.Fit(b.matrix, m*m), slab.Fit(b.scale, m), slab.Fit(b.pivots, m)
	for k := range m {
		row, _ := b.Term(k)
		equation := b.matrix[k*m:][:m]
		for l := range equation {
			_, response := b.Term(l)
			equation[l] = -floats.Dot(row, response)
		}
		equation[k]++
		b.scale[k] = 1 / floats.Norm(equation, math.Inf(1))
		floats.Scale(b.scale[k], equation)
	}
	gonum.Implementation{}.Dgetf2(m, m, b.matrix, max(m, 1), b.pivots) // a singular one gives a solution that is not finite
}

// Solve turns the solution x without the terms into that with them, and the given numbers in Amplitudes into the amplitudes.
func (b *Border) Solve(x []float64) {
	m := len(b.Amplitudes)
	if m == 0 {
		return
	}
	for k := range m {
		row, _ := b.Term(k)
		b.Amplitudes[k] = b.scale[k] * (b.Amplitudes[k] + floats.Dot(row, x))
	}
	gonum.Implementation{}.Dgetrs(blas.NoTrans, m, 1, b.matrix, m, b.pivots, b.Amplitudes, 1)
	for k, amplitude := range b.Amplitudes {
		_, response := b.Term(k)
		floats.AddScaled(x, amplitude, response)
	}
}
