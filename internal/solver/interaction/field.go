package interaction

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sort"

	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

// Field is a kernel on a mesh: the velocity at the inner faces is Σ Columns[r]·(Rows[r]·masses). Without Columns, each face
// has a row of its own. The zero value is ready for Assemble.
type Field struct {
	Rows, Columns [][]float64

	kernel     *Kernel
	center     float64
	functional profile.Functional
	moments    []float64 // Rows·masses
	x, z, same []float64
	cuts       []float64 // of a row, as distances from the centre
	storage    [2][]float64
	err        error
}

// mostRoughCells keeps the rows of a rough kernel within 200 MB.
const mostRoughCells = 5000

// ErrTooManyCells is returned for a mesh that is too large for a rough kernel.
var ErrTooManyCells = errors.New("an interaction that jumps, kinks or is very narrow allows at most 5000 cells")

// Geometry is a mesh as it lies in the domain.
type Geometry struct {
	Cells     *profile.Cells
	Map       mesh.Map
	Center    float64
	Symmetric bool    // the mesh is the right half, and the density even
	Mirror    float64 // about the point at this distance from the centre
}

// Assemble sets the rows, to a relative error of tol, and the columns at the given distances from the centre, which are those of
// the inner faces.
func (f *Field) Assemble(k *Kernel, p Geometry, faces []float64, tol float64) error {
	f.kernel, f.center, f.err = k, p.Center, nil
	f.functional.Prepare(p.Cells, p.Map)
	count := len(faces)
	if k.smooth {
		count = len(k.terms)
	}
	if !k.smooth && count > mostRoughCells {
		return ErrTooManyCells
	}
	f.Rows, f.moments = cut(f.Rows, &f.storage[0], count, p.Cells.Cells()), slab.Fit(f.moments, count)
	for r, row := range f.Rows {
		if k.smooth {
			f.weigh(row, k.terms[r].x, -1, p, tol)
		} else {
			f.weigh(row, p.Center+faces[r], r+1, p, tol)
		}
	}
	if f.Columns = f.Columns[:0]; !k.smooth {
		return f.err
	}
	k.reduceRows(f.Rows)
	return cmp.Or(f.err, f.SetColumns(faces, 0))
}

// SetColumns sets the columns of a smooth kernel for points that lie offset beyond the given distances from the centre.
func (f *Field) SetColumns(faces []float64, offset float64) error {
	f.Columns = cut(f.Columns, &f.storage[1], len(f.kernel.terms), len(faces))
	f.x, f.same = slab.Fit(f.x, len(faces)), slab.Fit(f.same, len(faces))
	for j, y := range faces {
		f.x[j] = min(max(f.center+offset+y, f.kernel.left), f.kernel.right)
	}
	return f.kernel.columns(f.Columns, f.x, f.same)
}

// cut returns so many slices of n zeros.
func cut(rows [][]float64, storage *[]float64, count, n int) [][]float64 {
	*storage, rows = slab.Fit(*storage, count*n), rows[:0]
	clear(*storage)
	for r := range count {
		rows = append(rows, (*storage)[r*n:][:n])
	}
	return rows
}

// weigh sets the weights of the masses in the velocity at x, which is the given edge if that is not negative.
func (f *Field) weigh(row []float64, x float64, edge int, p Geometry, tol float64) {
	cuts := f.kernel.features.cuts(x)
	for _, mirror := range [2]float64{1, -1} {
		f.cuts = f.cuts[:0]
		for _, z := range cuts {
			f.cuts = append(f.cuts, p.Mirror+mirror*(z-f.center-p.Mirror))
		}
		slices.Sort(f.cuts)
		f.functional.Weigh(row, func(dst, y []float64) {
			f.z, f.same = slab.Fit(f.z, len(y)), slab.Fit(f.same, len(y))
			for i, y := range y {
				if f.same[i], f.z[i] = x, f.center+p.Mirror+mirror*(y-p.Mirror); f.z[i] == x { // only rounding puts a node there
					f.z[i] = math.Nextafter(x, math.Inf(1))
				}
			}
			f.err = cmp.Or(f.err, f.kernel.k(dst, f.same, f.z))
		}, edge, f.cuts, tol*f.kernel.Size)
		if edge = -1; !p.Symmetric {
			return
		}
	}
}

// SetMasses takes in the cells' masses.
func (f *Field) SetMasses(masses []float64) {
	for r, row := range f.Rows {
		f.moments[r] = floats.Dot(row, masses)
	}
}

// Velocity sets dst to that of those masses at the inner faces.
func (f *Field) Velocity(dst []float64) {
	if !f.kernel.smooth {
		copy(dst, f.moments)
		return
	}
	clear(dst)
	for r, column := range f.Columns {
		floats.AddScaled(dst, f.moments[r], column)
	}
}

// At is their velocity at the distance y from the centre. That of a rough kernel is interpolated between the inner faces.
func (f *Field) At(y float64, faces []float64) float64 {
	if f.kernel.smooth {
		return floats.Dot(f.factorsAt(y), f.moments)
	}
	j := min(max(sort.SearchFloat64s(faces, y), 1), len(faces)-1)
	return f.moments[j] + (f.moments[j-1]-f.moments[j])*(faces[j]-y)/(faces[j]-faces[j-1])
}

// WeightsAt sets dst to the weights of the masses in a smooth kernel's velocity at y, times scale.
func (f *Field) WeightsAt(dst []float64, y, scale float64) {
	clear(dst)
	for r, u := range f.factorsAt(y) {
		floats.AddScaled(dst, scale*u, f.Rows[r])
	}
}

// factorsAt returns each term's u at one point. The faces have shown the kernel to be finite.
func (f *Field) factorsAt(y float64) []float64 {
	k := f.kernel
	f.x, f.z, f.same = slab.Fit(f.x, len(k.terms)), slab.Fit(f.z, len(k.terms)), slab.Fit(f.same, len(k.terms))
	for r, t := range k.terms {
		f.same[r], f.z[r] = min(max(f.center+y, k.left), k.right), t.z
	}
	u := f.x
	_ = k.k(u, f.same, f.z)
	for r, t := range k.terms {
		u[r] = (u[r] - floats.Dot(t.v, u[:r])) / t.pivot
	}
	return u
}

// Leading is the number of terms that matter in a Jacobian.
func (f *Field) Leading() (count int) {
	const most, share = 16, 1e-2
	for r := range min(len(f.Columns), most) {
		if math.Abs(f.kernel.terms[r].pivot) > share*f.kernel.largest {
			count = r + 1
		}
	}
	return count
}
