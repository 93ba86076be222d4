// Package velocity evaluates the part of the particles' velocity that the local density does not change: the drift, the
// interaction, and the drift that the noise induces.
package velocity

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
	"fpsolve/internal/root"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/domain"
)

// Field is the velocity on the edges of the present bins.
type Field struct {
	X, HalfWidth []float64 // of each edge, as the histogram gives them
	B            []float64 // the drift with the interaction, and without the walls' poles
	Mutual       []float64 // the interaction's part of B
	Induced      []float64 // by Stratonovich's or Fick's noise
	Cyclic       bool      // the first and the last bin are neighbours
	// Unbounded says that the drift has grown without bound toward an absorbing wall that the swarm had reached. The Brownian
	// bridge takes the drift as constant, so its chance of a crossing is then biased.
	Unbounded bool

	Pointwise   *Pointwise
	Interaction *Interaction // nil without one

	problem   *fp.Problem
	domain    *domain.Domain
	histogram *bins.Histogram
	point     [2]float64 // a position and its drift, in ZeroIn
}

// NewField returns one that has still to be updated. It needs the particles only for an interaction.
func NewField(p *fp.Problem, d *domain.Domain, h *bins.Histogram, particles Particles) *Field {
	f := &Field{problem: p, domain: d, histogram: h, Pointwise: newPointwise(p, d, h)}
	bins.Allocate(len(h.Edges), &f.X, &f.HalfWidth, &f.B, &f.Mutual, &f.Induced)
	if p.Interaction != nil {
		f.Interaction = newInteraction(p, d, h, particles)
	}
	return f
}

// Update evaluates it at the time t.
func (f *Field) Update(t float64) error {
	h := f.histogram
	for e := range f.X {
		f.X[e], f.HalfWidth[e] = h.EdgeX(e), h.HalfWidthAt(e)
	}
	inset := max(2e-3*min(f.HalfWidth[0], f.HalfWidth[h.Len()]), 1e-15*max(math.Abs(h.Walls[0]), math.Abs(h.Walls[1])))
	f.Pointwise.inset = inset
	f.Cyclic = f.domain.Periodic && h.Touches(0) && h.Touches(1)
	clear(f.Induced)
	if err := cmp.Or(f.Pointwise.Drift(f.B, f.X, t), f.Pointwise.AddInduced(f.Induced, f.X, f.HalfWidth, t)); err != nil {
		return err
	}
	if f.Interaction != nil {
		f.Interaction.deposit(inset)
		if err := f.Interaction.Sum(f.Mutual, f.X); err != nil {
			return err
		}
		floats.Add(f.B, f.Mutual)
	}
	f.limitAtWalls()
	return nil
}

// limitAtWalls keeps a velocity that is unbounded at a wall from standing for the whole bin there.
func (f *Field) limitAtWalls() {
	for side := range 2 {
		e := side * f.histogram.Len()
		limit := likelySize(f.B, side)
		if f.domain.Walls[side].Absorbs && f.histogram.Touches(side) && f.problem.Sigma2 > 0 && math.Abs(f.B[e]) > 10*limit {
			f.Unbounded = true
		}
		f.B[e] = bins.Clamp(f.B[e], limit)
		f.Induced[e] = bins.Clamp(f.Induced[e], likelySize(f.Induced, side))
	}
}

// likelySize extrapolates a bound on the value at the outermost edge from the next two.
func likelySize(v []float64, side int) float64 {
	if len(v) < 4 {
		return math.Inf(1)
	}
	e, inward := side*(len(v)-1), 1-2*side
	return math.Abs(v[e+inward]) + 2*math.Abs(v[e+2*inward]-v[e+inward])
}

// In returns B in the middle of bin i.
func (f *Field) In(i int) float64 { return (f.B[i] + f.B[i+1]) / 2 }

// Inflow returns the speed at which the drift leaves the bin at each wall, or 0 if that bin is not clear of a sink.
func (f *Field) Inflow() (speed [2]float64) {
	for side := range speed {
		i, inward := side*(f.histogram.Len()-1), f.domain.Walls[side].Inward
		if near, far := inward*f.B[i+side], inward*f.B[i+1-side]; far > near/2 && near > 0 {
			speed[side] = inward * f.In(i)
		}
	}
	return speed
}

// ZeroIn returns the point in bin i where B turns negative.
func (f *Field) ZeroIn(i int, t float64) (float64, error) {
	from, width, center := f.X[i], f.histogram.Width(i), f.histogram.Center
	if f.problem.Confined() && !f.domain.Periodic {
		return center, nil
	}
	var failure error
	at, err := root.Find(func(x float64) float64 {
		f.point[0] = x
		failure = cmp.Or(f.Pointwise.Drift(f.point[1:], f.point[:1], t), failure)
		return f.point[1] + f.Mutual[i] + (x-from)/width*(f.Mutual[i+1]-f.Mutual[i])
	}, from, f.X[i+1], 1e-9*width)
	switch {
	case err != nil: // B is 0 on an edge but for rounding
		at = from + width*f.B[i]/(f.B[i]-f.B[i+1])
	case math.Abs(at-center) < 1e-6*width:
		at = center
	}
	return at, failure
}
