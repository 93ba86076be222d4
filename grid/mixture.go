package grid

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
	"fpsolve/internal/root"
)

// Part is one term of a [Mixture].
type Part struct {
	Weight  float64
	Density Density
}

// Mixture is the sum of the parts, each at its own scale times its weight.
func Mixture(parts ...Part) Density {
	parts = slices.Clone(parts)
	var atoms []PointMass
	for _, part := range parts {
		for _, atom := range part.Density.atoms {
			atoms = append(atoms, PointMass{atom.X, part.Weight * atom.Mass})
		}
	}
	return Density{atoms: atoms, restrict: func(left, right float64, in space, guides []feature.Finder) (shape, error) {
		m := &mixture{}
		for _, part := range parts {
			if !(part.Weight >= 0 && check.IsFinite(part.Weight)) {
				return nil, invalid(nil, "has a part of weight %v; weights must be finite and not negative", part.Weight)
			}
			s, err := part.Density.shapeOn(left, right, cmp.Or(in, part.Density.space), guides)
			if err != nil {
				return nil, err
			}
			if part.Weight > 0 {
				m.weights, m.shapes = append(m.weights, part.Weight), append(m.shapes, s)
			}
		}
		m.tabulate(left, right)
		if !in.isLine() {
			m.inSpace = sync.OnceValue(func() shape { return m.flatten(left, right) })
		}
		return m, nil
	}}
}

type mixture struct {
	weights []float64
	shapes  []shape
	knots   []float64    // from wall to wall, close wherever a part has mass
	below   []float64    // the mass on the left of each
	inSpace func() shape // nil on a line
}

func (m *mixture) flat() shape {
	if m.inSpace == nil {
		return m
	}
	return m.inSpace()
}

func (m *mixture) flatten(left, right float64) shape {
	flat := &mixture{weights: m.weights}
	for _, s := range m.shapes {
		flat.shapes = append(flat.shapes, s.flat())
	}
	flat.tabulate(left, right)
	return flat
}

func (m *mixture) tabulate(left, right float64) {
	const perPart = 256
	m.knots = append(m.jumps(), left, right)
	for _, s := range m.shapes {
		mass := s.between(left, right)
		for i := 1; i < perPart && mass > 0; i++ {
			m.knots = append(m.knots, min(max(s.quantile(mass*float64(i)/perPart), left), right))
		}
	}
	slices.Sort(m.knots)
	m.knots = slices.Compact(m.knots)
	m.below = make([]float64, len(m.knots))
	for i, x := range m.knots[1:] {
		m.below[i+1] = m.below[i] + m.between(m.knots[i], x)
	}
}

func (m *mixture) sum(of func(shape) float64) (total float64) {
	for i, s := range m.shapes {
		total += m.weights[i] * of(s)
	}
	return total
}

func (m *mixture) at(x float64) float64 { return m.sum(func(s shape) float64 { return s.at(x) }) }

func (m *mixture) between(a, b float64) float64 {
	return m.sum(func(s shape) float64 { return s.between(a, b) })
}

func (m *mixture) outside() float64 { return m.sum(shape.outside) }

func (m *mixture) quantile(mass float64) float64 {
	mass = min(mass, m.below[len(m.below)-1])
	i := sort.SearchFloat64s(m.below, max(mass, math.SmallestNonzeroFloat64))
	if i == len(m.knots) { // there are only point masses
		return m.knots[0]
	}
	a, b := m.knots[i-1], m.knots[i]
	x, err := root.Find(func(x float64) float64 { return m.below[i-1] + m.between(a, x) - mass }, a, b, 1e-13*(b-a))
	if err != nil { // rounding has put the zero just beyond b
		return b
	}
	return x
}

func (m *mixture) max() float64 {
	greatest := highest(m.at, m.knots)
	for i, s := range m.shapes {
		greatest = max(greatest, m.weights[i]*s.max())
	}
	return greatest
}

func (m *mixture) jumps() (at []float64) {
	for _, s := range m.shapes {
		at = append(at, s.jumps()...)
	}
	slices.Sort(at)
	return slices.Compact(at)
}

// highest looks at the knots, and then ever closer about the highest.
func highest(f func(float64) float64, knots []float64) float64 {
	top := 0
	for i, x := range knots {
		if f(x) > f(knots[top]) {
			top = i
		}
	}
	best, a, b := knots[top], knots[max(top-1, 0)], knots[min(top+1, len(knots)-1)]
	for share := 0.5; share > 1e-9; share /= 2 {
		for _, x := range [2]float64{max(a, best-share*(b-a)), min(b, best+share*(b-a))} {
			if f(x) > f(best) {
				best = x
			}
		}
	}
	return f(best)
}
