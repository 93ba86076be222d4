// Package volumes puts equations on meshes, as a system that package stiff can step. It knows no tolerance but that of
// the consensus point's quadrature.
package volumes

import (
	"math"
	"slices"

	"fpsolve/internal/solver/banded"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/flux"
	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
)

// Line is one equation on a mesh. Its unknowns are the masses in the cells; if the centre moves, how far that has gone
// from the mesh's origin; and if a wall absorbs, what each of the two has taken.
type Line struct {
	*equation.Equation
	Cells   *profile.Cells
	Origin  float64
	Focused bool // the cells at the sites may hold point masses, and the mesh goes wherever the centre does
	Flux    flux.Operator
	Moving  *Center // nil for a fixed centre

	high              bool
	tol, time, astray float64
	since             float64 // the time at which the mesh was laid
	placed, laid      float64 // the shift that the coefficients are for, and the interaction's field
	field             interaction.Field
	passages          []passage
	border            banded.Border
	coefficients      coefficients
	factors           banded.Factors
	profile           profile.Profile
	storage           slab.Slab
}

// Start gives a new or a used line its equation; it still needs a mesh. high adds the flux of high order to the two-point
// one, and tol is the relative error allowed in weighing the consensus point and the interaction.
func (l *Line) Start(e *equation.Equation, high bool, tol float64) {
	if l.Equation, l.high, l.tol, l.astray, l.Focused, l.Moving = e, high, tol, 0, false, nil; e.Moves() {
		l.Moving = newCenter(l)
	}
}

// Lay returns the cells of a mesh about the given origin.
func (l *Line) Lay(m mesh.Mesh, origin float64, focused bool) *profile.Cells {
	shape := l.Shape(origin)
	var segments []int
	var foci []float64
	for _, s := range l.Sites {
		if focused {
			foci = append(foci, s.At)
		}
	}
	if l.high {
		// A cell at a pole or at a point mass is like none of its neighbours.
		segments = slices.Clone(m.Breaks)
		for _, j := range m.Breaks {
			at := m.Edges[j]
			if slices.Contains(foci, at) || slices.ContainsFunc(shape, func(p equation.Pole) bool { return p.At == at && p.Cusp != 0 }) {
				segments = append(segments, max(j-1, 0), min(j+1, m.Cells()))
			}
		}
		// So is one over which the spheres' area grows too much for a polynomial.
		for i := 0; l.Radial > 0 && i < m.Cells(); i++ {
			if float64(l.Radial-1)*math.Log1p((m.Edges[i+1]-m.Edges[i])/(origin+(m.Edges[i]+m.Edges[i+1])/2)) > steepest {
				segments = append(segments, i, i+1)
			}
		}
		slices.Sort(segments)
		segments = slices.Compact(segments)
	}
	return profile.NewCells(m, shape, segments, foci)
}

// steepest is the logarithm of the greatest ratio of areas in a cell that a stencil reads. Much above 1 the stencils
// are unstable where the drift rules.
const steepest = 0.9

// Use moves the line to cells from Lay, as they lie at the time that was set last. Drive must follow.
func (l *Line) Use(cells *profile.Cells, origin float64, focused bool) {
	l.Cells, l.Origin, l.Focused, l.placed, l.laid = cells, origin, focused, math.NaN(), math.NaN()
	l.since = l.time
	alpha, n, c := 0.0, cells.Cells(), &l.coefficients
	if l.Nonlinear() {
		alpha = l.Alpha
	}
	// Without noise at the centre a density is flat there until it blows up, and any error is the seed of an earlier blow-up.
	l.Flux.Flat = l.Core.Sticky
	l.Flux.Resize(n, alpha, cells.Segments)
	l.storage.Cut(n+1, &c.faces, &c.nodes, &c.gaps, &c.work, &c.widths, &c.between, &c.at, &c.sweptBetween, &c.sweptAt,
		&c.noiseBetween, &c.noiseAt, &c.push, &c.pull, &c.byPush)
	c.brinks = c.brinks[:0]
	if m := l.Moving; m != nil {
		m.age = 0
		m.storage.Cut(l.Unknowns(), &m.column, &m.byShift, &m.response, &m.masses)
	}
	l.Flux.SetCells(cells.Capacity, cells.Widths)
	if l.Radial > 0 && l.high {
		l.setSkew()
	}
}

// Unknowns is their number.
func (l *Line) Unknowns() int { return l.Cells.Cells() + l.Extra() }

// Extra is the number of those that are not cells.
func (l *Line) Extra() (count int) {
	if l.Moving != nil {
		count++
	}
	if l.Leaks() {
		count += 2
	}
	return count
}

// Absorbed returns what the two walls have taken in a vector of unknowns; nothing unless one absorbs.
func (l *Line) Absorbed(unknowns []float64) []float64 {
	if !l.Leaks() {
		return nil
	}
	return unknowns[len(unknowns)-2:]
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
func (l *Line) frame(shift float64) mesh.Map {
	f := mesh.Identity
	if l.Contracts {
		f.Stretch = [2]float64{l.Shrunk(), l.Shrunk()}
	} else if !l.Focused {
		f.Shift = shift
	} else if edges := l.Cells.Edges; shift != 0 {
		f.Stretch = [2]float64{1 - shift/edges[0], 1 - shift/edges[len(edges)-1]}
	}
	return f
}

// Shrunk is the factor by which a mesh that contracts has done so since it was laid.
func (l *Line) Shrunk() float64 { return l.Shrinkage(l.time - l.since) }

// Profile returns the density of a vector of unknowns. It holds until the line's next use.
func (l *Line) Profile(unknowns []float64) *profile.Profile {
	masses, shift := l.Split(unknowns)
	l.Flux.Reconstruct(masses)
	return l.surveyed(masses, shift)
}

func (l *Line) surveyed(masses []float64, shift float64) *profile.Profile {
	l.profile.Set(l.Cells, l.frame(shift), masses, l.Flux.Blending)
	return &l.profile
}
