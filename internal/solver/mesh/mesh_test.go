package mesh

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachLayout calls check on random layouts over [−3, 2], with sizes over many orders of magnitude.
func eachLayout(t *testing.T, check func(l Layout, m Mesh) bool) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 2))
	var builder Builder
	for range 300 {
		l := Layout{Breaks: []float64{-3, 2}, Growth: 0.05 + 0.2*r.Float64()}
		for range r.IntN(4) {
			l.Breaks = append(l.Breaks, 5*r.Float64()-3)
		}
		slices.Sort(l.Breaks)
		for range r.IntN(6) {
			l.Sizes = append(l.Sizes, Size{5*r.Float64() - 3, math.Pow(10, -7*r.Float64())})
		}
		if m := builder.Build(l); !check(l, m) {
			t.Fatalf("for %+v", l)
		}
	}
}

func width(m Mesh, i int) float64 { return m.Edges[i+1] - m.Edges[i] }

func tiles(t *testing.T, l Layout, m Mesh) bool {
	var breaks []float64
	for _, j := range m.Breaks {
		breaks = append(breaks, m.Edges[j])
	}
	if !slices.Equal(breaks, l.Breaks) || m.Breaks[0] != 0 || m.Breaks[len(m.Breaks)-1] != m.Cells() {
		t.Errorf("the breaks are the edges %v of %d cells, at %v", m.Breaks, m.Cells(), breaks)
	}
	for i := range m.Cells() {
		if !(width(m, i) > 0) {
			t.Errorf("cell %d has the width %v", i, width(m, i))
		}
	}
	return !t.Failed()
}

func TestEdgesIncreaseThroughTheBreaks(t *testing.T) {
	eachLayout(t, func(l Layout, m Mesh) bool {
		for k := 1; k < len(m.Breaks); k++ {
			if cells := m.Breaks[k] - m.Breaks[k-1]; cells < LeastCells {
				t.Errorf("%d cells between two breaks", cells)
			}
		}
		return tiles(t, l, m)
	})
}

func TestGivenNumberOfCells(t *testing.T) {
	eachLayout(t, func(l Layout, _ Mesh) bool {
		for _, l.Cells = range []int{4, 37, 500} {
			if m := new(Builder).Build(l); !tiles(t, l, m) || m.Cells() != l.Cells {
				t.Errorf("got %d cells, want %d", m.Cells(), l.Cells)
			}
		}
		return !t.Failed()
	})
}

// A width that rises at the slope Growth gives neighbours the ratio e^Growth.
func TestGrowthIsLimitedBetweenBreaks(t *testing.T) {
	eachLayout(t, func(l Layout, m Mesh) bool {
		for j := 1; j < m.Cells(); j++ {
			if growth := math.Abs(math.Log(width(m, j) / width(m, j-1))); !slices.Contains(m.Breaks, j) && growth > 1.001*l.Growth {
				t.Errorf("a growth of %v at edge %d", growth, j)
			}
		}
		return !t.Failed()
	})
}

// Smoothing over 0.5/Growth cells widens the finest cell by about e^0.5.
func TestSizesAreMetButForSmoothing(t *testing.T) {
	eachLayout(t, func(l Layout, m Mesh) bool {
		for _, w := range l.Sizes {
			if j, _ := slices.BinarySearch(m.Edges, w.At); width(m, j-1) > 2*w.Width {
				t.Errorf("%+v got a width of %v", w, width(m, j-1))
			}
		}
		return !t.Failed()
	})
}

func TestCountForetellsTheCells(t *testing.T) {
	eachLayout(t, func(l Layout, m Mesh) bool {
		if count := new(Builder).Count(l); !(math.Abs(count-float64(m.Cells())) < float64(len(l.Breaks))) {
			t.Errorf("%v for %d cells", count, m.Cells())
		}
		return !t.Failed()
	})
}

func TestTinyCellsAtZeroKeepTheirDigits(t *testing.T) {
	l := Layout{Breaks: []float64{-3, 0, 2}, Sizes: []Size{{0, 1e-100}}, Growth: 0.2}
	m := new(Builder).Build(l)
	tiles(t, l, m)
	for _, i := range []int{m.Breaks[1] - 1, m.Breaks[1]} {
		if w := width(m, i); !(0.5e-100 < w && w < 2e-100) {
			t.Errorf("cell %d has the width %v", i, w)
		}
	}
}

func TestUniformHitsItsEndsAndZero(t *testing.T) {
	m := Uniform(-0.1, 0.2, 9)
	tiles(t, Layout{Breaks: []float64{-0.1, 0.2}}, m)
	for i := range 9 {
		if m.Edges[3] != 0 || math.Abs(width(m, i)-0.3/9) > 1e-16 {
			t.Fatalf("got %v", m.Edges)
		}
	}
}
