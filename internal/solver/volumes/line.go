// Package volumes puts equations on meshes, as a system that package stiff can step. It knows no tolerance but that of
// the consensus point's quadrature.
package volumes

import (
	"math"
	"slices"

	"fpsolve/internal/solver/banded"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/flux"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
)

// Line is one equation on a mesh. Its unknowns are the masses in the cells and, if the centre moves, how far that has
// gone from the mesh's origin.
type Line struct {
	*equation.Equation
	Cells   *profile.Cells
	Origin  float64
	Focused bool // the cells at the centre may hold a point mass, and the mesh goes wherever the centre does
	Flux    flux.Operator
	Moving  *Center // nil for a fixed centre

	high         bool
	placed       float64 // the shift that the coefficients are for
	coefficients coefficients
	factors      banded.Factors
	profile      profile.Profile
	storage      slab.Slab
}

// Start gives a new or a used line its equation; it still needs a mesh. high adds the flux of high order to the two-point
// one, and tol is the relative error allowed in weighing the consensus point.
func (l *Line) Start(e *equation.Equation, high bool, tol float64) {
	if l.Equation, l.high, l.Focused, l.Moving = e, high, false, nil; e.Weight != nil {
		l.Moving = newCenter(l, tol)
	}
}

// Lay returns the cells of a mesh about the given origin.
func (l *Line) Lay(m mesh.Mesh, origin float64, focused bool) *profile.Cells {
	shape := l.Shape(origin)
	var segments []int
	if l.high {
		// A cell at a pole or at a point mass is like none of its neighbours.
		segments = slices.Clone(m.Breaks)
		for _, j := range m.Breaks {
			at := m.Edges[j]
			if focused && at == 0 || slices.ContainsFunc(shape, func(p equation.Pole) bool { return p.At == at }) {
				segments = append(segments, max(j-1, 0), min(j+1, m.Cells()))
			}
		}
		slices.Sort(segments)
		segments = slices.Compact(segments)
	}
	return profile.NewCells(m, shape, segments, focused)
}

// Use moves the line to cells from Lay.
func (l *Line) Use(cells *profile.Cells, origin float64, focused bool) error {
	l.Cells, l.Origin, l.Focused, l.placed = cells, origin, focused, math.NaN()
	alpha, n, c := 0.0, cells.Cells(), &l.coefficients
	if l.Nonlinear() {
		alpha = l.Alpha
	}
	// Without noise at the centre a density is flat there until it blows up, and any error is the seed of an earlier blow-up.
	l.Flux.Flat = l.Core.Sticky
	l.Flux.Resize(n, alpha, cells.Segments)
	l.storage.Cut(n+1, &c.faces, &c.nodes, &c.work, &c.widths, &c.between, &c.at, &c.sweptBetween, &c.sweptAt)
	if m := l.Moving; m != nil {
		m.age = 0
		m.storage.Cut(n+1, &m.column, &m.byShift, &m.response, &m.masses)
	}
	l.Flux.SetCells(cells.Capacity, cells.Widths)
	if err := l.place(0); err != nil {
		return err
	}
	l.carry(0)
	return nil
}

// Unknowns is their number.
func (l *Line) Unknowns() int {
	if l.Moving != nil {
		return l.Cells.Cells() + 1
	}
	return l.Cells.Cells()
}

// Split returns the masses and the centre's shift in a vector of unknowns.
func (l *Line) Split(unknowns []float64) (masses []float64, shift float64) {
	n := l.Cells.Cells()
	if l.Moving != nil {
		shift = unknowns[n]
	}
	return unknowns[:n], shift
}

// frame places the mesh when the centre has moved by shift. The walls stay where they are.
func (l *Line) frame(shift float64) profile.Frame {
	f := profile.AtRest
	if !l.Focused {
		f.Behind = shift
	} else if edges := l.Cells.Edges; shift != 0 {
		f.Stretch = [2]float64{1 - shift/edges[0], 1 - shift/edges[len(edges)-1]}
	}
	return f
}

// Profile returns the density of a vector of unknowns. It holds until the line's next use.
func (l *Line) Profile(unknowns []float64) *profile.Profile {
	masses, shift := l.Split(unknowns)
	l.Flux.Survey(masses)
	return l.surveyed(masses, shift)
}

func (l *Line) surveyed(masses []float64, shift float64) *profile.Profile {
	l.profile.Set(l.Cells, l.frame(shift), masses, l.Flux.Trust)
	return &l.profile
}
