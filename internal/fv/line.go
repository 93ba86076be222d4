package fv

import (
	"context"
	"math"

	"fpsolve/internal/fv/kernel"

	"gonum.org/v1/gonum/floats"
)

// line is the state of one equation on one mesh.
type line struct {
	*Model
	plan        *Plan
	interrupted func() error // asked within a step too, since one step on a large mesh takes seconds
	mesh
	geometry
	fluxes
	refinement float64   // cells for each of the coarsest mesh
	volumes    []float64 // at the initial centre
	densityCap float64   // keeps β f^α finite; the flux out of a cell has long saturated there
	plain      bool      // leave the Chang–Cooper fluxes as they are
	typicalK   float64   // K halfway to the walls
	logBeta    float64
	kernels    *kernel.Set
	work       *scratch

	time    float64
	mass    []float64
	lost    []float64           // what rounding has kept out of mass; it goes into the next step
	past    [maxOrder][]float64 // the differences of each cell
	weights []float64           // of the cells in the error norm

	// The step being tried solves trial = mass + remembered + the net flux at trial.
	trial, remembered, correction []float64
	iterations                    int
	convergence                   float64   // the latest rate of Newton's method
	guess                         []float64 // the last solution in a continuation; made when first needed

	moving    *movingCenter // nil for a fixed centre
	shrinking *contraction  // nil for a mesh that keeps its size
	drift     float64       // λ, less the rate at which the mesh shrinks
	watch     watch
	entropy   *entropy
}

func newLine(ctx context.Context, plan *Plan, cells mesh) (*line, error) {
	n, model := cells.cells(), plan.model
	refinement := float64(n) / float64(plan.Cells())
	l := &line{
		Model: model, plan: plan, interrupted: ctx.Err, mesh: cells, geometry: newGeometry(n), fluxes: newFluxes(n),
		refinement: refinement, densityCap: math.MaxFloat64, logBeta: math.Log(model.Beta), kernels: kernel.Active(),
		work: new(scratch), convergence: 1, drift: model.Lambda,
	}
	allocate(n, &l.volumes, &l.lost, &l.weights, &l.trial, &l.remembered, &l.correction)
	for j := range l.past {
		allocate(n, &l.past[j])
	}
	if l.nonlinear() {
		l.densityCap = min(math.Pow(largestGain/max(l.Beta, 1), 1/l.Alpha), 1e300)
	}
	_, leftK := l.coefficientsAt(l.edges[0] / 2)
	_, rightK := l.coefficientsAt(l.edges[n] / 2)
	l.typicalK = max(leftK, rightK)
	if l.HasFreeEnergy {
		l.entropy = newEntropy(l.Alpha, l.Beta)
	}
	for i, node := range l.nodes {
		l.volumes[i] = volumeShape(l.edges[i], l.edges[i+1], node, l.shapePower())
	}
	l.watch.crossing = [3]float64{math.NaN(), math.NaN(), math.NaN()}
	l.mass = l.initialMasses(l.edges)
	if l.Weight != nil {
		l.moving = newMovingCenter(l, refinement)
		if err := l.moving.settle(l.initialMasses); err != nil {
			return nil, err
		}
	}
	return l, l.updateGeometry()
}

func allocate(n int, slices ...*[]float64) {
	for _, s := range slices {
		*s = make([]float64, n)
	}
}

func (l *line) initialMasses(edges []float64) []float64 {
	masses := l.Initial.CellMasses(l.center, edges)
	floats.Scale(l.Mass/floats.SumCompensated(masses), masses)
	return masses
}

// largestGain bounds β f^α, and leaves room for the products that it enters.
const largestGain = 1e170

// arm is the position of the mass of cell i, from the centre. Where mass can gather at the centre, that of the
// innermost cells is taken to be there.
func (l *line) arm(i int) float64 {
	if l.plan.gathers() && l.innermost(i) {
		return 0
	}
	return l.node(i)
}
