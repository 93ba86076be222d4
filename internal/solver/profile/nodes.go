package profile

import (
	"math"
	"sync"

	"fpsolve/internal/arith"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/vec"
)

// rule is a quadrature on one cell, with the weights of nine cells in a polynomial's value and integral at its nodes.
type rule struct {
	at, weights  []float64
	value, below [][width][width]float64 // by node, and by the cell's place among the nine
}

func newRule(at, weights []float64) *rule {
	r := &rule{at: at, weights: weights, value: make([][width][width]float64, len(at)), below: make([][width][width]float64, len(at))}
	for n, s := range at {
		for o := range width {
			for k := range width {
				r.value[n][o][k], r.below[n][o][k] = basis()[o][k].at(s), basis()[o][k].upTo(s)
			}
		}
	}
	return r
}

var (
	midpoint = sync.OnceValue(func() *rule { return newRule([]float64{0}, []float64{1}) })
	gauss    = sync.OnceValue(func() *rule {
		return newRule([]float64{0, -math.Sqrt(0.15), math.Sqrt(0.15)}, []float64{4.0 / 9, 5.0 / 18, 5.0 / 18})
	})
)

// Nodes is a density at the nodes of a quadrature. Each slice has all cells for the first node, then all for the second.
// The zero value is ready for Sample.
type Nodes struct {
	Y    []float64 // distances from the centre
	Mass []float64

	cells        *Cells
	placed       mesh.Map
	rule         *rule
	at, capacity []float64 // on the mesh at rest; capacity is per unit of the index, over the cell's own
	perMass      []float64 // the density over Mass, on the mesh at rest
	storage      slab.Slab
}

// Sample takes three Gauss nodes in each cell, the first in its middle; without segments only that one. It reports
// whether Y has changed.
func (n *Nodes) Sample(p *Profile) (moved bool) {
	if p.Segments == nil {
		return n.sample(p, midpoint())
	}
	return n.sample(p, gauss())
}

// SampleMiddles takes only the middle of each cell.
func (n *Nodes) SampleMiddles(p *Profile) (moved bool) { return n.sample(p, midpoint()) }

func (n *Nodes) sample(p *Profile, r *rule) (moved bool) {
	if n.cells != p.Cells || n.rule != r {
		n.prepare(p.Cells, r)
	}
	moved = n.place(p.Map)
	cells := len(p.Mass)
	for k, weight := range r.weights {
		mass, capacity, blending := n.Mass[k*cells:][:cells], n.capacity[k*cells:][:cells], p.blending[:cells]
		p.atNode(mass, p.Mass, &r.value[k], 1)
		fadeByPath[vec.Active()](mass, p.Mass, capacity, blending, weight)
	}
	return moved
}

// place sets Y, and reports whether it has changed.
func (n *Nodes) place(f mesh.Map) (moved bool) {
	if n.placed == f {
		return false
	}
	n.placed = f
	for j, mid, cells := 0, n.cells.Mid, len(n.cells.Widths); j < len(n.at); j += cells { // a cell about the origin counts for the side of its middle
		arith.Affine(n.Y[j:j+mid], n.at[j:], f.Stretch[0], -f.Shift)
		arith.Affine(n.Y[j+mid:j+cells], n.at[j+mid:], f.Stretch[1], -f.Shift)
	}
	return true
}

// fade turns the polynomials' values at a node into its masses, by the blending factors, and takes a constant g for the
// rest.
func fade(dst, masses, capacity, blending []float64, weight float64) {
	for i := range dst {
		low := masses[i] * capacity[i]
		dst[i] = weight * (low + blending[i]*(dst[i]-low))
	}
}

// atNode applies one node's weights to the values in all cells. A cell without a polynomial gets its own times alone.
func (c *Cells) atNode(dst, v []float64, weights *[width][width]float64, alone float64) {
	from := 0
	for k := 0; from < len(v); k++ {
		to := len(v)
		if c.Segments != nil {
			to = c.Segments[k+1]
		}
		if c.Segments == nil || to-from < width {
			for i := from; i < to; i++ {
				dst[i] = alone * v[i]
			}
		} else {
			correlateByPath[vec.Active()](dst[from+width/2:to-width/2], v[from:to], &weights[width/2])
			for o := range width / 2 {
				dst[from+o], dst[to-1-o] = dot(v[from:], &weights[o]), dot(v[to-width:], &weights[width-1-o])
			}
		}
		from = to
	}
}

func (n *Nodes) prepare(c *Cells, r *rule) {
	cells := len(c.Widths)
	n.cells, n.rule, n.placed = c, r, mesh.Map{}
	n.storage.Cut(cells*len(r.at), &n.Y, &n.Mass, &n.at, &n.capacity, &n.perMass)
	for k, s := range r.at {
		at, capacity := n.at[k*cells:][:cells], n.capacity[k*cells:][:cells]
		c.atNode(at, c.Widths, &r.below[k], s+0.5)
		c.atNode(capacity, c.Capacity, &r.value[k], 1)
		for i := range at {
			at[i], capacity[i] = at[i]+c.Edges[i], capacity[i]/c.Capacity[i]
		}
	}
}

// Density sets f to the density at the nodes. A point mass counts as spread over its cell.
func (n *Nodes) Density(f []float64) {
	c, cells := n.cells, len(n.cells.Widths)
	if n.perMass[0] == 0 {
		for j, at := range n.at {
			if at == 0 { // a cell about a pole
				at = c.Widths[j%cells] / 4
			}
			n.perMass[j] = c.Shape.At(at) / (n.rule.weights[j/cells] * n.capacity[j] * c.Capacity[j%cells])
		}
	}
	left, right := 1/n.placed.Stretch[0], 1/n.placed.Stretch[1]
	for j, mass := range n.Mass {
		if f[j] = mass * n.perMass[j] * right; n.at[j] < 0 {
			f[j] = mass * n.perMass[j] * left
		}
	}
}

// LeavePointOut takes the point mass of p from the nodes of its core.
func (n *Nodes) LeavePointOut(p *Profile) {
	for k, i := range p.Core {
		for j := i; p.point[k] > 0 && j < len(n.Mass); j += len(p.Mass) {
			n.Mass[j] *= p.Regular(i) / p.Mass[i]
		}
	}
}

// Middles returns the positions at which [Nodes.SampleMiddles] takes the cells.
func Middles(c *Cells) []float64 {
	var n Nodes
	n.prepare(c, midpoint())
	return n.at
}
