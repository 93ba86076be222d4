// Package semidiscrete turns a model on a mesh into a system of ordinary differential equations for the cells' masses,
//
//	dmᵢ/dt = J(i+½) − J(i−½) + flows through the walls,
//
// with an algebraic constraint for a centre that moves. An [Equation] composes that from the coefficients at the faces, the
// boundaries, the interaction and the [Center]. A [System] hands equations to package stiff.
package semidiscrete

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/flux"
	"fpsolve/internal/solver/profile"
)

// Options choose the scheme.
type Options struct {
	HighOrder bool    // adds the flux of high order to the two-point one
	Tol       float64 // the relative error allowed in the quadratures for the consensus point and the interaction
}

// Equation is one epoch of a model on a grid. Its unknowns are the masses in the cells; if the centre moves, its shift from
// the grid's origin; the logarithms of any tails; and if a wall absorbs, what each of the two has taken. The zero value is ready for SetEpoch.
type Equation struct {
	Epoch  *analysis.Epoch
	Grid   Grid
	Flux   flux.Operator
	Center *Center // nil if it is fixed
	Tails  *Tails  // nil unless the epoch needs them

	options      Options
	coefficients coefficients
	boundaries   []boundary
	interaction  *interactionTerm // nil without one
	rate         Rate
	matrix       newtonMatrix
	profile      profile.Profile
}

// Point is where the right-hand side is taken.
type Point struct {
	T            float64
	Mass, Log    []float64
	Shift, Speed float64 // of the centre
	// Frozen keeps the blending factors and the shocks of the last point, as the Jacobian does.
	Frozen bool
}

// Rate is the right-hand side in conservation form. It holds until the equation's next evaluation.
type Rate struct {
	Flux  []float64 // J at each face, and 0 at the two ends
	Flows []Flow    // through the walls
	Logs  []float64 // ∂u/∂t in the tails

	mismatch []float64 // of the logarithms outside them
}

// SetEpoch gives a new or a used equation its model. SetGrid must follow.
func (q *Equation) SetEpoch(e *analysis.Epoch, o Options) {
	q.Epoch, q.options = e, o
	q.boundaries = boundariesOf(e)
	if e.Kernel == nil {
		q.interaction = nil
	} else if q.interaction == nil {
		q.interaction = new(interactionTerm)
	}
	q.Center, q.Tails = newCenter(q), nil
	if e.Tails != nil {
		q.Tails = &Tails{equation: q, retired: math.Inf(1)}
	}
}

// SetGrid moves the equation to a grid from NewGrid.
func (q *Equation) SetGrid(g Grid) {
	q.Grid = g
	m, n := q.Epoch.Model, g.Cells.Cells()
	alpha := 0.0
	if m.Nonlinear() {
		alpha = m.Alpha
	}
	// Without noise at the centre a density is flat there until it blows up, and any error is the seed of an earlier blow-up.
	q.Flux.Flat = q.Epoch.Central.Degenerate
	q.Flux.Resize(n, alpha, g.Cells.Segments)
	q.Flux.SetCells(g.Cells.Capacity, g.Cells.Widths)
	q.coefficients.reset(q.Epoch, &q.Grid, &q.Flux)
	if q.interaction != nil {
		q.interaction.reset(&q.coefficients, q.options.Tol)
	}
	if q.Center != nil {
		q.Center.resize(q.Unknowns())
	}
	if q.Tails != nil {
		q.Tails.resize()
	}
}

// Unknowns is their number.
func (q *Equation) Unknowns() int {
	count := q.Grid.Cells.Cells()
	if q.Center != nil {
		count++
	}
	if q.Tails != nil {
		count += q.Grid.Cells.Cells()
	}
	if q.Epoch.Model.Domain.Absorbs() {
		count += 2
	}
	return count
}

// Split returns the masses and the centre's shift in a vector of unknowns.
func (q *Equation) Split(unknowns []float64) (masses []float64, shift float64) {
	n := q.Grid.Cells.Cells()
	if q.Center != nil {
		shift = unknowns[n]
	}
	return unknowns[:n], shift
}

// Logs returns the logarithms of the tails in a vector of unknowns; nil without those.
func (q *Equation) Logs(unknowns []float64) []float64 {
	if q.Tails == nil {
		return nil
	}
	n := q.Grid.Cells.Cells()
	return unknowns[n+1 : 2*n+1]
}

// Absorbed returns what the two walls have taken in a vector of unknowns; nil unless one absorbs.
func (q *Equation) Absorbed(unknowns []float64) []float64 {
	if !q.Epoch.Model.Domain.Absorbs() {
		return nil
	}
	return unknowns[len(unknowns)-2:]
}

// Point returns that of the unknowns at the time t, with the centre's last speed.
func (q *Equation) Point(unknowns []float64, t float64) Point {
	p := Point{T: t, Log: q.Logs(unknowns)}
	p.Mass, p.Shift = q.Split(unknowns)
	if q.Center != nil {
		p.Speed = q.Center.Speed
	}
	return p
}

// Rate evaluates the right-hand side of the masses' equations.
func (q *Equation) Rate(p Point) (*Rate, error) {
	sinkOffset, err := q.evaluateNonlocal(p)
	if err != nil {
		return nil, err
	}
	c := &q.coefficients
	changed, err := c.evaluate(p, sinkOffset)
	if err != nil {
		return nil, err
	}
	if q.interaction != nil {
		c.setDrift(q.interaction.totalAdvection(0))
	}
	if changed || q.Center != nil || q.interaction != nil {
		c.apply(p.Speed)
	}
	q.Flux.Evaluate(p.Mass, p.Frozen)
	q.rate = Rate{Flux: q.Flux.Flux, Flows: q.rate.Flows[:0]}
	for _, b := range q.boundaries {
		q.rate.Flows = append(q.rate.Flows, b.flow(c))
	}
	if q.Tails.Active() {
		err = q.Tails.evaluate(p)
		q.rate.Logs, q.rate.mismatch = q.Tails.Rate, q.Tails.mismatch
	}
	return &q.rate, err
}

// evaluateNonlocal sets the interaction's velocity, and finds the sink that the centre follows.
func (q *Equation) evaluateNonlocal(p Point) (sinkOffset float64, err error) {
	if q.interaction != nil {
		if err := q.interaction.setDensity(p); err != nil {
			return 0, err
		}
	}
	if q.Epoch.FollowsSink {
		if err := q.Center.sink.find(p); err != nil {
			return 0, err
		}
		sinkOffset = q.Center.sink.offset
	}
	if q.interaction != nil {
		q.interaction.setVelocity()
	}
	return sinkOffset, nil
}

// Advection returns −b at the inner faces, the interaction included, as last evaluated.
func (q *Equation) Advection() []float64 {
	if q.interaction == nil {
		return q.coefficients.atFaces.Advection
	}
	return q.interaction.totalAdvection(0)
}

// Work is about the cost of one Newton iteration, in cells.
func (q *Equation) Work() float64 {
	const overhead, perCenter, rowsPerCell = 30, 6, 50
	cells := q.Grid.Cells.Cells()
	work := float64(cells + overhead)
	if q.Center != nil {
		work += perCenter * float64(cells+overhead)
	}
	if q.interaction != nil {
		work += float64(cells) * (1 + float64(len(q.interaction.field.Rows))/rowsPerCell)
	}
	return work
}
