package kernel

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"fpsolve/internal/vec"
	"fpsolve/particle/internal/bins"
)

func onEveryPath(run func(path vec.Path)) {
	for _, path := range vec.Paths() {
		restore := vec.Use(path)
		run(path)
		restore()
	}
}

func floatsIn(t *rapid.T, low, high float64, n int) []float64 {
	return rapid.SliceOfN(rapid.Float64Range(low, high), n, n).Draw(t, "values")
}

func TestStepAgreesOnEveryPath(t *testing.T) {
	const count = 9
	domain := [2]float64{-1, 2}
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 70).Draw(t, "n")
		x, noise, moves := floatsIn(t, -1, 2, n), floatsIn(t, -6, 6, n), make([]Move, count)
		m := Motion{Center: 0.3, Base: 0.5, Slope: 2, Mirrors: NewMirrors(domain), Bins: bins.Equal(domain, count).Map}
		if rapid.Bool().Draw(t, "graded") {
			m.Bins = bins.Graded(-0.5, 1.5, 0.3, 0.05, count).Map
		}
		for i := range moves {
			v := floatsIn(t, 0, 1, 3)
			if m.Bins.Graded() {
				moves[i] = Move{Stretch: v[0], Sigma: v[1], Shift: v[2]}
			} else {
				moves[i] = Move{Stretch: v[0], Sigma: v[1]}
			}
		}
		lookup, want := make([]int32, n), make([]float64, n)
		for i := range x {
			bin, y := i*7%count, x[i]-0.3
			lookup[i] = int32(bin * SlotBytes)
			want[i] = 0.3 + moves[bin].Stretch*y + moves[bin].Shift + moves[bin].Sigma*(0.5+2*math.Abs(y))*noise[i]
			for want[i] < -1 || want[i] > 2 {
				want[i] = 2*min(max(want[i], -1), 2) - want[i]
			}
		}
		onEveryPath(func(path vec.Path) {
			b := Block{slices.Clone(x), make([]int32, n), lookup, noise, moves, make([]uint32, Copies*count)}
			low, high := b.Advance(&m)
			if !floats.EqualApprox(b.X, want, 1e-13) || low != slices.Min(b.X) || high != slices.Max(b.X) || low < -1 || high > 2 {
				t.Fatalf("%v: moved to %v within [%v, %v], want %v", path, b.X, low, high, want)
			}
			for i, v := range b.X {
				bin := int(b.Slots[i] / SlotBytes)
				if bin < m.Bins.Bin(v-1e-13) || bin > m.Bins.Bin(v+1e-13) {
					t.Fatalf("%v: %v is in bin %d, want %d", path, v, bin, m.Bins.Bin(v))
				}
				b.Counts[Copies*bin+i%Copies]--
			}
			if slices.Max(b.Counts) != 0 {
				t.Fatalf("%v: miscounted by %v", path, b.Counts)
			}
		})
	})
}

func TestWeightsAndMomentsAgreeOnEveryPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 40).Draw(t, "n")
		x, values := floatsIn(t, -3, 3, n), floatsIn(t, 1e6, 1e6+5, n)
		for i := range values {
			values[i] += rapid.SampledFrom([]float64{0, 0, 0, math.NaN(), math.Inf(1), 0, 0, 0, 0, 0, 0, math.Inf(-1)}).Draw(t, "fault")
		}
		gamma, split := rapid.SampledFrom([]float64{0, 2, 50, 1e15}).Draw(t, "gamma"), rapid.IntRange(0, n).Draw(t, "split")
		w := weighPortable(x, values, gamma, 0.5)
		first, second, fourth := momentsPortable(x, 0.5)
		want := []float64{w.Least, w.Sum, w.Moment, w.Squares, first, second, fourth}
		onEveryPath(func(path vec.Path) {
			w := Weigh(x[:split], values[:split], gamma, 0.5)
			w.Merge(Weigh(x[split:], values[split:], gamma, 0.5), gamma)
			first, second, fourth := Moments(x, 0.5)
			if got := []float64{w.Least, w.Sum, w.Moment, w.Squares, first, second, fourth}; !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("%v: got %v, want %v", path, got, want)
			}
		})
	})
}
