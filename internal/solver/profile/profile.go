package profile

import (
	"math"
	"slices"

	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/slab"
)

// Profile is a density.
type Profile struct {
	*Cells
	mesh.Map
	Mass []float64

	blending []float64 // the share of the polynomial in each cell
	point    []float64 // the part of each core cell's mass that sits at its singular point
}

// Set makes p the density with the given masses, which it keeps. faceBlending says how smooth the eight cells about each
// face are, from 0 to 1; it is not needed without segments.
func (p *Profile) Set(cells *Cells, placed mesh.Map, masses, faceBlending []float64) {
	p.Cells, p.Map, p.Mass = cells, placed, masses
	p.blending = slab.Fit(p.blending, len(masses))
	clear(p.blending)
	for k := 1; k < len(cells.Segments); k++ {
		from, to := cells.Segments[k-1], cells.Segments[k]
		if to-from < width {
			continue
		}
		for i := from + width/2; i < to-width/2; i++ {
			if p.blending[i] = faceBlending[i]; faceBlending[i+1] < faceBlending[i] {
				p.blending[i] = faceBlending[i+1]
			}
		}
		p.blendAtEnd(from, from)
		p.blendAtEnd(to-width, to-width/2)
	}
	p.point = append(p.point[:0], make([]float64, len(cells.Core))...)
	for k, i := range cells.Core {
		p.point[k] = max(masses[i]-p.regularShare(i)*masses[cells.Outward(i)], 0)
	}
}

// blendAtEnd sets the blending of four cells at the end of a segment. Their polynomial is off by about its highest
// difference. In a steep tail that is far more than they hold, and from noise it would make greater noise.
func (p *Profile) blendAtEnd(first, from int) {
	var g [width]float64
	for k := range g {
		g[k] = p.Mean(first + k)
	}
	highest := dot(g[:], &[width]float64{1, -8, 28, -56, 70, -56, 28, -8, 1})
	noise := 10 * highest / (math.Abs(g[width-1]-g[width/2]) + math.Abs(g[width/2]-g[0]) + 1e-300)
	for i := from; i < from+width/2; i++ {
		steep := highest / (g[i-first] + 1e-300)
		p.blending[i] = p.blending[first+width/2] / (1 + steep*steep + noise*noise)
	}
}

// regularShare times the mass of its neighbour is the most that core cell i holds as a density: twice the neighbour's g.
func (c *Cells) regularShare(i int) float64 { return 2 * c.Capacity[i] / c.Capacity[c.Outward(i)] }

// Clone returns a copy that shares only the cells.
func (p *Profile) Clone() *Profile {
	c := *p
	c.Mass, c.blending, c.point = slices.Clone(p.Mass), slices.Clone(p.blending), slices.Clone(p.point)
	return &c
}

// PointMass is the mass at a singular point that the density of its core leaves over.
func (p *Profile) PointMass(f *Singularity) (mass float64) {
	for _, i := range f.Core {
		mass += p.point[slices.Index(p.Core, i)]
	}
	return mass
}

// Mean is the mean of g in cell i, on the mesh at rest.
func (p *Profile) Mean(i int) float64 { return p.Mass[i] / p.Capacity[i] }

// shareUpTo is the share of the capacity of cell i that lies left of a position.
func (c *Cells) shareUpTo(i int, at float64) float64 {
	if at >= c.Edges[i+1] {
		return 1
	}
	return min(c.Shape.Between(c.Edges[i], max(at, c.Edges[i]))/c.Capacity[i], 1)
}

// Regular is the mass of cell i without the point mass.
func (p *Profile) Regular(i int) float64 {
	if k := slices.Index(p.Core, i); k >= 0 {
		return p.Mass[i] - p.point[k]
	}
	return p.Mass[i]
}

// Within is the mass between a singular point and the distance y from the centre, with the point mass of that side. The singular point must
// be an edge.
func (p *Profile) Within(f *Singularity, y float64) float64 {
	at := p.Position(y)
	i := p.find(at)
	if at > f.At {
		i = max(i, f.Mid)
	}
	c := p.cut(i, at)
	left := c.of(p.Mass, p.Regular(i))
	if i < f.Mid {
		return p.Mass[i] - left + sum(p.Mass[i+1:f.Mid])
	}
	return sum(p.Mass[f.Mid:i]) + (p.Mass[i] - p.Regular(i)) + left
}

func sum(v []float64) (total float64) {
	for _, x := range v {
		total += x
	}
	return total
}

// Density is f at the distance y from the centre.
func (p *Profile) Density(y float64) float64 {
	at := p.Position(y)
	i := p.find(at)
	c := p.curve(i)
	return c.density(at)
}

// WidthAt is that of the cell at the distance y from the centre.
func (p *Profile) WidthAt(y float64) float64 { return p.Widths[p.find(p.Position(y))] }

// curve is the density in one cell.
type curve struct {
	*Profile
	cell           int
	mass, capacity polynomial
}

func (p *Profile) curve(i int) curve {
	c := curve{Profile: p, cell: i}
	if p.blending[i] > 0 {
		first := p.stencil(i)
		c.mass, c.capacity = fit(p.Mass[first:], i-first), fit(p.Capacity[first:], i-first)
	}
	return c
}

func (c *curve) density(at float64) float64 {
	i := c.cell
	g := c.between(at)
	if blending := c.blending[i]; blending > 0 {
		s := c.capacity.invert(c.shareUpTo(i, at), c.Capacity[i])
		if high := c.mass.at(s) / c.capacity.at(s); high > 0 { // a tail that it cannot follow keeps the straight line
			g += blending * (high - g)
		}
	}
	return g * c.Shape.At(at) / c.StretchAt(at)
}

// between interpolates g along a straight line between the middles of two cells that no break parts.
func (c *curve) between(at float64) float64 {
	i, other, edge := c.cell, c.cell+1, c.cell+1
	if at < c.Middle(i) {
		other, edge = i-1, i
	}
	if slices.Contains(c.Breaks, edge) {
		return c.Mean(i) + (c.atBreak(edge, i-other)-c.Mean(i))*math.Abs(at-c.Middle(i))/(c.Widths[i]/2)
	}
	return c.Mean(i) + (c.Mean(other)-c.Mean(i))*(at-c.Middle(i))/(c.Middle(other)-c.Middle(i))
}

// atBreak is g at a break that the cell touches, from the parabola with its mean and those of the next two in the direction
// step. The mean alone is off by a part of their differences, and two runs can share that error. It stands in for the parabola
// in a single run, under a shape, and where that has too few cells or falls below 0.
func (c *curve) atBreak(edge, step int) float64 {
	i := c.cell
	if c.Segments == nil || slices.Contains(c.Breaks, edge+step) || slices.Contains(c.Breaks, edge+2*step) || c.Capacity[i] != c.Widths[i] {
		return c.Mean(i)
	}
	h0, h1, h2 := c.Widths[i], c.Widths[i+step], c.Widths[i+2*step]
	g0, g1, g2 := c.Mean(i), c.Mean(i+step), c.Mean(i+2*step)
	near, far := (g1-g0)/(h0+h1), (g2-g1)/(h1+h2) // divided differences of the cumulative mass
	if g := g0 - h0*near + h0*(h0+h1)*(far-near)/(h0+h1+h2); g > 0 {
		return g
	}
	return g0
}

// Extremes returns the cells with the least and the greatest of the values at their middles.
func Extremes(atMiddles []float64) (low, high int) {
	least, greatest := atMiddles[0], atMiddles[0]
	for i, f := range atMiddles {
		if f < least {
			low, least = i, f
		} else if f > greatest {
			high, greatest = i, f
		}
	}
	return low, high
}

// Peak is the f in cell i at which sign·f is greatest, by parabolas through closer and closer points. In a cell without a
// polynomial it is that at the middle, or at a break that the cell touches.
func (p *Profile) Peak(i int, sign float64) float64 {
	c, left, right := p.curve(i), p.Edges[i], p.Edges[i+1]
	at, step := p.Middle(i), (right-left)/2
	if p.blending[i] <= 0.5 {
		for _, edge := range [2]int{i, i + 1} {
			if slices.Contains(p.Breaks, edge) && sign*c.density(p.Edges[edge]) > sign*c.density(at) {
				at = p.Edges[edge]
			}
		}
		return c.density(at)
	}
	for range 2 {
		a, b, d := sign*c.density(at-step), sign*c.density(at), sign*c.density(at+step)
		move := math.Copysign(right-left, d-a)
		if bend := a - 2*b + d; bend < 0 {
			move = step * (a - d) / (2 * bend)
		}
		if at += move; at <= left || at >= right {
			at = min(max(at, left), right)
			break
		}
		step = min(step/30, at-left, right-at)
	}
	return c.density(at)
}

// IsPoint reports whether a mass is that which a core cell holds at its singular point.
func (p *Profile) IsPoint(mass float64) bool { return slices.Contains(p.point, mass) }
