package analysis

import (
	"math"

	"fpsolve/internal/solver/model"
)

// Region is the part of the domain that is solved for: all of it, or the right half of a symmetric problem.
type Region struct {
	Domain  model.Domain
	Reduced bool    // to the right half
	Plane   float64 // the point of symmetry, if it is
}

// Copies is how many times the region stands in the domain.
func (r *Region) Copies() float64 {
	if r.Reduced {
		return 2
	}
	return 1
}

// Open reports whether mass passes its left (0) or its right end (1). The halves of a periodic domain exchange none.
func (r *Region) Open(side int) bool {
	if r.Reduced {
		return side == 1 && r.Domain.Absorbing[1]
	}
	return r.Domain.Periodic || r.Domain.Absorbing[side]
}

func (r *Region) left() float64 {
	if r.Reduced {
		return r.Plane
	}
	return r.Domain.Left
}

// Span returns its ends, as distances from the given centre.
func (r *Region) Span(center float64) (left, right float64) {
	return r.left() - center, r.Domain.Right - center
}

// Mirror is the distance of the point of symmetry from the given centre, and 0 if there is none.
func (r *Region) Mirror(center float64) float64 {
	if r.Reduced {
		return r.Plane - center
	}
	return 0
}

// Images returns a distance from the given centre, and its mirror image if that is another.
func (r *Region) Images(center, y float64) []float64 {
	if mirror := r.Mirror(center); r.Reduced && y != mirror {
		return []float64{y, 2*mirror - y}
	}
	return []float64{y}
}

// SquaredDistance returns what makes (y + offset)² + constant the square of the distance from x, on average over the
// point at y from the given centre and its mirror image.
func (r *Region) SquaredDistance(center, x float64) (offset, constant float64) {
	if !r.Reduced {
		return center - x, 0
	}
	mirror := r.Mirror(center)
	return -mirror, math.Pow(center+mirror-x, 2)
}

// Inside keeps a moving centre strictly inside, so that both its sides have a length.
func (r *Region) Inside(center float64) float64 {
	gap := 1e-9*r.Domain.Scale() + 1e-13*math.Abs(center)
	return min(max(center, r.left()+gap), r.Domain.Right-gap)
}

// AtEnd reports whether a point leaves no room for a mesh between itself and a wall or the point of symmetry.
func (r *Region) AtEnd(x float64) bool {
	d := r.Domain
	return indistinct(d, x, d.Left) || indistinct(d, x, d.Right) || indistinct(d, x, r.left())
}
