package grid

import (
	"fmt"
	"slices"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
)

// Density is the shape of a distribution of mass. The zero value is uniform on whatever interval it is put on.
// Its arguments are checked by [Density.On].
type Density struct {
	restrict func(left, right float64, in space, guides []feature.Finder) (shape, error)
	guides   []feature.Finder
	atoms    []PointMass
	space    space
}

// PointMass is mass that sits at one point.
type PointMass struct{ X, Mass float64 }

// shape is the part of a density without point masses, on an interval and at its own scale.
type shape interface {
	at(x float64) float64
	between(a, b float64) float64  // keeps its relative accuracy in tails and on short intervals
	quantile(mass float64) float64 // the point with that much mass on its left
	max() float64
	jumps() []float64
	outside() float64 // the mass beyond the interval
	flat() shape      // the density in space, of which this is the radius's; on a line, itself
}

func invalid(value any, want string, args ...any) error {
	return &check.Error{Name: "initial", Value: value, Want: fmt.Sprintf(want, args...)}
}

// Uniform is 1 between a and b.
func Uniform(a, b float64) Density {
	return Density{restrict: func(left, right float64, in space, _ []feature.Finder) (shape, error) {
		if !(a < b && check.IsFinite(b-a)) {
			return nil, invalid(fmt.Sprintf("uniform(%v,%v)", a, b), "needs two finite ends, the smaller first")
		}
		return in.pieces([]float64{a, b}, []parabola{{1, 1, 1}}, left, right), nil
	}}
}

// Normal is the Gaussian of mass 1 with the given mean and standard deviation.
func Normal(mean, sd float64) Density {
	return Density{restrict: func(left, right float64, in space, _ []feature.Finder) (shape, error) {
		if !(check.IsFinite(mean) && check.IsFinite(sd) && sd > 0) {
			return nil, invalid(fmt.Sprintf("normal(%v,%v)", mean, sd), "needs a finite mean and a finite deviation above 0")
		}
		return in.normal(normal{mean, sd, left, right}), nil
	}}
}

// Delta is mass 1 at the point x.
func Delta(x float64) Density {
	nothing := func(left, right float64, _ space, _ []feature.Finder) (shape, error) {
		return newPieces([]float64{left, right}, []parabola{{}}, left, right), nil
	}
	return Density{restrict: nothing, atoms: []PointMass{{x, 1}}}
}

// Func is the density f. It may have jumps and integrable singularities. It is sampled at 8192 points, at more
// about 0 in a wide interval, and then wherever it varies. A lone spike between those points is missed, unless it is
// among a problem's Breaks. If f turns negative beyond the
// interval, or its mass there has no end, nothing counts as cut off.
func Func(f func(x float64) float64) Density {
	return Density{restrict: func(left, right float64, in space, guides []feature.Finder) (shape, error) {
		if f == nil {
			return nil, invalid(nil, "needs a function, not nil")
		}
		s, err := sample(f, firstEdges(feature.Window{Left: left, Right: right}, feature.Join(guides...)), in)
		spread := in.spread(f)
		return curve{shape: s, f: f, isDensity: func() bool { return diesOut(spread, left, left-right) && diesOut(spread, right, right-left) }}, err
	}}
}

// Points joins the values f at the increasing points x by straight lines, and is 0 beyond them.
// A point given twice is a jump.
func Points(x, f []float64) Density {
	x, f = slices.Clone(x), slices.Clone(f)
	return Density{restrict: func(left, right float64, in space, _ []feature.Finder) (shape, error) {
		if err := checkTable(x, f, len(x)); err != nil {
			return nil, err
		}
		lines := make([]parabola, len(x)-1)
		for i := range lines {
			lines[i] = parabola{f[i], (f[i] + f[i+1]) / 2, f[i+1]}
		}
		return in.pieces(x, lines, left, right), nil
	}}
}

// Cells has the averages f between the increasing edges, and is 0 beyond them. Within a cell it is a parabola
// that fits the neighbours, or a constant beside a jump.
func Cells(edges, f []float64) Density {
	edges, f = slices.Clone(edges), slices.Clone(f)
	return Density{restrict: func(left, right float64, in space, _ []feature.Finder) (shape, error) {
		if err := checkTable(edges, f, len(edges)-1); err != nil {
			return nil, err
		}
		if in.isLine() {
			return newPieces(edges, reconstruct(edges, f), left, right), nil
		}
		if edges[0] < 0 {
			return nil, invalid(fmt.Sprintf("a shell from %v", edges[0]), "cannot have a negative radius")
		}
		edges, f := in.splitSteep(edges, f)
		return in.pieces(edges, in.reconstruct(edges, f), left, right), nil
	}}
}

func checkTable(x, f []float64, values int) error {
	if len(x) < 2 || len(f) != values {
		return invalid(nil, "needs at least 2 positions and a value for each point or cell, not %d and %d", len(x), len(f))
	}
	for i := range x {
		if !check.IsFinite(x[i]) || i > 0 && x[i] < x[i-1] {
			return invalid(nil, "needs finite, increasing positions; number %d is %v", i+1, x[i])
		}
	}
	for i := range f {
		if err := checkValue(x[i], f[i]); err != nil {
			return err
		}
	}
	return nil
}

func checkValue(x, f float64) error {
	if f >= 0 && check.IsFinite(f) {
		return nil
	}
	return invalid(fmt.Sprintf("%.6g at x = %.6g", f, x), "must be finite and not negative")
}

// WithPointMass returns d plus a point mass at x, on the scale of d's own mass.
func (d Density) WithPointMass(x, mass float64) Density {
	d.atoms = append(slices.Clone(d.atoms), PointMass{x, mass})
	return d
}

// Guided returns d with the features that its functions are sampled at. It serves this module's own packages; other
// callers declare a problem's Breaks.
func (d Density) Guided(find feature.Finder) Density {
	d.guides = append(slices.Clone(d.guides), find)
	return d
}

// On restricts d to [left, right] and scales it to mass 1. It returns an error for invalid arguments of d, negative
// values, a point mass outside the interval, or no mass inside it.
func (d Density) On(left, right float64) (*Measure, error) {
	if err := check.Interval("domain", left, right); err != nil {
		return nil, err
	}
	if left < 0 && !d.space.isLine() {
		return nil, &check.Error{Name: "domain", Value: left, Want: "is a range of radii, and cannot be negative"}
	}
	s, err := d.shapeOn(left, right, d.space, nil)
	if err != nil {
		return nil, err
	}
	m := &Measure{shape: s, left: left, right: right, total: s.between(left, right)}
	for _, atom := range d.atoms {
		if !(left <= atom.X && atom.X <= right) {
			return nil, invalid(fmt.Sprintf("a point mass at %v", atom.X), "must lie in the domain [%v, %v]", left, right)
		}
		if err := checkValue(atom.X, atom.Mass); err != nil {
			return nil, err
		}
		if atom.Mass > 0 {
			m.atoms = append(m.atoms, atom)
			m.total += atom.Mass
		}
	}
	if !(m.total > 1e-290) {
		return nil, invalid(nil, "has no mass in the domain [%v, %v]", left, right)
	}
	if !check.IsFinite(m.total) {
		return nil, invalid(nil, "has more mass than a float64 holds")
	}
	m.sortAtoms()
	return m, nil
}

func (d Density) shapeOn(left, right float64, in space, guides []feature.Finder) (shape, error) {
	if d.restrict == nil {
		d = Uniform(left, right)
	}
	return d.restrict(left, right, in, slices.Concat(d.guides, guides))
}
