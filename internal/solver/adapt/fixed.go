package adapt

import (
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/semidiscrete"
)

// PilotTol is that of the rough run which grades a fixed mesh. It does not depend on the number of cells, so that more of
// them refine the same mesh.
const PilotTol = 1e-3

// History is the widths of all the grids that such a run has used.
type History struct {
	BlownUp bool

	resting, following []mesh.Size // at distances from the first origin, and from the centre
	origin             float64
	fitted             bool
	core               float64 // the least width at a singular point
}

// Add notes a grid. A nil history notes nothing.
func (h *History) Add(g *semidiscrete.Grid) {
	if h == nil {
		return
	}
	if h.resting == nil {
		h.origin, h.core = g.Origin, math.Inf(1)
	}
	for i, width := range g.Cells.Widths {
		h.following = append(h.following, mesh.Size{At: g.Cells.Middle(i), Width: width})
		h.resting = append(h.resting, mesh.Size{At: g.Cells.Middle(i) + (g.Origin - h.origin), Width: width})
	}
	for _, i := range g.Cells.Core {
		h.fitted, h.core = true, min(h.core, g.Cells.Widths[i])
	}
}

// Fixed is the controller that never remeshes.
type Fixed struct {
	Equation *semidiscrete.Equation
	Cells    int
	Pilot    *History // grades the mesh; nil makes equal cells

	changed float64 // the time of the last change of epoch
}

// FixedTol is about the relative error of so many cells, which that of measuring should not exceed.
func FixedTol(cells int) float64 { return min(max(3/math.Pow(float64(cells), 2), 1e-10), 1e-2) }

// Start builds the one mesh, about the consensus point if there is one.
func (f *Fixed) Start() ([]float64, error) {
	q := f.Equation
	unknowns := semidiscrete.Project(q, f.grid())
	if q.Center == nil {
		return unknowns, nil
	}
	return semidiscrete.Recenter(q, 0, func(g semidiscrete.Grid) []float64 { return semidiscrete.Project(q, g) })
}

func (f *Fixed) grid() semidiscrete.Grid {
	q, e, h := f.Equation, f.Equation.Epoch, f.Pilot
	if h == nil {
		left, right := e.Region.Span(e.Center)
		return q.NewGrid(mesh.Uniform(left, right, f.Cells), e.Center, 0, e.Singular() || e.Condenses())
	}
	l := newLayout(e, f.sizes(), Placement{Origin: h.origin, Fitted: h.fitted}, PilotTol, e.Breaks).mesh
	l.Cells = f.Cells
	if len(l.Breaks) > f.Cells/2+1 {
		l.Breaks = slices.DeleteFunc(l.Breaks, func(y float64) bool {
			return y != 0 && slices.ContainsFunc(e.Breaks, func(b analysis.Break) bool { return b.X-h.origin == y })
		})
	}
	return q.NewGrid(new(mesh.Builder).Build(l), h.origin, 0, h.fitted)
}

// sizes are the finest that the pilot had at each place.
func (f *Fixed) sizes() []mesh.Size {
	e, h := f.Equation.Epoch, f.Pilot
	sizes := slices.Clone(h.resting)
	if h.fitted {
		sizes = slices.Clone(h.following)
	}
	if h.BlownUp { // the errors of measuring it shrink along with those of the cells
		for _, p := range e.Points {
			width := h.core * math.Pow(min(FixedTol(f.Cells)/PilotTol, 1), p.WidthExponent())
			sizes = append(sizes, mesh.Size{At: p.At, Width: max(width, 1e-12*math.Abs(p.At), float64(semidiscrete.UnderflowOf(e.Model)))})
		}
	}
	least := e.Model.Domain.Scale() * max(math.Exp(-float64(f.Cells)/4), 1e-130) // few cells cannot span many orders of magnitude
	for k := range sizes {
		sizes[k].Width = max(sizes[k].Width, least)
	}
	return sizes
}

// Review finds no fault.
func (*Fixed) Review(semidiscrete.Point) Review { return Review{Patience: reviewRarely} }

// Decide keeps the mesh.
func (*Fixed) Decide(Review, int, bool) Decision { return Keep }

// NextGrid is the present one.
func (f *Fixed) NextGrid(semidiscrete.Point) (semidiscrete.Grid, error) { return f.Equation.Grid, nil }

// Keep notes the time.
func (f *Fixed) Keep(p semidiscrete.Point) { f.changed = p.T }

// GridAfterChange has the same cells.
func (f *Fixed) GridAfterChange(_, to float64) semidiscrete.Grid {
	return f.Equation.SameGrid(to, f.changed)
}
