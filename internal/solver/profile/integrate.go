package profile

import (
	"math"
	"slices"
	"sync"

	"fpsolve/internal/solver/slab"
	"fpsolve/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// kronrod is the rule of seven nodes that extends Lobatto's of four. The ends are among them, so that a feature beside an
// edge is seen; they lie just inside, so that a jump or a pole on the edge is not.
var kronrod = sync.OnceValue(func() *rule {
	const end = 0.5 - 1e-13
	outer, inner := math.Sqrt(1.0/6), math.Sqrt(0.05)
	return newRule([]float64{-end, -outer, -inner, 0, inner, outer, end},
		[]float64{11.0 / 420, 36.0 / 245, 125.0 / 588, 8.0 / 35, 125.0 / 588, 36.0 / 245, 11.0 / 420})
})

const nodesPerPiece = 7

// surplus is the share of each of Kronrod's weights that Lobatto's rule lacks.
var surplus = [nodesPerPiece]float64{-24.0 / 11, 1, -24.0 / 25, 1, -24.0 / 25, 1, -24.0 / 11}

// Integrand sets dst to a function at the distances y from the centre. mass is that which each node stands for.
type Integrand func(dst, y, mass []float64)

// Integrator integrates functions that need not be smooth, by halving the cells in which two rules disagree. The zero
// value is ready.
type Integrator struct {
	// Integral and Moment are ∫ φ f and ∫ y φ f over each cell, after Integrate. Size is ∫ |φ| f over all.
	Integral, Moment []float64
	Size             float64
	Error            float64 // that of the pieces which are still above the tolerance
	Besides          float64 // what else errors are relative to; the integrand may set it

	nodes           Nodes
	y, mass, values []float64
	sizes, errors   []float64
	parts, moments  []float64
	pieces, halves  []piece
	curves          []pieceCurve
}

// piece is a part of a cell, from one value of its variable to another.
type piece struct {
	curve    int
	from, to float64
}

// pieceCurve gives position and mass in a cell that is taken in pieces.
type pieceCurve struct {
	cell         int
	widths, mass polynomial
}

// Integrate refines until each piece's error is below tol·Size. With a length above 0, an error counts in proportion to
// its distance from the centre over that length, as it does in Moment. The cuts are distances at which φ breaks or peaks.
func (q *Integrator) Integrate(p *Profile, φ Integrand, cuts []float64, tol, length float64) {
	const mostRounds, mostPieces = 60, 256
	q.wholeCells(p, φ, cuts, tol, length)
	for round := 0; len(q.pieces) > 0; round++ {
		q.samplePieces(p)
		φ(q.values, q.y, q.mass)
		n := len(q.pieces)
		q.parts, q.moments, q.sizes, q.errors = slab.Fit(q.parts, n), slab.Fit(q.moments, n), slab.Fit(q.sizes, n), slab.Fit(q.errors, n)
		tallyByPath[vec.Active()](q.parts, q.moments, q.sizes, q.errors, q.y, q.mass, q.values)
		allowed := tol * (q.Besides + q.Size + floats.Sum(q.sizes))
		q.halves = q.halves[:0]
		for k, part := range q.pieces {
			if err := q.errors[k] * arm(q.y[k], q.y[len(q.y)-n+k], length); err > allowed {
				if round < mostRounds && n < mostPieces {
					middle := (part.from + part.to) / 2
					q.halves = append(q.halves, piece{part.curve, part.from, middle}, piece{part.curve, middle, part.to})
					continue
				}
				q.Error += err
			}
			i := q.curves[part.curve].cell
			q.Integral[i], q.Moment[i], q.Size = q.Integral[i]+q.parts[k], q.Moment[i]+q.moments[k], q.Size+q.sizes[k]
		}
		q.pieces, q.halves = q.halves, q.pieces
	}
}

// wholeCells applies the rules to every cell, and leaves those that need it as pieces. The point masses and the cuts are
// sampled with them.
func (q *Integrator) wholeCells(p *Profile, φ Integrand, cuts []float64, tol, length float64) {
	q.nodes.sample(p, kronrod())
	q.nodes.LeavePointOut(p)
	n, origin := len(p.Mass), len(q.nodes.Y)
	q.y, q.mass = append(q.y[:0], q.nodes.Y...), append(q.mass[:0], q.nodes.Mass...)
	for k, point := range p.point {
		q.y, q.mass = append(q.y, p.Y(p.Owner(k).At)), append(q.mass, point)
	}
	firstCut := len(q.y)
	for _, y := range cuts {
		q.y, q.mass = append(q.y, y), append(q.mass, p.Regular(p.find(p.Position(y))))
	}
	q.values = slab.Fit(q.values, len(q.y))
	φ(q.values, q.y, q.mass)

	q.Integral, q.Moment = slab.Fit(q.Integral, n), slab.Fit(q.Moment, n)
	q.pieces, q.curves, q.Size, q.Error = q.pieces[:0], q.curves[:0], 0, 0
	q.sizes, q.errors = slab.Fit(q.sizes, n), slab.Fit(q.errors, n)
	tallyByPath[vec.Active()](q.Integral, q.Moment, q.sizes, q.errors, q.y, q.mass, q.values)
	q.Size = floats.Sum(q.sizes)
	all := q.Besides + q.Size
	for k, point := range p.point {
		if point > 0 {
			all += point * math.Abs(q.values[origin+k])
		}
	}
	for i, err := range q.errors {
		if err*arm(q.y[i], q.y[origin-n+i], length) > tol*all {
			q.open(p, i)
		}
	}
	for k, y := range cuts {
		at := p.Position(y)
		if i := p.find(at); p.Edges[i] < at && at < p.Edges[i+1] && math.Abs(q.mass[firstCut+k]*q.values[firstCut+k]) > tol*all {
			q.split(p, i, at)
		}
	}
	for k, i := range p.Core {
		if part := p.point[k] * q.values[origin+k]; p.point[k] > 0 {
			q.Integral[i], q.Moment[i], q.Size = q.Integral[i]+part, q.Moment[i]+part*q.y[origin+k], q.Size+math.Abs(part)
		}
	}
}

// tally applies the two rules to cells or pieces. y, mass and values have all of those for the first node, then all for
// the second.
func tally(integral, moment, size, err, y, mass, values []float64) {
	for i := range integral {
		integral[i], moment[i], size[i], err[i] = 0, 0, 0, 0
		for k, share := range surplus {
			j := i + k*len(integral)
			part := mass[j] * values[j]
			integral[i], moment[i], size[i], err[i] = integral[i]+part, moment[i]+part*y[j], size[i]+math.Abs(part), err[i]+share*part
		}
		err[i] = math.Abs(err[i])
	}
}

// arm is what an error between two distances from the centre counts for.
func arm(from, to, length float64) float64 {
	if length == 0 {
		return 1
	}
	return (math.Abs(from) + math.Abs(to)) / length
}

// open takes cell i out of the sums, and makes two pieces of it.
func (q *Integrator) open(p *Profile, i int) {
	c := pieceCurve{cell: i, widths: polynomial{p.Widths[i]}, mass: polynomial{p.Regular(i)}}
	if first := p.stencil(i); first >= 0 {
		high, capacity := fit(p.Mass[first:], i-first), fit(p.Capacity[first:], i-first)
		c.widths = fit(p.Widths[first:], i-first)
		for d := range c.mass {
			low := p.Mean(i) * capacity[d]
			c.mass[d] = low + p.blending[i]*(high[d]-low)
		}
	}
	q.Integral[i], q.Moment[i], q.Size = 0, 0, max(q.Size-q.sizes[i], 0)
	q.pieces = append(q.pieces, piece{len(q.curves), -0.5, 0}, piece{len(q.curves), 0, 0.5})
	q.curves = append(q.curves, c)
}

// split ends a piece of cell i at a position.
func (q *Integrator) split(p *Profile, i int, at float64) {
	k := slices.IndexFunc(q.curves, func(c pieceCurve) bool { return c.cell == i })
	if k < 0 {
		k = len(q.curves)
		q.open(p, i)
	}
	s := q.curves[k].widths.invert((at-p.Edges[i])/p.Widths[i], p.Widths[i])
	if j := slices.IndexFunc(q.pieces, func(part piece) bool { return part.curve == k && part.from < s && s < part.to }); j >= 0 {
		q.pieces = append(q.pieces, piece{k, s, q.pieces[j].to})
		q.pieces[j].to = s
	}
}

func (q *Integrator) samplePieces(p *Profile) {
	r, n := kronrod(), len(q.pieces)
	q.y, q.mass, q.values = slab.Fit(q.y, nodesPerPiece*n), slab.Fit(q.mass, nodesPerPiece*n), slab.Fit(q.values, nodesPerPiece*n)
	for j, part := range q.pieces {
		c := &q.curves[part.curve]
		start, span := c.widths.primitive(-0.5), part.to-part.from
		for k, at := range r.at {
			s := part.at(at)
			q.y[k*n+j], q.mass[k*n+j] = p.Y(p.Edges[c.cell]+(c.widths.primitive(s)-start)), span*r.weights[k]*c.mass.at(s)
		}
	}
}
