package profile

import (
	"math"
	"slices"
	"sort"

	"fpsolve/internal/root"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/slab"
)

// Functional turns functions φ into weights w with ∫ φ f = Σ w[i]·mass[i], for every density on one mesh. It halves the
// cells in which φ is rough. The zero value is ready for Prepare.
type Functional struct {
	cells  *Cells
	placed mesh.Map
	nodes  Nodes
	first  []int // the stencil of each cell

	y, values, ends []float64
	pieces, halves  []piece // here a piece's curve is its cell
	widths          []polynomial
}

// weightRounding is the relative error below which halving gains nothing, where φ is far larger than the tolerance is meant for.
const weightRounding = 1e-13

// Prepare prepares for a mesh as a map places it.
func (q *Functional) Prepare(cells *Cells, placed mesh.Map) {
	if q.cells != cells {
		q.nodes.prepare(cells, kronrod())
		q.first, q.widths = slab.Fit(q.first, len(cells.Widths)), slab.Fit(q.widths, len(cells.Widths))
		for i := range q.first {
			q.first[i], q.widths[i] = cells.stencil(i), polynomial{}
		}
	}
	q.cells, q.placed = cells, placed
	q.nodes.place(placed)
}

// Weigh adds the weights of φ, a function of the distance from the centre, to dst. Each is good to about tol. φ may have
// features on all scales about the given edge, if that is not negative. No piece of the quadrature spans one of the increasing cuts.
func (q *Functional) Weigh(dst []float64, φ func(dst, y []float64), edge int, cuts []float64, tol float64) {
	r, n := kronrod(), len(q.first)
	q.values, q.pieces = slab.Fit(q.values, len(q.nodes.Y)), q.pieces[:0]
	φ(q.values, q.nodes.Y)
	for i, first := range q.first {
		var parts [nodesPerPiece]float64
		mean, err := 0.0, 0.0
		for k := range parts {
			parts[k] = r.weights[k] * q.values[k*n+i]
			mean, err = mean+parts[k], err+surplus[k]*parts[k]
		}
		var inside []float64
		inside, cuts = q.cutsIn(i, cuts)
		switch atEdge := edge >= 0 && (i == edge || i == edge-1); {
		case atEdge || len(inside) > 0:
			q.divide(i, inside, atEdge, float64(edge-i)-0.5)
		case math.Abs(err) > max(tol, weightRounding*math.Abs(mean)):
			q.pieces = append(q.pieces, piece{i, -0.5, 0}, piece{i, 0, 0.5})
		case first < 0:
			dst[i] += mean
		case mean != 0 || err != 0:
			w := (*[width]float64)(dst[first:])
			for k, part := range parts {
				for c, value := range &r.value[k][i-first] {
					w[c] += part * value
				}
			}
		}
	}
	const mostRounds = 50
	mostPieces := 4096 + 4*len(q.pieces)
	for round := 0; len(q.pieces) > 0; round++ {
		if round == mostRounds || len(q.pieces) > mostPieces {
			tol = math.Inf(1)
		}
		q.addPieces(dst, φ, tol)
	}
}

// cutsIn splits increasing cuts into those within cell i and those beyond it.
func (q *Functional) cutsIn(i int, cuts []float64) (inside, beyond []float64) {
	if len(cuts) == 0 {
		return nil, nil
	}
	cuts = cuts[sort.SearchFloat64s(cuts, q.placed.Y(q.cells.Edges[i])):]
	count := sort.SearchFloat64s(cuts, q.placed.Y(q.cells.Edges[i+1]))
	return cuts[:count], cuts[count:]
}

// divide makes pieces of cell i between the cuts. If it is graded, they also shrink toward one of its ends.
func (q *Functional) divide(i int, cuts []float64, graded bool, end float64) {
	q.ends = append(q.ends[:0], -0.5, 0.5)
	if graded {
		q.ends = append(q.ends, end-2*end/8, end-2*end/64)
	}
	widths := q.widthsOf(i)
	start := widths.primitive(-0.5)
	for _, y := range cuts {
		miss := func(s float64) float64 { return q.placed.Y(q.cells.Edges[i]+(widths.primitive(s)-start)) - y }
		if s, err := root.Find(miss, -0.5, 0.5, 1e-16); err == nil { // or else the cut is on an edge, but for rounding
			q.ends = append(q.ends, s)
		}
	}
	slices.Sort(q.ends)
	q.ends = slices.Compact(q.ends)
	for k, to := range q.ends[1:] {
		q.pieces = append(q.pieces, piece{i, q.ends[k], to})
	}
}

// widthsOf returns the derivative of the position by the variable of cell i.
func (q *Functional) widthsOf(i int) *polynomial {
	widths := &q.widths[i]
	if first := q.first[i]; widths[0] == 0 && first < 0 {
		*widths = polynomial{q.cells.Widths[i]}
	} else if widths[0] == 0 {
		*widths = fit(q.cells.Widths[first:], i-first)
	}
	return widths
}

// addPieces takes in the pieces on which the two rules agree, and halves the others.
func (q *Functional) addPieces(dst []float64, φ func(dst, y []float64), tol float64) {
	r, c := kronrod(), q.cells
	q.y = q.y[:0]
	for _, part := range q.pieces {
		i, widths := part.curve, q.widthsOf(part.curve)
		start := widths.primitive(-0.5)
		for _, at := range r.at {
			q.y = append(q.y, q.placed.Y(c.Edges[i]+(widths.primitive(part.at(at))-start)))
		}
	}
	q.values, q.halves = slab.Fit(q.values, len(q.y)), q.halves[:0]
	φ(q.values, q.y)
	for j, part := range q.pieces {
		values, span, err := q.values[j*nodesPerPiece:], part.to-part.from, 0.0
		for k, share := range surplus {
			err += share * r.weights[k] * values[k]
		}
		if middle := part.at(0); span*math.Abs(err) > tol && math.Abs(err) > weightRounding*math.Abs(values[0]) {
			q.halves = append(q.halves, piece{part.curve, part.from, middle}, piece{part.curve, middle, part.to})
			continue
		}
		var moments polynomial
		for k, at := range r.at {
			term, s := span*r.weights[k]*values[k], part.at(at)
			for d := range moments {
				moments[d], term = moments[d]+term, term*s
			}
		}
		q.addMoments(dst, part.curve, &moments)
	}
	q.pieces, q.halves = q.halves, q.pieces
}

// addMoments takes in the integrals of φ times the powers of the variable of cell i.
func (q *Functional) addMoments(dst []float64, i int, moments *polynomial) {
	first := q.first[i]
	if first < 0 {
		dst[i] += moments[0]
		return
	}
	for k := range width {
		dst[first+k] += dot(moments[:], (*[width]float64)(&basis()[i-first][k]))
	}
}

// at is the variable at a node of a rule on [−½, ½].
func (p piece) at(node float64) float64 { return (p.from+p.to)/2 + (p.to-p.from)*node }
