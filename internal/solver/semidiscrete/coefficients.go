package semidiscrete

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/flux"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/terms"
)

// byFlux holds a coefficient at each face, for the two-point flux and for that of high order.
type byFlux struct{ twoPoint, high []float64 }

// coefficients fills in those of the flux J = a·g + b·g^(1+α) + d·g′ from the model's terms.
type coefficients struct {
	epoch *analysis.Epoch
	grid  *Grid
	flux  *flux.Operator

	place            terms.Place // that the values are for, if valid
	shift            float64
	valid            bool
	positions        positions
	atFaces, atNodes terms.Terms
	advection        []float64 // −b at the inner faces, as setDrift got it

	// a is linear + meshOwn + c′·meshPerSpeed, where the last two are the mesh's velocity times the shape.
	linear, meshPerSpeed byFlux
	meshOwn              []float64
	noise                byFlux // the noise's part in linear
	interfaces           []noiseInterface

	work    [2][]float64
	storage slab.Slab
}

func (c *coefficients) reset(e *analysis.Epoch, g *Grid, o *flux.Operator) {
	c.epoch, c.grid, c.flux, c.valid, c.interfaces = e, g, o, false, c.interfaces[:0]
	p := &c.positions
	c.storage.Cut(g.Cells.Cells()+1, &p.faces, &p.nodes, &p.gaps, &c.work[0], &c.work[1], &c.linear.twoPoint, &c.linear.high,
		&c.meshPerSpeed.twoPoint, &c.meshPerSpeed.high, &c.meshOwn, &c.noise.twoPoint, &c.noise.high)
	p.shells = 0
	if dimension := e.Model.Domain.Radial; dimension > 0 && c.highOrder() {
		setMetricError(o, e, g, c.work[0], c.work[1])
		if regularAtOrigin(e) {
			p.shells = dimension
		}
	}
}

func (c *coefficients) highOrder() bool { return c.grid.Cells.Segments != nil }

// evaluate takes the model's terms at a point, unless it has them already. If they have changed, apply must follow.
func (c *coefficients) evaluate(p Point, sinkOffset float64) (changed bool, err error) {
	e, cells := c.epoch, c.grid.Cells
	steady := !e.Model.Varies && e.Contraction == 0
	if c.valid && p.Shift == c.shift && sinkOffset == c.place.SinkOffset && (steady || p.T == c.place.T) {
		return false, nil
	}
	c.place, c.shift, c.valid = terms.Place{Center: c.grid.Origin + p.Shift, T: p.T, SinkOffset: sinkOffset}, p.Shift, false
	placed := c.grid.Map(p.Shift, p.T)
	c.positions.set(cells, placed)
	if err := c.atFaces.Evaluate(e, c.positions.innerFaces(), c.place); err != nil {
		return false, err
	}
	if c.grid.Motion.Moves() {
		c.stretchCells(placed)
		c.setMeshVelocity()
	}
	if err := c.setNoise(); err != nil {
		return false, err
	}
	c.setDrift(c.atFaces.Advection)
	if e.GradientFlow() {
		c.balance()
	}
	c.closeDegeneratePoints()
	c.valid = true
	return true, nil
}

// apply hands the coefficients to the flux, for a centre with the given speed.
func (c *coefficients) apply(speed float64) {
	for j := range c.flux.Between.Linear {
		c.flux.Between.Linear[j] = c.linear.twoPoint[j] + c.meshOwn[j] + speed*c.meshPerSpeed.twoPoint[j]
	}
	for j := range c.flux.At.Linear {
		c.flux.At.Linear[j] = c.linear.high[j] + c.meshOwn[j] + speed*c.meshPerSpeed.high[j]
	}
	c.flux.Update()
}

// setDrift takes in −b at the inner faces.
func (c *coefficients) setDrift(advection []float64) {
	m, t, nonlinear := c.epoch.Model, &c.atFaces, c.flux.Between.Nonlinear
	c.advection = advection
	for k, velocity := range advection {
		j, linear := k+1, velocity*t.Shape[k]
		nonlinear[j] = linear * t.Enhancement[k]
		if m.Alpha == 0 {
			linear, nonlinear[j] = linear+nonlinear[j], 0
		}
		c.linear.twoPoint[j], c.linear.high[j] = c.noise.twoPoint[j]+linear, c.noise.high[j]+linear
	}
	for _, s := range c.grid.Cells.Singularities {
		j := s.Mid
		onFace := 1 < j && j < len(advection) && c.positions.faces[j] == s.At
		if m.Drift != nil && onFace && advection[j-2] < 0 && advection[j] > 0 { // the value on a sink belongs to neither side
			c.linear.twoPoint[j], nonlinear[j] = c.noise.twoPoint[j], 0
		}
	}
	copy(c.flux.At.Nonlinear, nonlinear)
	c.openInterfaces()
}

// balance takes the drift of the two-point flux from differences of the potential, so that it vanishes on the steady states.
func (c *coefficients) balance() {
	m, p, n := c.epoch.Model, &c.positions, c.grid.Cells.Cells()
	potential, drift := c.work[0], c.linear.twoPoint
	terms.Potential(potential, c.epoch, p.nodes[:n])
	radial, moves, nonlinear := m.Domain.Radial > 0, c.epoch.CenterMoves(), m.Nonlinear()
	for j := 1; j < n; j++ {
		drift[j] = (potential[j] - potential[j-1]) / p.gaps[j]
		if radial {
			drift[j] *= c.atFaces.Noise[j-1] / m.Diffusion // the area
		}
		if p.faces[j] == 0 && moves { // or a condensate would hop between its two cells as they stretch
			drift[j] = 0
		}
		if nonlinear {
			c.flux.Between.Nonlinear[j] = m.Beta * drift[j]
		}
	}
}

// stretchCells gives the flux the present sizes of cells that move.
func (c *coefficients) stretchCells(placed mesh.Map) {
	cells, n := c.grid.Cells, c.grid.Cells.Cells()
	capacities, widths := c.work[0][:n], c.work[1][:n]
	for side, span := range [2][2]int{{0, cells.Mid}, {cells.Mid, n}} {
		stretch := placed.Stretch[side]
		gain := math.Pow(stretch, 1-c.epoch.Central.Cusps()[side])
		for i := span[0]; i < span[1]; i++ {
			capacities[i], widths[i] = gain*cells.Capacity[i], stretch*cells.Widths[i]
		}
	}
	c.flux.SetCells(capacities, widths)
}

// setMeshVelocity sets the mass that each face sweeps over in unit time, per unit of g.
func (c *coefficients) setMeshVelocity() {
	cells, p, n := c.grid.Cells, &c.positions, c.grid.Cells.Cells()
	ends := [2]float64{p.faces[0], p.faces[n]}
	for j := 1; j < n; j++ {
		perSpeed, own := c.grid.Motion.Velocity(p.faces[j], ends)
		shape := c.atFaces.Shape[j-1]
		c.meshPerSpeed.twoPoint[j], c.meshPerSpeed.high[j], c.meshOwn[j] = perSpeed*shape, perSpeed*shape, own*shape
	}
	if j := cells.Mid; c.epoch.Central.Cusps() != [2]float64{} && 0 < j && j < n { // the shape has only a mean at its pole
		c.meshPerSpeed.twoPoint[j] = cells.Shape.Between(p.nodes[j-1], p.nodes[j]) / p.gaps[j]
	}
}
