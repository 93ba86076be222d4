package arith

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"fpsolve/internal/vec"
)

var walls = Walls{Mirrors: [2]float64{-1, 2}, Limits: [2]float64{-1, 2}}

// cases pairs each kernel with its definition. c is also what dst holds beforehand.
var cases = map[string]struct {
	kernel func(dst, a, b []float64)
	want   func(a, b, c float64) float64
}{
	"add":     {Add, func(a, b, _ float64) float64 { return a + b }},
	"sub":     {Sub, func(a, b, _ float64) float64 { return a - b }},
	"mul":     {Mul, func(a, b, _ float64) float64 { return a * b }},
	"div":     {Div, func(a, b, _ float64) float64 { return a / b }},
	"min":     {Min, func(a, b, _ float64) float64 { return min(a, b) }},
	"max":     {Max, func(a, b, _ float64) float64 { return max(a, b) }},
	"less":    {Less, func(a, b, _ float64) float64 { return Truth(a < b) }},
	"at most": {AtMost, func(a, b, _ float64) float64 { return Truth(a <= b) }},
	"abs":     {func(dst, a, _ []float64) { Abs(dst, a) }, func(a, _, _ float64) float64 { return math.Abs(a) }},
	"affine":  {func(dst, a, _ []float64) { Affine(dst, a, 3, -1) }, func(a, _, _ float64) float64 { return 3*a - 1 }},
	"squares": {func(dst, a, _ []float64) { AddSquares(dst, a, 3) }, func(a, _, c float64) float64 { return c + 3*a*a }},
	"choose": {func(dst, a, b []float64) { Choose(dst, dst, a, b) }, func(a, b, c float64) float64 {
		if math.IsNaN(c) {
			return c
		}
		return map[bool]float64{true: a, false: b}[c != 0]
	}},
	"stretch": {func(dst, a, _ []float64) { Stretch(dst, a, 0.5, walls) }, func(a, _, c float64) float64 {
		x := 0.5 + (c-0.5)*a
		if x < -1 {
			x = -2 - x
		}
		if x > 2 {
			x = 4 - x
		}
		return max(x, -1)
	}},
}

// quarters are numbers whose sums and products are exact, so that every path must give the same result.
var quarters = rapid.Map(rapid.IntRange(-20, 20), func(n int) float64 { return float64(n) / 4 })

func TestElementwiseKernels(t *testing.T) {
	numbers := rapid.OneOf(quarters, quarters, rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1)}))
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 35).Draw(t, "length")
		slice := rapid.SliceOfN(numbers, n+1, n+1)
		a, b, c := slice.Draw(t, "a"), slice.Draw(t, "b"), append(slice.Draw(t, "c")[:n], 99)
		for _, path := range vec.Paths() {
			defer vec.Use(path)()
			for name, test := range cases {
				got := slices.Clone(c)
				test.kernel(got[:n], a, b)
				for i := range n {
					if want := test.want(a[i], b[i], c[i]); got[i] != want && !(math.IsNaN(got[i]) && math.IsNaN(want)) {
						t.Fatalf("%v %s of %v, %v, %v is %v, want %v", path, name, a[i], b[i], c[i], got[i], want)
					}
				}
				if got[n] != 99 {
					t.Fatalf("%v %s wrote past the end", path, name)
				}
			}
		}
	})
}

func TestSums(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := rapid.SliceOfN(quarters, 0, 70).Draw(t, "a")
		var want [3]float64
		for _, x := range a {
			want = [3]float64{want[0] + 2*(x-1), want[1] + 4*(x-1)*(x-1), want[2] + x*x}
		}
		for _, path := range vec.Paths() {
			defer vec.Use(path)()
			sum, squares := Moments(a, 1, 2)
			if got := [3]float64{sum, squares, Dot(a, a)}; got != want {
				t.Fatalf("%v: got %v, want %v", path, got, want)
			}
		}
	})
}

func TestBins(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := rapid.SliceOfN(quarters, 1, 35).Draw(t, "a")
		for _, path := range vec.Paths() {
			defer vec.Use(path)()
			got := make([]int32, len(a))
			if least, greatest := Bins(got, a, -5, 2); least != 2*slices.Min(a)+10 || greatest != 2*slices.Max(a)+10 {
				t.Fatalf("%v: from %v to %v", path, least, greatest)
			}
			for i, x := range a {
				if float64(got[i]) != math.Floor(2*x+10) {
					t.Fatalf("%v: %v is in bin %d", path, x, got[i])
				}
			}
		}
	})
}
