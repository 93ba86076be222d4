// Package interaction gives the velocity ∫ k(x, z) f(z) dz on a mesh, as a linear function of the cells' masses.
//
// A smooth kernel is a short sum of products u(x)·v(z), which Gaussian elimination finds among its own rows and columns. Its
// velocity costs a few operations a cell. Any other is integrated anew for each face.
package interaction

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Function sets dst[i] to k(x[i], z[i]), or returns an error where that is not finite.
type Function func(dst, x, z []float64) error

// Kernel is k between two walls. It does not change.
type Kernel struct {
	Size float64 // the greatest |k| seen

	k           Function
	left, right float64
	terms       []term
	smooth      bool // the terms add up to k
}

// term is a step of the elimination. What the earlier terms leave of k is v along the row x, and pivot·u along the column z.
type term struct {
	x, z, pivot float64
	u, v        []float64 // the earlier terms' u at x, and their v at z
}

const (
	mostTerms = 48
	rounding  = 1e-13
)

// New samples the kernel. The two grids have different prime sizes, so that z − x takes some ten thousand values.
func New(k Function, left, right float64) (*Kernel, error) {
	kernel := &Kernel{k: k, left: left, right: right}
	x, z := kernel.grid(97, 1/math.Pi), kernel.grid(101, 1/math.E)
	rest, err := kernel.table(x, z)
	if err != nil {
		return nil, err
	}
	kernel.Size = floats.Norm(rest, math.Inf(1))
	if kernel.eliminate(rest, x, z) {
		err = kernel.verify()
	}
	return kernel, err
}

// Smooth reports whether the kernel is a short sum of products.
func (k *Kernel) Smooth() bool { return k.smooth }

// grid crowds toward the walls, where interpolation is hardest.
func (k *Kernel) grid(count int, offset float64) []float64 {
	points := make([]float64, count)
	for i := range points {
		points[i] = k.left + (k.right-k.left)*(1-math.Cos(math.Pi*(float64(i)+offset)/float64(count)))/2
	}
	return points
}

// table returns k for all pairs, row by row.
func (k *Kernel) table(x, z []float64) ([]float64, error) {
	values, same := make([]float64, len(x)*len(z)), make([]float64, len(z))
	for i := range x {
		fill(same, x[i])
		if err := k.k(values[i*len(z):][:len(z)], same, z); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func fill(dst []float64, v float64) {
	for i := range dst {
		dst[i] = v
	}
}

// eliminate takes terms out of a table, the largest first, and reports whether they leave only rounding.
func (k *Kernel) eliminate(rest, x, z []float64) bool {
	var columns, rows [][]float64
	for len(k.terms) < mostTerms {
		at := floats.MaxIdx(rest)
		if least := floats.MinIdx(rest); -rest[least] > rest[at] {
			at = least
		}
		if math.Abs(rest[at]) <= rounding*k.Size {
			return true
		}
		i, j := at/len(z), at%len(z)
		t := term{x: x[i], z: z[j], pivot: rest[at]}
		for s := range k.terms {
			t.u, t.v = append(t.u, columns[s][i]), append(t.v, rows[s][j])
		}
		column, row := make([]float64, len(x)), slices.Clone(rest[i*len(z):][:len(z)])
		for i := range x {
			column[i] = rest[i*len(z)+j] / t.pivot
			floats.AddScaled(rest[i*len(z):][:len(z)], -column[i], row)
		}
		k.terms, columns, rows = append(k.terms, t), append(columns, column), append(rows, row)
	}
	return false
}

// verify compares the terms' sum with k at other points.
func (k *Kernel) verify() error {
	x, z := k.grid(89, 1/math.Sqrt2), k.grid(103, 1/math.Phi)
	rest, err := k.table(x, z)
	u, v, same := make([][]float64, len(k.terms)), make([][]float64, len(k.terms)), make([]float64, len(z))
	for r, t := range k.terms {
		u[r], v[r] = make([]float64, len(x)), make([]float64, len(z))
		if fill(same, t.x); err == nil {
			err = k.k(v[r], same, z)
		}
	}
	if err == nil {
		err = k.columns(u, x, same[:len(x)])
	}
	if err != nil {
		return err
	}
	k.reduceRows(v)
	for r := range u {
		for i := range x {
			floats.AddScaled(rest[i*len(z):][:len(z)], -u[r][i], v[r])
		}
	}
	k.smooth = floats.Norm(rest, math.Inf(1)) <= 100*rounding*k.Size
	return nil
}

// columns sets each term's u at the points x, with same as scratch.
func (k *Kernel) columns(u [][]float64, x, same []float64) error {
	for r, t := range k.terms {
		fill(same, t.z)
		if err := k.k(u[r], x, same); err != nil {
			return err
		}
		for s, v := range t.v {
			floats.AddScaled(u[r], -v, u[s])
		}
		floats.Scale(1/t.pivot, u[r])
	}
	return nil
}

// reduceRows turns linear functions of the kernel's rows at the terms' x into those of their v.
func (k *Kernel) reduceRows(v [][]float64) {
	for r, t := range k.terms {
		for s, u := range t.u {
			floats.AddScaled(v[r], -u, v[s])
		}
	}
}

// Mean is that of k(x, z) over the given z, or 0 if it is not finite.
func (k *Kernel) Mean(x float64, z []float64) float64 {
	values, err := k.table([]float64{x}, z)
	if err != nil {
		return 0
	}
	return floats.Sum(values) / float64(len(z))
}

// Odd reports whether mirroring both points about the middle of the domain reverses the velocity, to rounding.
func (k *Kernel) Odd() bool {
	x, z := k.grid(61, 1/math.Pi), k.grid(67, 1/math.E)
	values, err := k.table(x, z)
	for _, points := range [][]float64{x, z} {
		floats.Scale(-1, points)
		floats.AddConst(k.left+k.right, points)
	}
	mirrored, errMirrored := k.table(x, z)
	return err == nil && errMirrored == nil &&
		slices.EqualFunc(values, mirrored, func(a, b float64) bool { return math.Abs(a+b) <= 1e-14*k.Size })
}
