package grid

import (
	"math"
	"slices"
	"sort"

	"fpsolve/internal/check"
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
	return Density{atoms: atoms, restrict: func(left, right float64) (shape, error) {
		m := &mixture{}
		for _, part := range parts {
			if !(part.Weight >= 0 && check.IsFinite(part.Weight)) {
				return nil, invalid(nil, "has a part of weight %v; weights must be finite and not negative", part.Weight)
			}
			restrict := part.Density.restrict
			if restrict == nil {
				restrict = Uniform(left, right).restrict
			}
			s, err := restrict(left, right)
			if err != nil {
				return nil, err
			}
			if part.Weight > 0 {
				m.weights, m.shapes = append(m.weights, part.Weight), append(m.shapes, s)
			}
		}
		m.tabulate(left, right)
		return m, nil
	}}
}

type mixture struct {
	weights []float64
	shapes  []shape
	knots   []float64 // from wall to wall, close wherever a part has mass
	below   []float64 // the mass on the left of each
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

// max looks at the knots, and then ever closer about the highest.
func (m *mixture) max() float64 {
	top := 0
	for i, x := range m.knots {
		if m.at(x) > m.at(m.knots[top]) {
			top = i
		}
	}
	best, a, b := m.knots[top], m.knots[max(top-1, 0)], m.knots[min(top+1, len(m.knots)-1)]
	for share := 0.5; share > 1e-9; share /= 2 {
		for _, x := range [2]float64{max(a, best-share*(b-a)), min(b, best+share*(b-a))} {
			if m.at(x) > m.at(best) {
				best = x
			}
		}
	}
	greatest := m.at(best)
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
