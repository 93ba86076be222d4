package grid

import (
	"math"

	"fpsolve/internal/check"
)

// Grading places the edges of cells on an interval in equal steps of ξ(x) = ∫ density dx. Meshes of n and 2n cells
// are nested, and vary smoothly.
type Grading struct {
	knots []knot
}

type knot struct{ xi, x, slope float64 }

// NewGrading follows density from one end of an interval to the other, in either direction. Distances keep their
// relative accuracy near the first end. The density must be positive and may at most double over 1/(2·density).
func NewGrading(from, to float64, density func(x float64) float64) (*Grading, error) {
	if err := check.Interval("domain", min(from, to), max(from, to)); err != nil {
		return nil, err
	}
	const stride, mostKnots = 0.25, 1 << 20
	sign := math.Copysign(1, to-from)
	knots := []knot{{0, from, sign / density(from)}}
	for last := knots[0]; last.x != to; knots = append(knots, last) {
		x := last.x + stride*last.slope
		if (to-x)/last.slope < stride/4 {
			x = to
		}
		slope := sign / density(x)
		gain := (x - last.x) * (1/last.slope + 4*sign*density((x+last.x)/2) + 1/slope) / 6
		if !(gain > 0 && check.IsFinite(gain) && slope*sign > 0) || len(knots) > mostKnots {
			return nil, &check.Error{Name: "mesh", Want: "needs a positive density of cells that a float64 can follow"}
		}
		last = knot{last.xi + gain, x, slope}
	}
	return &Grading{knots}, nil
}

// Length is ξ at the far end: the number of cells that has the wanted density.
func (g *Grading) Length() float64 { return g.knots[len(g.knots)-1].xi }

// AppendEdges appends the far edge of each of the given number of cells, in order from the first end.
func (g *Grading) AppendEdges(edges []float64, cells int) []float64 {
	k := 0
	for i := 1; i < cells; i++ {
		xi := float64(i) / float64(cells) * g.Length()
		for g.knots[k+1].xi < xi {
			k++
		}
		a, b := g.knots[k], g.knots[k+1]
		span := b.xi - a.xi
		s := (xi - a.xi) / span
		edges = append(edges, a.x+s*((b.x-a.x)*s*(3-2*s)+span*(1-s)*(a.slope*(1-s)-b.slope*s)))
	}
	if cells > 0 {
		edges = append(edges, g.knots[len(g.knots)-1].x)
	}
	return edges
}
