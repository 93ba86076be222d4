package bins

import (
	"testing"

	"pgregory.net/rapid"
)

func TestEdgesBoundTheirBins(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 300).Draw(t, "bins")
		anchor, finest := rapid.Float64Range(-3, 3).Draw(t, "anchor"), rapid.Float64Range(0, 0.1).Draw(t, "finest")
		for _, l := range []Layout{Equal([2]float64{-1, 2}, n), Graded(-1, 2, anchor, finest, n), GradedAbout(-1, 2, []float64{-0.5, 0.2, 1.9}, finest, n)} {
			edges, assigned := make([]float64, n+1), make([]int32, 1)
			l.edges(edges)
			for i := range n {
				for _, share := range []float64{0.001, 0.999} {
					x := l.Map.Anchor + edges[i] + share*(edges[i+1]-edges[i])
					assigned[0] = int32(i)
					if l.Composite.Used() {
						l.Composite.Assign(assigned, []float64{x}, []float64{0})
					}
					if got := l.Bin(x); got != i || int(assigned[0]) != i {
						t.Fatalf("a point of bin %d went to %d and %d", i, got, assigned[0])
					}
				}
			}
		}
	})
}

func TestSlopeLeavesOutAJump(t *testing.T) {
	h, l := NewHistogram(4, [2]float64{0, 2}), Equal([2]float64{0, 2}, 4)
	h.SetLayout(&l)
	for i := range 4 {
		if got := h.Slope([]float64{0, 1, 2, 13, 14}, i); got != 2 {
			t.Errorf("bin %d: got %v, want 2", i, got)
		}
	}
}
