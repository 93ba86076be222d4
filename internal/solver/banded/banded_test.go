package banded

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// system is a diffusion of the given strength, with a little of every other entry in the band.
type system struct {
	band             [][]float64
	source, transfer []float64
}

func draw(r *rand.Rand, n, half int, strength float64) system {
	s := system{make([][]float64, 2*half), make([]float64, n), make([]float64, n+1)}
	for i := range s.source {
		s.source[i] = 0.1 + r.Float64()
	}
	for k := range s.band {
		s.band[k] = make([]float64, n+1)
	}
	for j := 1; j < n; j++ {
		s.transfer[j] = r.NormFloat64()
		for k := max(half-j, 0); k < min(2*half, n+half-j); k++ {
			s.band[k][j] = 0.02 * strength * r.NormFloat64()
		}
		s.band[half-1][j], s.band[half][j] = -strength*(1+r.Float64()), strength*(1+r.Float64())
	}
	return s
}

func (s system) solveDense(t *testing.T, bandScale, transferScale float64) []float64 {
	n, half := len(s.source), len(s.band)/2
	a, b := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for i := range n {
		a.Set(i, i, 1)
		b.SetVec(i, s.source[i]+transferScale*(s.transfer[i+1]-s.transfer[i]))
	}
	for j := 1; j < n; j++ {
		for k, band := range s.band {
			if i := j + k - half; band[j] != 0 {
				a.Set(j-1, i, a.At(j-1, i)-bandScale*band[j])
				a.Set(j, i, a.At(j, i)+bandScale*band[j])
			}
		}
	}
	var x mat.VecDense
	if err := x.SolveVec(a, b); err != nil {
		t.Fatal(err)
	}
	return x.RawVector().Data
}

func TestMatchesADenseSolve(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var f Factors // one for all, as a solver keeps it from mesh to mesh
	for _, n := range []int{40, 1, 2, 3, 4, 5, 8, 9, 100} {
		for _, half := range []int{Half, 1} {
			s := draw(r, n, half, 10)
			f.Factor(s.band, 0.7)
			for _, scale := range []float64{0.7, -2} {
				got := slices.Clone(s.source)
				f.Solve(got, s.transfer, scale)
				if want := s.solveDense(t, 0.7, scale); !floats.EqualApprox(got, want, 1e-12) {
					t.Errorf("%d unknowns, half %d: got %v, want %v", n, half, got, want)
				}
			}
		}
	}
}

func TestHugeTransfersKeepTheSum(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, half := range []int{1, Half} {
		s := draw(r, 50, half, 1e20)
		var f Factors
		f.Factor(s.band, 1)
		x := slices.Clone(s.source)
		f.Solve(x, s.transfer, 1e20)
		if miss := floats.Sum(x) - floats.Sum(s.source); !(math.Abs(miss) < 1e-14*floats.Norm(x, 1)) || floats.Norm(x, 1) > 1e4 {
			t.Errorf("half %d: the sum is off by %v in %v", half, miss, x)
		}
	}
}

// The sum alone could be right by its final correction. With rates of 1e20, each entry is that of zero transfer.
func TestHugeRatesKeepTheDigitsOfSmallEntries(t *testing.T) {
	const n, ratio = 12, 0.1
	for _, half := range []int{1, Half} {
		band, x := make([][]float64, 2*half), make([]float64, n)
		for k := range band {
			band[k] = make([]float64, n+1)
		}
		for j := 1; j < n; j++ {
			band[half-1][j], band[half][j] = -ratio, 1
		}
		var f Factors
		f.Factor(band, 1e20)
		x[0] = 1
		f.Solve(x, make([]float64, n+1), 1)
		for i, got := range x {
			if want := math.Pow(ratio, float64(i)) * (1 - ratio) / (1 - math.Pow(ratio, n)); !(math.Abs(got/want-1) < 1e-13) {
				t.Errorf("half %d: x[%d] is %v, want %v", half, i, got, want)
			}
		}
	}
}
