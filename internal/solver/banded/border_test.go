package banded

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestBorderSolvesItsOwnEquations(t *testing.T) {
	const n = 7
	r := rand.New(rand.NewPCG(1, 2))
	var b Border
	for terms := range 4 {
		b.Reset(terms, n)
		for k := range terms {
			row, response := b.Term(k)
			for i := range n {
				row[i], response[i] = r.NormFloat64()*float64(1+1000*k), r.NormFloat64()
			}
			b.Amplitudes[k] = r.NormFloat64()
		}
		given, plain := slices.Clone(b.Amplitudes), []float64{1, 2, 3, 4, 5, 6, 7}
		x := slices.Clone(plain)
		b.Factor()
		b.Solve(x)
		for k := range terms {
			row, response := b.Term(k)
			given[k] += floats.Dot(row, x)
			floats.AddScaled(plain, b.Amplitudes[k], response)
		}
		if !floats.EqualApprox(given, b.Amplitudes, 1e-9) || !floats.EqualApprox(plain, x, 1e-12) {
			t.Errorf("with %d terms the amplitudes are %v, want %v; x is %v, want %v", terms, b.Amplitudes, given, x, plain)
		}
	}
}
