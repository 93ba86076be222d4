package semidiscrete

import (
	"math"

	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

// interactionTerm is the part ∫ k(x, z) f(z) dz of the drift.
type interactionTerm struct {
	coefficients *coefficients
	tol          float64
	field        interaction.Field
	shift        float64 // of the centre that the field is assembled for; NaN for none

	velocity, advection []float64 // at the inner faces: its own, and the whole of −b
	fluxByVelocity      []float64 // at all faces
	transfer            []float64
	storage             [2]slab.Slab
}

func (t *interactionTerm) reset(c *coefficients, tol float64) {
	t.coefficients, t.tol, t.shift = c, tol, math.NaN()
	n := c.grid.Cells.Cells()
	t.storage[0].Cut(n-1, &t.velocity, &t.advection)
	t.storage[1].Cut(n+1, &t.fluxByVelocity, &t.transfer)
}

// setDensity takes in the masses of a point, on the mesh as it lies there.
func (t *interactionTerm) setDensity(p Point) error {
	if p.Shift != t.shift {
		c := t.coefficients
		center, region := c.grid.Origin+p.Shift, &c.epoch.Region
		at := interaction.Geometry{Cells: c.grid.Cells, Map: c.grid.Map(p.Shift, p.T), Center: center, Symmetric: region.Reduced, Mirror: region.Mirror(center)}
		c.positions.set(at.Cells, at.Map)
		if err := t.field.Assemble(c.epoch.Kernel, at, c.positions.innerFaces(), t.tol); err != nil {
			return err
		}
		t.shift = p.Shift
	}
	t.field.SetMasses(p.Mass)
	return nil
}

func (t *interactionTerm) setVelocity() { t.field.Velocity(t.velocity) }

// velocityAt is that of the last density at the distance y from the centre. A nil term has none.
func (t *interactionTerm) velocityAt(y float64) float64 {
	if t == nil {
		return 0
	}
	return t.field.At(y, t.coefficients.positions.innerFaces())
}

// totalAdvection computes −b at the inner faces, with so much more velocity than the interaction gives.
func (t *interactionTerm) totalAdvection(more float64) []float64 {
	floats.SubTo(t.advection, t.coefficients.atFaces.Advection, t.velocity)
	floats.AddConst(-more, t.advection)
	return t.advection
}

// rank is the number of the kernel's terms in the Jacobian. A centre on a sink answers for the main one itself.
func (t *interactionTerm) rank() int {
	if t == nil || t.coefficients.epoch.FollowsSink {
		return 0
	}
	return t.field.Leading()
}

// differentiate sets the derivative of the last evaluated flux by the velocity at each face, by a difference.
func (t *interactionTerm) differentiate(p Point) {
	c := t.coefficients
	step := 1e-7 * c.epoch.Rate * c.epoch.Model.Domain.Scale()
	for _, more := range [2]float64{step, 0} {
		copy(t.fluxByVelocity, c.flux.Flux)
		c.setDrift(t.totalAdvection(more))
		c.apply(p.Speed)
		c.flux.Evaluate(p.Mass, true)
	}
	floats.Sub(t.fluxByVelocity, c.flux.Flux)
	floats.Scale(1/step, t.fluxByVelocity)
}

// jacobianTerm computes term k of the flux's derivative by the masses, which is the product of a column and a row.
func (t *interactionTerm) jacobianTerm(k int) (byFace, byCell []float64) {
	n := len(t.transfer) - 1
	floats.MulTo(t.transfer[1:n], t.fluxByVelocity[1:n], t.field.Columns[k])
	return t.transfer, t.field.Rows[k]
}

// fluxChange computes that which a change of the masses makes through the velocity, after differentiate.
func (t *interactionTerm) fluxChange(masses []float64) []float64 {
	inner := t.transfer[1 : len(t.transfer)-1]
	t.field.SetMasses(masses)
	t.field.Velocity(inner)
	floats.Mul(inner, t.fluxByVelocity[1:len(inner)+1])
	return t.transfer
}
