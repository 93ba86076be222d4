// Package mesh lays out cells whose sizes vary smoothly, from the sizes wanted at some points and from breakpoints.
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

// Wish asks for cells no wider than Width at a point.
type Wish struct{ At, Width float64 }

// Layout is what a mesh is made from.
type Layout struct {
	Breaks []float64 // increasing, from one end to the other
	Wishes []Wish    // in any order
	Growth float64   // the most by which a cell's width may exceed its neighbour's, as a share
	Cells  int       // if not 0, the wishes only give the proportions of so many cells
}

// LeastCells lie between two breaks, unless the number of cells is given.
const LeastCells = 12

// Maker makes meshes. The zero value is ready.
type Maker struct {
	wishes          []Wish
	index, perPivot []float64
}

// New follows the wishes. Edges keep their relative accuracy near a break at 0.
func (maker *Maker) New(l Layout) Mesh {
	wishes := maker.envelope(l)
	maker.index = slab.Fit(maker.index, len(wishes))
	index := maker.index // ξ = ∫ dx/width
	index[0] = 0
	for k := 1; k < len(wishes); k++ {
		index[k] = index[k-1] + cellsBetween(wishes[k-1], wishes[k])
	}
	total, first := index[len(index)-1], 0
	m := Mesh{Edges: append(make([]float64, 0, max(l.Cells, int(total))+len(l.Breaks)), l.Breaks[0]), Breaks: []int{0}}
	for k, end := range l.Breaks[1:] {
		last := first
		for wishes[last].At < end {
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
		divide(widths, wishes[first:last+1], index[first:last+1])
		maker.perPivot = slab.Fit(maker.perPivot, cells)
		smooth(widths, maker.perPivot, radius)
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

// envelope returns the greatest widths that meet all wishes and the limit on growth, at the wishes and the breaks.
func (maker *Maker) envelope(l Layout) []Wish {
	left, right := l.Breaks[0], l.Breaks[len(l.Breaks)-1]
	wishes := slab.Fit(maker.wishes, len(l.Wishes)+len(l.Breaks))[:0]
	for _, w := range l.Wishes {
		wishes = append(wishes, Wish{min(max(w.At, left), right), w.Width + l.Growth*max(left-w.At, w.At-right, 0)})
	}
	for _, at := range l.Breaks {
		wishes = append(wishes, Wish{at, (right - left) / LeastCells})
	}
	slices.SortFunc(wishes, func(a, b Wish) int { return cmp.Compare(a.At, b.At) })
	limit := func(w *Wish, by Wish) { w.Width = min(w.Width, by.Width+l.Growth*math.Abs(w.At-by.At)) }
	for k := 1; k < len(wishes); k++ {
		limit(&wishes[k], wishes[k-1])
	}
	for k := len(wishes) - 1; k > 0; k-- {
		limit(&wishes[k-1], wishes[k])
	}
	maker.wishes = withRidges(wishes, l.Growth, (right-left)/LeastCells)
	return maker.wishes
}

// withRidges lets the width rise between wishes that are many cells apart, up to a limit.
func withRidges(wishes []Wish, growth, widest float64) []Wish {
	for k := len(wishes) - 1; k > 0; k-- {
		a, b := wishes[k-1], wishes[k]
		width := min((a.Width+b.Width+growth*(b.At-a.At))/2, widest)
		if width > 2*max(a.Width, b.Width) {
			rises, falls := a.At+(width-a.Width)/growth, b.At-(width-b.Width)/growth
			wishes = slices.Insert(wishes, k, Wish{rises, width}, Wish{max(rises, falls), width})
		}
	}
	return wishes
}

// cellsBetween is ∫ dx/width for a width that is linear between two wishes.
func cellsBetween(a, b Wish) float64 {
	if math.Abs(b.Width-a.Width) < 1e-4*a.Width {
		return 2 * (b.At - a.At) / (a.Width + b.Width)
	}
	return (b.At - a.At) * math.Log(b.Width/a.Width) / (b.Width - a.Width)
}

// divide sets the widths of cells that take equal steps of the index.
func divide(widths []float64, wishes []Wish, index []float64) {
	step, k, before := (index[len(index)-1]-index[0])/float64(len(widths)), 0, wishes[0].At
	for i := range widths {
		at, xi := wishes[len(wishes)-1].At, index[0]+step*float64(i+1)
		if i+1 < len(widths) {
			for index[k+1] < xi {
				k++
			}
			// The nearer end is the finer one, from which the position keeps its digits.
			a, b, from := wishes[k], wishes[k+1], index[k]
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

// Count is about the number of cells that New would make.
func (maker *Maker) Count(l Layout) float64 {
	wishes := maker.envelope(l)
	total, cells, next := 0.0, 0.0, 1
	for k := 1; k < len(wishes) && next < len(l.Breaks); k++ {
		if cells += cellsBetween(wishes[k-1], wishes[k]); wishes[k].At == l.Breaks[next] {
			total, cells, next = total+max(cells, LeastCells), 0, next+1
		}
	}
	return total
}
