package profile

import (
	"slices"

	"fpsolve/internal/solver/slab"
)

// cut is the mass of one cell that lies left of a position, as a linear function of the masses.
type cut struct {
	cell, first int
	own         float64 // the weight of the cell's own mass at a constant g
	weights     [width]float64
}

func (p *Profile) cut(i int, at float64) cut {
	c := cut{cell: i, first: -1, own: p.shareUpTo(i, at)}
	if blending := p.blending[i]; blending > 0 && 0 < c.own && c.own < 1 {
		c.first = p.stencil(i)
		capacity := fit(p.Capacity[c.first:], i-c.first)
		c.weights = sharesUpTo(i-c.first, capacity.invert(c.own, p.Capacity[i]))
		for k := range c.weights {
			c.weights[k] *= blending
		}
		c.own *= 1 - blending
	}
	return c
}

func (c *cut) of(masses []float64, own float64) float64 {
	if c.first < 0 {
		return c.own * own
	}
	return c.own*own + dot(masses[c.first:], &c.weights)
}

// Transfer takes masses to other cells. It is linear, keeps their sum, and keeps the sign of those that it was made for.
// The zero value is ready for Plan.
type Transfer struct {
	// Merge puts a point mass into the narrower of the two cells at its singular point. Otherwise it stays on its side.
	Merge bool

	from    *Profile
	cuts    []cut // at the inner edges
	points  []int // the cell that takes the point mass of each core cell
	regular []float64
}

// Plan prepares the transfer from p to the cells between the given edges, which are distances from a point that lies
// offset beyond the centre. It sets dst to p's masses there.
func (t *Transfer) Plan(dst []float64, p *Profile, edges []float64, offset float64) {
	inner := edges[1 : len(edges)-1]
	t.from, t.cuts = p, slab.Fit(t.cuts, len(inner))
	i := 0
	for j, y := range inner {
		at := p.Position(y + offset)
		for i+1 < len(p.Mass) && p.Edges[i+1] <= at {
			i++
		}
		t.cuts[j] = p.cut(i, at)
	}
	t.points = t.points[:0]
	for k, i := range p.Core {
		at := p.Owner(k)
		place, onEdge := slices.BinarySearch(inner, p.Y(at.At)-offset)
		right := i >= at.Mid
		if onEdge && t.Merge {
			right = edges[place+2]-edges[place+1] < edges[place+1]-edges[place]
		}
		if onEdge && right {
			place++
		}
		t.points = append(t.points, place)
	}
	// A polynomial that dips below 0 gives way to a constant.
	for again := true; again; {
		t.Apply(dst, p.Mass)
		again = false
		for j, mass := range dst {
			for k := max(j-1, 0); mass < 0 && k <= min(j, len(inner)-1); k++ {
				if c := &t.cuts[k]; c.first >= 0 {
					*c, again = cut{cell: c.cell, first: -1, own: p.shareUpTo(c.cell, p.Position(inner[k]+offset))}, true
				}
			}
		}
	}
}

// Apply sets dst to the transferred src.
func (t *Transfer) Apply(dst, src []float64) {
	p := t.from
	t.regular = append(t.regular[:0], src...)
	for k, i := range p.Core {
		if p.point[k] > 0 {
			t.regular[i] = p.regularShare(i) * src[p.Outward(i)]
		}
	}
	cell, taken := 0, 0.0
	for j := range t.cuts {
		c, mass := &t.cuts[j], 0.0
		for ; cell < c.cell; cell++ {
			mass, taken = mass+(t.regular[cell]-taken), 0
		}
		left := c.of(src, t.regular[cell])
		dst[j], taken = mass+(left-taken), left
	}
	dst[len(t.cuts)] = (t.regular[cell] - taken) + sum(t.regular[cell+1:])
	for k, i := range p.Core {
		dst[t.points[k]] += src[i] - t.regular[i]
	}
}
