package semidiscrete

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/terms"
)

// Flow is mass that passes the walls in unit time.
type Flow struct {
	Rate     float64
	Into     [2]float64 // what a unit of it adds to the first and to the last cell
	Absorber int        // the wall that takes it, or −1

	byEnds [2]float64 // the derivatives of Rate by the masses of those two cells
}

// boundary is a way through the walls. A wall that reflects has none.
type boundary interface {
	// flow follows an evaluation of the flux.
	flow(c *coefficients) Flow
}

func boundariesOf(e *analysis.Epoch) (boundaries []boundary) {
	if e.Model.Domain.Periodic && !e.Region.Reduced {
		return []boundary{&periodic{}}
	}
	for side := range 2 {
		if e.Region.Open(side) && !e.Walls[side].Unreached {
			boundaries = append(boundaries, absorbing(side))
		}
	}
	return boundaries
}

// endCell returns the cell at a wall, and the conductance of its outer half over that of the nearest inner face.
func endCell(c *coefficients, side int) (cell int, conductance float64) {
	p := &c.positions
	cell = side * (c.grid.Cells.Cells() - 1)
	if c.epoch.Walls[side].Singular() && !c.epoch.Model.Domain.Periodic { // the shape holds the slope of f
		return cell, 0
	}
	return cell, 2 * p.gaps[max(cell, 1)] / (p.faces[cell+1] - p.faces[cell])
}

// absorbing is f = 0 at the left (0) or the right wall (1).
type absorbing int

func (wall absorbing) flow(c *coefficients) Flow {
	side := int(wall)
	i, conductance := endCell(c, side)
	half := c.flux.Absorbing(side, conductance)
	f := Flow{Rate: half.Out * c.flux.G[i], Absorber: side}
	f.Into[side], f.byEnds[side] = -1, half.Slope/c.grid.Cells.Capacity[i]
	return f
}

// periodic joins the two walls. Its flow goes from the last cell to the first.
type periodic struct {
	jump  float64 // g at the left wall over g at the right, where nothing passes between them; 0 until it is known
	place terms.Place
}

// flow puts the two half cells in series.
func (b *periodic) flow(c *coefficients) Flow {
	if b.jump == 0 || b.place != c.place {
		b.jump, b.place = jumpAtWalls(c.epoch, c.place), c.place
	}
	var out, slope, in [2]float64
	for side := range 2 {
		i, conductance := endCell(c, side)
		half := c.flux.HalfCell(side, conductance, ConvergesOnWalls(c.advection))
		out[side], slope[side], in[side] = half.Out*c.flux.G[i], half.Slope/c.grid.Cells.Capacity[i], half.In
	}
	total := b.jump*in[0] + in[1] + 1e-300
	left, right := b.jump*in[0]/total, in[1]/total
	return Flow{Rate: left*out[1] - right*out[0], Into: [2]float64{1, -1}, Absorber: -1, byEnds: [2]float64{-right * slope[0], left * slope[1]}}
}

// jumpAtWalls is that of g, which keeps H² f continuous for Itô's noise.
func jumpAtWalls(e *analysis.Epoch, p terms.Place) float64 {
	m, shape := e.Model, e.Shape(p.Center)
	perG := func(x float64) float64 {
		return math.Pow(m.At(p.Center, x-p.Center, p.T).H2, 1-m.Convention) * shape.At(x-p.Center)
	}
	gap := 1e-12 * m.Domain.Length()
	left, right := perG(m.Domain.Left+gap), perG(m.Domain.Right-gap)
	if !(left > 0 && right > 0) {
		return 1
	}
	return right / left
}

// ConvergesOnWalls reports whether the drift leads to both walls, given −b at the inner faces. Periodic ones are then a sink.
func ConvergesOnWalls(advection []float64) bool {
	return advection[0] > 0 && advection[len(advection)-1] < 0
}

// Outflow returns the rates at which the two walls absorb.
func (r *Rate) Outflow() (rates [2]float64) {
	for _, f := range r.Flows {
		if f.Absorber >= 0 {
			rates[f.Absorber] = f.Rate
		}
	}
	return rates
}
