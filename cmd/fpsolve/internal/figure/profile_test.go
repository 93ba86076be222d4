package figure

import (
	"slices"
	"testing"

	"fpsolve/fp"
)

// A hundred particles in each of 300 bins are pooled by fives, and one full bin among them keeps its width.
func TestPoolingKeepsAPeak(t *testing.T) {
	p := Profile{Snapshot: fp.Snapshot{F: slices.Repeat([]float64{100}, 300)}}
	for i := range 301 {
		p.Edges = append(p.Edges, float64(i))
	}
	p.F[152] = 9000
	got := p.Pooled(1)
	peak := slices.Index(got.F, 9000)
	if peak < 0 || got.Edges[peak] != 152 || got.Edges[1] != 5 || slices.Min(got.F) != 100 || got.MassBetween(0, 300) != 38_900 {
		t.Errorf("%v on %v", got.F, got.Edges)
	}
}
