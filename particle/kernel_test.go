package particle

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"fpsolve/internal/vec"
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
	const bins = 9
	domain := [2]float64{-1, 2}
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 70).Draw(t, "n")
		x, noise, moves := floatsIn(t, -1, 2, n), floatsIn(t, -6, 6, n), make([]move, bins)
		m := motion{center: 0.3, base: 0.5, slope: 2, walls: newWalls(domain), binning: equalBins(domain, bins)}
		if rapid.Bool().Draw(t, "graded") {
			m.binning = gradedBins(-0.5, 1.5, 0.3, 0.05, bins)
		}
		for i := range moves {
			if v := floatsIn(t, 0, 1, 3); m.graded() {
				moves[i] = move{keep: v[0], kick: v[1], shift: v[2]}
			} else {
				moves[i] = move{keep: v[0], kick: v[1]}
			}
		}
		lookup, want := make([]int32, n), make([]float64, n)
		for i := range x {
			bin, y := i*7%bins, x[i]-0.3
			lookup[i] = int32(bin * slotBytes)
			want[i] = 0.3 + moves[bin].keep*y + moves[bin].shift + moves[bin].kick*(0.5+2*math.Abs(y))*noise[i]
			for want[i] < -1 || want[i] > 2 {
				want[i] = 2*min(max(want[i], -1), 2) - want[i]
			}
		}
		onEveryPath(func(path vec.Path) {
			b := block{slices.Clone(x), make([]int32, n), lookup, noise, moves, make([]uint32, copies*bins)}
			low, high := b.advance(&m)
			if !floats.EqualApprox(b.x, want, 1e-13) || low != slices.Min(b.x) || high != slices.Max(b.x) || low < -1 || high > 2 {
				t.Fatalf("%v: moved to %v within [%v, %v], want %v", path, b.x, low, high, want)
			}
			for i, v := range b.x {
				bin := int(b.slots[i] / slotBytes)
				if bin < m.bin(v-1e-13) || bin > m.bin(v+1e-13) {
					t.Fatalf("%v: %v is in bin %d, want %d", path, v, bin, m.bin(v))
				}
				b.counts[copies*bin+i%copies]--
			}
			if slices.Max(b.counts) != 0 {
				t.Fatalf("%v: miscounted by %v", path, b.counts)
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
		want := []float64{w.least, w.sum, w.moment, w.squares, first, second, fourth}
		onEveryPath(func(path vec.Path) {
			w := weigh(x[:split], values[:split], gamma, 0.5)
			w.merge(weigh(x[split:], values[split:], gamma, 0.5), gamma)
			first, second, fourth := moments(x, 0.5)
			if got := []float64{w.least, w.sum, w.moment, w.squares, first, second, fourth}; !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("%v: got %v, want %v", path, got, want)
			}
		})
	})
}

func TestEdgesBoundTheirBins(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bins := rapid.IntRange(2, 300).Draw(t, "bins")
		anchor, finest := rapid.Float64Range(-3, 3).Draw(t, "anchor"), rapid.Float64Range(0, 0.1).Draw(t, "finest")
		b, edges := gradedBins(-1, 2, anchor, finest, bins), make([]float64, bins+1)
		b.edges(edges)
		for i := range bins {
			for _, share := range []float64{0.001, 0.999} {
				if got := b.bin(anchor + edges[i] + share*(edges[i+1]-edges[i])); got != i {
					t.Fatalf("a point of bin %d went to %d", i, got)
				}
			}
		}
	})
}

func TestUnbiasedCountHasThePoissonMean(t *testing.T) {
	const mu = 25.0
	for _, alpha := range []float64{0.25, 1, 2.25, 3, 6} {
		mean, chance := 0.0, math.Exp(-mu)
		for n := 0.0; n < 150; n++ {
			mean += chance * math.Pow(unbiasedCount(n, alpha), alpha)
			chance *= mu / (n + 1)
		}
		if want := math.Pow(mu, alpha); !scalar.EqualWithinRel(mean, want, 1e-4) {
			t.Errorf("α = %v: mean %v, want %v", alpha, mean, want)
		}
	}
}

func TestGaussianMollifier(t *testing.T) {
	for _, n := range []int{1, 2, 3, 21} {
		src, dst := make([]float64, n), make([]float64, n)
		src[n/2] = 1
		mollify(dst, src, Gaussian.taps())
		variance := 0.0
		for i, share := range dst {
			variance += share * float64((i-n/2)*(i-n/2))
		}
		// Binning adds 1/12 to the variance.
		if math.Abs(floats.Sum(dst)-1) > 1e-14 || n == 21 && math.Abs(variance-13./12) > 1e-3 {
			t.Errorf("%d bins: %v has the variance %v", n, dst, variance)
		}
	}
}
