// Package interaction gives the velocity ∫ k(x, z) f(z) dz on a mesh, as a linear function of the cells' masses.
//
// A smooth kernel is a short sum of products u(x)·v(z), which Gaussian elimination finds among its own rows and columns. Its
// velocity costs a few operations a cell. Any other is integrated anew for each face.
package interaction

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/feature"

	"gonum.org/v1/gonum/floats"
)

// Function sets dst[i] to k(x[i], z[i]), or returns an error where that is not finite.
type Function func(dst, x, z []float64) error

// Kernel is k between two walls. It does not change.
type Kernel struct {
	Size        float64 // of |k| near the mass
	LeastStable Wave

	largest     float64 // |k| on the whole domain
	features    features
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

// New samples the kernel over the domain, near the mass, and on its features.
func New(k Function, left, right float64, known Known) (*Kernel, error) {
	domain := feature.Window{Left: left, Right: right}
	kernel := &Kernel{k: k, left: left, right: right, features: newFeatures(k, domain, known)}
	whole := newPatch(domain, 97, 101, 1/math.Pi, 1/math.E)
	rest, err := kernel.table(whole.x, whole.z)
	if err != nil {
		return nil, err
	}
	kernel.largest = floats.Norm(rest, math.Inf(1))
	if kernel.Size, err = kernel.sizeNearMass(); err != nil {
		return nil, err
	}
	kernel.LeastStable = kernel.leastStableWave(known.Focus)
	kernel.smooth = kernel.eliminate(rest, whole.x, whole.z)
	for _, p := range append(kernel.features.patches, newPatch(domain, 89, 103, 1/math.Sqrt2, 1/math.Phi)) {
		if kernel.smooth && err == nil {
			kernel.smooth, err = kernel.fits(p)
		}
	}
	return kernel, err
}

// sizeNearMass is the greatest |k| that samples there show. A narrow feature between them counts by its integral.
func (k *Kernel) sizeNearMass() (float64, error) {
	near, size := k.features.near, k.largest
	if near != k.features.domain {
		p := newPatch(near, 97, 101, 1/math.Pi, 1/math.E)
		values, err := k.table(p.x, p.z)
		if err != nil {
			return 0, err
		}
		size = floats.Norm(values, math.Inf(1))
	}
	for _, x := range k.features.rows {
		cuts := k.features.cuts(x)
		values, err := k.table([]float64{x}, feature.Midpoints(cuts, 1))
		if err != nil {
			return 0, err
		}
		integral := 0.0
		for j, v := range values {
			if near.Holds(cuts[j]) && near.Holds(cuts[j+1]) {
				integral += math.Abs(v) * (cuts[j+1] - cuts[j])
			}
		}
		size = max(size, integral/near.Length())
	}
	return cmp.Or(size, k.largest), nil
}

// Smooth reports whether the kernel is a short sum of products.
func (k *Kernel) Smooth() bool { return k.smooth }

// table returns k for all pairs, row by row.
func (k *Kernel) table(x, z []float64) ([]float64, error) {
	values, same := make([]float64, len(x)*len(z)), make([]float64, len(z))
	for i := range x {
		fill(same, x[i])
		if err := k.k(values[i*len(z):][:len(z)], same, beside(z, x[i])); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// beside moves those of the points z that lie on x off it, since a kernel may be singular there.
func beside(z []float64, x float64) []float64 {
	if !slices.Contains(z, x) {
		return z
	}
	z = slices.Clone(z)
	for j := range z {
		if z[j] == x {
			z[j] += 4e-16*math.Abs(x) + 1e-100
		}
	}
	return z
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
		if math.Abs(rest[at]) <= rounding*k.largest {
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

// fits reports whether the terms add up to k on a patch.
func (k *Kernel) fits(p patch) (bool, error) {
	x, z := p.x, p.z
	rest, err := k.table(x, z)
	if err != nil {
		return false, err
	}
	// Terms from a wide domain carry the rounding of its large values, which must still be small near the mass.
	allowed := max(100*rounding*max(k.Size, floats.Norm(rest, math.Inf(1))), min(rounding*k.largest, 1e-9*k.Size))
	u, v := make([][]float64, len(k.terms)), make([][]float64, len(k.terms))
	for r, t := range k.terms {
		u[r] = make([]float64, len(x))
		if v[r], err = k.table([]float64{t.x}, z); err != nil {
			return false, err
		}
	}
	if err := k.columns(u, x, make([]float64, len(x))); err != nil {
		return false, err
	}
	k.reduceRows(v)
	for r := range u {
		for i := range x {
			floats.AddScaled(rest[i*len(z):][:len(z)], -u[r][i], v[r])
		}
	}
	return floats.Norm(rest, math.Inf(1)) <= allowed, nil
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
	return k.oddOn(newPatch(k.features.domain, 61, 67, 1/math.Pi, 1/math.E)) &&
		!slices.ContainsFunc(k.features.patches, func(p patch) bool { return !k.oddOn(p) })
}

func (k *Kernel) oddOn(p patch) bool {
	mirror := func(points []float64) []float64 {
		images := floats.ScaleTo(make([]float64, len(points)), -1, points)
		floats.AddConst(k.left+k.right, images)
		return images
	}
	values, err := k.table(p.x, p.z)
	mirrored, errMirrored := k.table(mirror(p.x), mirror(p.z))
	if err != nil || errMirrored != nil {
		return false
	}
	allowed := 1e-14 * max(k.Size, floats.Norm(values, math.Inf(1)))
	for at, v := range values {
		if p.x[at/len(p.z)] != p.z[at%len(p.z)] && math.Abs(v+mirrored[at]) > allowed {
			return false
		}
	}
	return true
}
