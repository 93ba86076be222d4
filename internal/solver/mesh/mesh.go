// Package mesh builds cells whose sizes vary smoothly, from target sizes at some points and from breakpoints, and moves them.
package mesh

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/slab"
)

// Mesh is cells between increasing edges. Between two breaks the edges are a smooth function of their index, so that
// differences of high order across cells have their full accuracy.
type Mesh struct {
	Edges  []float64
	Breaks []int // the edges that are breakpoints, the two ends included
}

// Cells is the number of cells.
func (m Mesh) Cells() int { return len(m.Edges) - 1 }

// Size is a target cell size: it asks for cells no wider than Width at a point.
type Size struct{ At, Width float64 }

// Layout is what a mesh is made from.
type Layout struct {
	Breaks []float64 // increasing, from one end to the other
	Sizes  []Size    // in any order
	Growth float64   // the most by which a cell's width may exceed its neighbour's, as a share
	Cells  int       // if not 0, the sizes only give the proportions of so many cells
}

// LeastCells lie between two breaks, unless the number of cells is given.
const LeastCells = 12

// Builder makes meshes. The zero value is ready.
type Builder struct {
	sizes           []Size
	index, perPivot []float64
}

// Build follows the sizes. Edges keep their relative accuracy near a break at 0.
func (builder *Builder) Build(l Layout) Mesh {
	sizes := builder.envelope(l)
	builder.index = slab.Fit(builder.index, len(sizes))
	index := builder.index // ξ = ∫ dx/width
	index[0] = 0
	for k := 1; k < len(sizes); k++ {
		index[k] = index[k-1] + cellsBetween(sizes[k-1], sizes[k])
	}
	total, first := index[len(index)-1], 0
	m := Mesh{Edges: append(make([]float64, 0, max(l.Cells, int(total))+len(l.Breaks)), l.Breaks[0]), Breaks: []int{0}}
	for k, end := range l.Breaks[1:] {
		last := first
		for sizes[last].At < end {
			last++
		}
		cells, radius := max(int(math.Ceil(index[last]-index[first])), LeastCells), 0.5/l.Growth
		if l.Cells > 0 {
			due, later := int(math.Round(float64(l.Cells)*index[last]/total)), len(l.Breaks)-2-k
			cells, radius = max(min(due, l.Cells-later)-m.Cells(), 1), radius*float64(l.Cells)/total
		}
		start := len(m.Edges)
		m.Edges = slices.Grow(m.Edges, cells)[:start+cells]
		widths := m.Edges[start:]
		divide(widths, sizes[first:last+1], index[first:last+1])
		builder.perPivot = slab.Fit(builder.perPivot, cells)
		smooth(widths, builder.perPivot, radius)
		accumulate(widths, l.Breaks[k], end)
		m.Breaks, first = append(m.Breaks, m.Cells()), last
	}
	return m
}

// Uniform returns equal cells. An edge that misses 0 only by rounding is put there.
func Uniform(left, right float64, cells int) Mesh {
	edges := make([]float64, cells+1)
	for j := range edges {
		share := float64(j) / float64(cells)
		if edges[j] = left*(1-share) + right*share; math.Abs(edges[j]) < 1e-9*(right-left)/float64(cells) && j%cells != 0 {
			edges[j] = 0
		}
	}
	return Mesh{edges, []int{0, cells}}
}

// envelope returns the greatest widths that meet all sizes and the limit on growth, at the sizes and the breaks.
func (builder *Builder) envelope(l Layout) []Size {
	left, right := l.Breaks[0], l.Breaks[len(l.Breaks)-1]
	sizes := slab.Fit(builder.sizes, len(l.Sizes)+len(l.Breaks))[:0]
	for _, w := range l.Sizes {
		sizes = append(sizes, Size{min(max(w.At, left), right), w.Width + l.Growth*max(left-w.At, w.At-right, 0)})
	}
	for _, at := range l.Breaks {
		sizes = append(sizes, Size{at, (right - left) / LeastCells})
	}
	slices.SortFunc(sizes, func(a, b Size) int { return cmp.Compare(a.At, b.At) })
	limit := func(w *Size, by Size) { w.Width = min(w.Width, by.Width+l.Growth*math.Abs(w.At-by.At)) }
	for k := 1; k < len(sizes); k++ {
		limit(&sizes[k], sizes[k-1])
	}
	for k := len(sizes) - 1; k > 0; k-- {
		limit(&sizes[k-1], sizes[k])
	}
	builder.sizes = withRidges(sizes, l.Growth, (right-left)/LeastCells)
	return builder.sizes
}

// withRidges lets the width rise between sizes that are many cells apart, up to a limit.
func withRidges(sizes []Size, growth, widest float64) []Size {
	for k := len(sizes) - 1; k > 0; k-- {
		a, b := sizes[k-1], sizes[k]
		width := min((a.Width+b.Width+growth*(b.At-a.At))/2, widest)
		if width > 2*max(a.Width, b.Width) {
			rises, falls := a.At+(width-a.Width)/growth, b.At-(width-b.Width)/growth
			sizes = slices.Insert(sizes, k, Size{rises, width}, Size{max(rises, falls), width})
		}
	}
	return sizes
}

// cellsBetween is ∫ dx/width for a width that is linear between two sizes.
func cellsBetween(a, b Size) float64 {
	if math.Abs(b.Width-a.Width) < 1e-4*a.Width {
		return 2 * (b.At - a.At) / (a.Width + b.Width)
	}
	return (b.At - a.At) * math.Log(b.Width/a.Width) / (b.Width - a.Width)
}

// divide sets the widths of cells that take equal steps of the index.
func divide(widths []float64, sizes []Size, index []float64) {
	step, k, before := (index[len(index)-1]-index[0])/float64(len(widths)), 0, sizes[0].At
	for i := range widths {
		at, xi := sizes[len(sizes)-1].At, index[0]+step*float64(i+1)
		if i+1 < len(widths) {
			for index[k+1] < xi {
				k++
			}
			// The nearer end is the finer one, from which the position keeps its digits.
			a, b, from := sizes[k], sizes[k+1], index[k]
			if b.Width < a.Width {
				a, b, from = b, a, index[k+1]
			}
			slope := max((b.Width-a.Width)/math.Abs(b.At-a.At), 1e-9)
			at = a.At + math.Copysign(a.Width*math.Expm1(slope*math.Abs(xi-from))/slope, xi-from)
		}
		widths[i], before = at-before, at
	}
}

// smooth blurs the widths over about radius cells, by implicit steps of diffusion between closed ends. That keeps their
// sum, and moves no edge by more than a few of the cells beside it.
func smooth(widths, perPivot []float64, radius float64) {
	const passes = 5
	coupling := radius * radius / (2 * passes)
	capacity := 1.0
	for i := range perPivot {
		if perPivot[i] = 1 / (capacity + coupling); i == len(widths)-1 {
			perPivot[i] = 1 / capacity
		}
		capacity = 1 + capacity*coupling*perPivot[i]
	}
	for range passes {
		carried := 0.0
		for i, per := range perPivot {
			carried = widths[i]*per + coupling*per*carried
			widths[i] = carried
		}
		for i := len(widths) - 2; i >= 0; i-- {
			carried = widths[i] + coupling*perPivot[i]*carried
			widths[i] = carried
		}
	}
}

// accumulate turns widths into the right edges of the cells from left to right, summing from the end nearer 0.
func accumulate(widths []float64, left, right float64) {
	sum := 0.0
	for _, width := range widths {
		sum += width
	}
	scale, at := (right-left)/sum, left
	if math.Abs(left) <= math.Abs(right) {
		for i, width := range widths {
			at += scale * width
			widths[i] = at
		}
		widths[len(widths)-1] = right
		return
	}
	at = right
	for i := len(widths) - 1; i >= 0; i-- {
		widths[i], at = at, at-scale*widths[i]
	}
}

// Count is about the number of cells that Build would make.
func (builder *Builder) Count(l Layout) float64 {
	sizes := builder.envelope(l)
	total, cells, next := 0.0, 0.0, 1
	for k := 1; k < len(sizes) && next < len(l.Breaks); k++ {
		if cells += cellsBetween(sizes[k-1], sizes[k]); sizes[k].At == l.Breaks[next] {
			total, cells, next = total+max(cells, LeastCells), 0, next+1
		}
	}
	return total
}
