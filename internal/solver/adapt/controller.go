package adapt

import (
	"fmt"
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/slab"
)

// Controller decides on the meshes of one equation.
type Controller interface {
	// Start puts the equation on its first grid in its present epoch, and returns the initial unknowns.
	Start() ([]float64, error)
	// Review judges the grid by the norm's last Update, which was at the given point.
	Review(p semidiscrete.Point) Review
	// Decide follows a review, after so many steps. finished says that the run needs no further step.
	Decide(r Review, steps int, finished bool) Decision
	// NextGrid builds the grid that Decide has asked for. After a Redo, p is the earlier point.
	NextGrid(p semidiscrete.Point) (semidiscrete.Grid, error)
	// Keep notes the cells at a point, before the equation changes its epoch.
	Keep(p semidiscrete.Point)
	// GridAfterChange builds about those cells for the new epoch, whose centre is at to instead of from.
	GridAfterChange(from, to float64) semidiscrete.Grid
}

// Review is the state of a grid.
type Review struct {
	Rejected   bool // the steps since the last review are not to be trusted
	Patience   int  // the steps until the next one
	Unresolved Unresolved

	point  semidiscrete.Point
	worst  float64 // error over its target
	fitted bool    // the next grid should be
}

// Decision is what to do about a grid.
type Decision int

const (
	Keep   Decision = iota
	Remesh          // go on from the present on a new grid
	Redo            // go back to the last review first
)

// ErrTooManyCells is returned for a mesh that has outgrown its limit.
var ErrTooManyCells = fmt.Errorf("the mesh needs more than %d cells", mostCells)

// Adaptive is the controller whose meshes follow the measured error.
type Adaptive struct {
	norm    *Norm
	sizer   sizer
	builder mesh.Builder

	sizes     []mesh.Size // for the next grid, at distances from the centre at the time sized
	sized     float64
	fitted    bool            // the next grid is
	resolving *analysis.Epoch // the one in which the cells must fit into the balls of the condensate estimators
	coarsened int             // the step at which the sizes were last taken
}

// NewAdaptive returns one for the equation of a norm.
func NewAdaptive(n *Norm) *Adaptive {
	return &Adaptive{norm: n, sizer: sizer{norm: n, underflow: semidiscrete.UnderflowOf(n.equation.Epoch.Model)}}
}

// Start refines a mesh until the initial data, and their consensus point, are resolved on it.
func (a *Adaptive) Start() (unknowns []float64, err error) {
	const mostPasses = 200
	q := a.norm.equation
	at := Placement{Origin: q.Epoch.Center, Fitted: q.Epoch.Singular() || q.Epoch.FollowsSink}
	if q.Epoch.Weight != nil && a.sizes != nil { // coupled equations start again and again
		at.Origin = q.Grid.Origin
	}
	a.sizes = slab.Fit(a.sizes, 1)[:0]
	for left, right := q.Epoch.Extent(at.Origin, 0); left < right; left += 4 * a.sizer.widest() {
		a.sizes = append(a.sizes, mesh.Size{At: left, Width: a.sizer.widest()})
	}
	var weights []float64
	for pass := 1; ; pass++ {
		unknowns = semidiscrete.Project(q, a.build(at))
		center := at.Origin
		if q.Center != nil {
			if center, err = q.Center.Locate(unknowns, 0); err != nil {
				return nil, err
			}
			center = q.Epoch.Region.Inside(center)
		}
		p := q.Point(unknowns, 0)
		if _, err := q.Rate(p); err != nil {
			return nil, err
		}
		weights = slab.Fit(weights, len(unknowns))
		a.norm.Update(weights, unknowns, 0)
		worst := max(a.sizer.measure(), a.sizer.measureIsolated(p.Mass))
		fitted := needsFitting(a.norm, p)
		settled := math.Abs(center-at.Origin) <= 0.1*a.norm.view.Goal.Tol*a.norm.view.Scales.Spread && fitted == at.Fitted
		if worst <= tolerated/2 && settled || pass == mostPasses || len(p.Mass) > mostCells {
			return unknowns, nil
		}
		a.takeSizes(p, finestStep, coarsestStep)
		a.shiftSizes(center - at.Origin)
		at.Origin, at.Fitted = center, fitted
	}
}

// Review measures the errors at the faces.
func (a *Adaptive) Review(p semidiscrete.Point) Review {
	q, v := a.norm.equation, &a.norm.view
	r := Review{Patience: reviewRarely, point: p}
	r.fitted = !racing(a.norm) && (q.Grid.Fitted || needsFitting(a.norm, p))
	r.worst = a.sizer.measure()
	if r.worst <= rejected {
		r.Unresolved = a.sizer.unresolved()
	}
	if q.Grid.Fitted && a.resolving != q.Epoch && v.Condensates.Unresolved(&v.State) {
		a.resolving, r.worst = q.Epoch, math.Inf(1)
	}
	if q.Grid.Fitted || q.Center != nil || r.worst > tolerated/2 {
		r.Patience = ReviewOften
	}
	r.Rejected = r.worst > rejected
	return r
}

// Decide asks for a new mesh if the present one has become too coarse somewhere, or too fine overall.
func (a *Adaptive) Decide(r Review, steps int, finished bool) Decision {
	g, p := &a.norm.equation.Grid, r.point
	if r.Rejected {
		a.coarsened, a.fitted = steps, g.Fitted
		a.takeSizes(p, finestStep*finestStep, 1)
		return Redo
	}
	shrunk := a.norm.equation.Epoch.Contraction > 0 && g.Map(p.Shift, p.T).Stretch[0] < mostShrunk
	unfit := r.worst > tolerated || r.fitted != g.Fitted || shrunk
	if finished || !unfit && steps < a.coarsened+coarsenEvery {
		return Keep
	}
	a.coarsened, a.fitted = steps, r.fitted
	a.takeSizes(p, finestStep, coarsestStep)
	if unfit || a.builder.Count(a.layout(Placement{g.Origin + p.Shift, p.T, a.fitted})) < worthFewer*float64(len(p.Mass)) {
		return Remesh
	}
	return Keep
}

// NextGrid builds one about the centre.
func (a *Adaptive) NextGrid(p semidiscrete.Point) (semidiscrete.Grid, error) {
	q := a.norm.equation
	if shrunk := math.Exp(-q.Epoch.Contraction * (a.sized - p.T)); shrunk < 1 {
		for k, size := range a.sizes {
			a.sizes[k] = mesh.Size{At: size.At / shrunk, Width: size.Width / shrunk}
		}
	}
	g := a.build(Placement{q.Grid.Origin + p.Shift, p.T, a.fitted})
	if g.Cells.Cells() > mostCells {
		return g, ErrTooManyCells
	}
	return g, nil
}

// Keep notes sizes about as fine as the present ones.
func (a *Adaptive) Keep(p semidiscrete.Point) {
	q := a.norm.equation
	a.fitted = q.Grid.Fitted && !q.Epoch.FollowsSink
	a.sizer.measure()
	a.takeSizes(p, 1, 4)
}

// GridAfterChange builds one with those sizes.
func (a *Adaptive) GridAfterChange(from, to float64) semidiscrete.Grid {
	e := a.norm.equation.Epoch
	a.shiftSizes(to - from)
	return a.build(Placement{to, a.sized, a.fitted || e.FollowsSink || e.Singular()})
}

func (a *Adaptive) takeSizes(p semidiscrete.Point, finest, coarsest float64) {
	a.sizes, a.sized = a.sizer.sizes(a.sizes[:0], a.norm.equation.Reconstruct(p), finest, coarsest), p.T
}

// shiftSizes takes them to a centre that lies offset beyond theirs.
func (a *Adaptive) shiftSizes(offset float64) {
	for k := range a.sizes {
		a.sizes[k].At -= offset
	}
}

func (a *Adaptive) build(at Placement) semidiscrete.Grid {
	return a.norm.equation.NewGrid(a.builder.Build(a.layout(at)), at.Origin, at.T, at.Fitted)
}

func (a *Adaptive) layout(at Placement) mesh.Layout {
	e, v := a.norm.equation.Epoch, &a.norm.view
	l := newLayout(e, a.sizes, at, v.Goal.Tol, a.sizer.coefficients.breaksInReach(e))
	if at.Fitted && a.resolving == e {
		for k := range v.Condensates.Estimators {
			estimator := &v.Condensates.Estimators[k]
			l.add(estimator.Point.At, estimator.CellWidth(at.T))
		}
	}
	if d := e.Model.Domain; d.HasOrigin() && v.Goal.Pointwise { // the cells there have only order 2
		l.add(l.left, v.Scales.Spread*math.Sqrt(v.Goal.Tol)/float64(d.Radial))
	}
	a.sizes = l.mesh.Sizes
	return l.mesh
}
