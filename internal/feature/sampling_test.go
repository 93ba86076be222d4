package feature

import (
	"math"
	"slices"
	"testing"
)

func TestDeclaredPointsHaveKnotsOnAllScales(t *testing.T) {
	s := Declared([]float64{7, 0.5, math.NaN(), -1}, Window{-1, 1})
	if !slices.Equal(s.Breaks, []float64{-1, 0.5}) {
		t.Fatalf("the breaks are %v", s.Breaks)
	}
	knots := s.Knots(8)
	for d := 0.1; d > 1e-11; d /= 3 {
		if !slices.ContainsFunc(knots, func(x float64) bool { return d/2 <= x-0.5 && x-0.5 <= d }) {
			t.Errorf("no knot lies about %v beyond the point", d)
		}
	}
}

func TestNarrowKeepsCloseBreaksAndShortScales(t *testing.T) {
	got := Set{Breaks: []float64{0, 1, 1.5}, Scales: []Scale{{2, 3, 0.1}, {3, 4, 1}}}.Narrow(0.2)
	if !slices.Equal(got.Breaks, []float64{1, 1.5}) || !slices.Equal(got.Scales, []Scale{{1, 1.5, 0.125}, {2, 3, 0.1}}) {
		t.Errorf("got %v", got)
	}
}
