package model

import (
	"cmp"
	"math"

	"fpsolve/grid"
)

// Domain is the interval between two walls, and what they do. A wall that neither absorbs nor is periodic reflects.
type Domain struct {
	Left, Right float64
	Absorbing   [2]bool // of the left and the right wall
	Periodic    bool
	Radial      int // the dimension of a radial problem, or 0 on a line
	// Unit is an ordinary length for the problem, where the walls are much farther apart than that; 0 is their distance.
	Unit float64
}

// samePoint is the share of the local scale within which two points differ only by rounding.
const samePoint = 2e-12

// Same reports whether two points are the same one.
func (d Domain) Same(a, b float64) bool { return math.Abs(a-b) <= samePoint*d.ScaleAt(a) }

// Scale is the length that small distances are judged against, so that no result depends on how far away an idle wall is.
func (d Domain) Scale() float64 { return d.ScaleAt(0) }

// ScaleAt is that about x, which keeps fewer digits the farther out it is.
func (d Domain) ScaleAt(x float64) float64 {
	return min(cmp.Or(d.Unit, math.Inf(1))+math.Abs(x), d.Length())
}

// Length is the distance between the walls.
func (d Domain) Length() float64 { return d.Right - d.Left }

// Middle is halfway between them.
func (d Domain) Middle() float64 { return (d.Left + d.Right) / 2 }

// Walls returns the left and the right one.
func (d Domain) Walls() [2]float64 { return [2]float64{d.Left, d.Right} }

// Clamp returns the point of the domain that is nearest to x.
func (d Domain) Clamp(x float64) float64 { return min(max(x, d.Left), d.Right) }

// Absorbs reports whether either wall does.
func (d Domain) Absorbs() bool { return d.Absorbing[0] || d.Absorbing[1] }

// IsOrigin reports whether x is the origin of a radial problem.
func (d Domain) IsOrigin(x float64) bool { return d.Radial > 0 && x == 0 }

// HasOrigin reports whether the domain is a ball.
func (d Domain) HasOrigin() bool { return d.IsOrigin(d.Left) }

// Volume is the length on a line, and otherwise that in all dimensions.
func (d Domain) Volume() float64 {
	if d.Radial == 0 {
		return d.Length()
	}
	return (d.Right*grid.Sphere(d.Radial, d.Right) - d.Left*grid.Sphere(d.Radial, d.Left)) / float64(d.Radial)
}
