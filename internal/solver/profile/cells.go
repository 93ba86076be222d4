// Package profile makes a density of the masses in the cells of a mesh: its values, its integrals, and its masses on
// another mesh.
//
// Within a cell, mass and capacity are polynomials in the cells' index, fitted to nine cells that lie between the same
// breaks; their ratio is g. That has order 9. Where the masses are rough, it fades to a constant g in each cell.
package profile

import (
	"slices"
	"sort"

	"fpsolve/internal/solver/mesh"
)

// Shape is f/g, and its integral in the measure of the problem.
type Shape interface {
	At(y float64) float64
	Between(a, b float64) float64
}

// Cells is a mesh, in distances from an origin, with what a density needs of it. It does not change.
type Cells struct {
	mesh.Mesh
	Shape         Shape
	Widths        []float64
	Capacity      []float64 // the integral of the shape
	Segments      []int     // the edges that no stencil crosses; nil if g is constant in every cell
	Mid           int       // the first cell whose middle is right of the origin
	Singularities []Singularity
	Core          []int // the cells at the singular points

	owner []int // by core cell
}

// Singularity is a point that may hold a point mass.
type Singularity struct {
	At   float64
	Mid  int   // the first cell whose middle is right of it
	Core []int // the cells that touch it
}

// NewCells adds the capacities to a mesh. The singular points must increase.
func NewCells(m mesh.Mesh, shape Shape, segments []int, singular []float64) *Cells {
	n := m.Cells()
	both := make([]float64, 2*n)
	c := &Cells{Mesh: m, Shape: shape, Segments: segments, Widths: both[:n], Capacity: both[n:]}
	for i := range n {
		a, b := m.Edges[i], m.Edges[i+1]
		c.Widths[i], c.Capacity[i] = b-a, shape.Between(a, b)
		if a+b < 0 {
			c.Mid = i + 1
		}
	}
	for k, at := range singular {
		f := c.SingularityAt(at)
		f.Core = slices.DeleteFunc(f.Core, func(i int) bool { return slices.Contains(c.Core, i) })
		c.Singularities, c.Core = append(c.Singularities, f), append(c.Core, f.Core...)
		c.owner = append(c.owner, slices.Repeat([]int{k}, len(f.Core))...)
	}
	return c
}

// SingularityAt places a point among the cells.
func (c *Cells) SingularityAt(at float64) Singularity {
	i := c.find(at)
	f := Singularity{At: at, Mid: i, Core: []int{i}}
	if c.Middle(i) < at {
		f.Mid++
	}
	if c.Edges[i+1] == at && i+1 < len(c.Widths) {
		f.Core = append(f.Core, i+1)
	}
	return f
}

// Owner is the singular point of the core cell with the number k.
func (c *Cells) Owner(k int) *Singularity { return &c.Singularities[c.owner[k]] }

// Middle is that of cell i.
func (c *Cells) Middle(i int) float64 { return (c.Edges[i] + c.Edges[i+1]) / 2 }

// find returns the cell that holds a position, or the nearest.
func (c *Cells) find(at float64) int {
	return min(max(sort.SearchFloat64s(c.Edges, at)-1, 0), len(c.Widths)-1)
}

// stencil returns the first of the cells that the polynomials of cell i are fitted to, or −1 if it has none.
func (c *Cells) stencil(i int) int {
	for k := 1; k < len(c.Segments); k++ {
		if from, to := c.Segments[k-1], c.Segments[k]; i < to {
			if to-from < width {
				break
			}
			return min(max(i-width/2, from), to-width)
		}
	}
	return -1
}

// Outward is the neighbour of a core cell that is farther from its singular point.
func (c *Cells) Outward(i int) int {
	if i < c.Owner(slices.Index(c.Core, i)).Mid {
		return max(i-1, 0)
	}
	return min(i+1, len(c.Widths)-1)
}
