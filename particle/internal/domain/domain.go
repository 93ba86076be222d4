// Package domain describes the space in which the particles move, and how the coefficients behave at its walls.
package domain

import (
	"math"

	"fpsolve/fp"
	"fpsolve/grid"
)

// Domain is an interval, a ring or a range of radii.
type Domain struct {
	Walls    [2]Wall // the left and the right one
	Periodic bool
	Radial   int // the dimension, or 0 on a line
}

// Wall is one end of the domain.
type Wall struct {
	At, Inward float64 // the position, and the sign of the way into the domain
	Length     float64 // of the domain
	Absorbs    bool

	Power   float64 // H² vanishes like depth^Power; 0 if it does not
	nearest float64 // the least depth at which H can be told from its rounding
	Faint   bool    // H² falls steeply toward the wall, but not to 0 as a power

	// Pole is the a of a drift that goes like a/s into the domain at the distance s from the wall, or 0.
	// No step is short enough for such a drift, since it has the scaling of the noise. So it is taken out of the velocity,
	// and the noise makes s a Bessel process of the dimension 1 + 2a/(σ²H²).
	Pole float64
}

// New probes the problem's coefficients at the walls.
func New(p *fp.Problem) *Domain {
	d := &Domain{Periodic: p.Walls[0] == fp.Periodic, Radial: p.Radial}
	for side, at := range p.Domain {
		d.Walls[side] = Wall{At: at, Inward: float64(1 - 2*side), Length: p.Domain[1] - p.Domain[0], Absorbs: p.Walls[side] == fp.Absorb}
		if origin := p.Radial > 0 && at == 0; !origin && !d.Periodic {
			d.Walls[side].findDegeneracy(p)
			d.Walls[side].findPole(p)
		}
	}
	return d
}

// Depth is the distance from the wall over the domain's length.
func (w *Wall) Depth(x float64) float64 { return (x - w.At) * w.Inward / w.Length }

// Position is the inverse of Depth.
func (w *Wall) Position(depth float64) float64 { return w.At + w.Inward*w.Length*depth }

// Length is the distance between the walls.
func (d *Domain) Length() float64 { return d.Walls[0].Length }

// Reflects reports whether the left wall, 0, or the right one, 1, does.
func (d *Domain) Reflects(side int) bool { return !d.Periodic && !d.Walls[side].Absorbs }

// Dimensions is 1 on a line.
func (d *Domain) Dimensions() float64 { return float64(max(1, d.Radial)) }

// Within returns the point of the domain that stands for x, at least inset from the walls.
func (d *Domain) Within(x, inset float64) float64 {
	left, right := d.Walls[0].At, d.Walls[1].At
	if x >= left+inset && x <= right-inset {
		return x
	}
	if d.Periodic && (x < left || x > right) {
		x -= (right - left) * math.Floor((x-left)/(right-left))
	}
	return min(max(x, left+inset), right-inset)
}

// Volume is that of the cell between anchor + from and anchor + to: its width, or in a radial problem its shell's volume.
func (d *Domain) Volume(anchor, from, to float64) float64 {
	if d.Radial == 0 {
		return to - from
	}
	outer, dimensions := anchor+to, float64(d.Radial)
	filled := -math.Expm1(dimensions * math.Log1p(-min(1, (to-from)/outer)))
	return max(grid.Sphere(d.Radial, outer)*outer/dimensions*filled, math.SmallestNonzeroFloat64)
}
