package slab

import (
	"slices"
	"testing"
)

func TestCutGivesSeparateZeros(t *testing.T) {
	var s Slab
	var a, b []float64
	for _, n := range []int{5, 3, 1000} {
		s.Cut(n, &a, &b)
		if len(a) != n || slices.Max(a) != 0 || slices.Max(b) != 0 {
			t.Fatalf("got %v and %v", a, b)
		}
		a[n-1] = 1
		if a = append(a, 1); b[0] != 0 {
			t.Fatal("one slice has grown into the next")
		}
		b[0] = 1
	}
}
