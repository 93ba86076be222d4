package grid

import (
	"math"
	"slices"
	"sort"

	"fpsolve/internal/sorted"
)

// Measure is a [Density] on an interval, scaled to mass 1. It is safe for concurrent use.
type Measure struct {
	shape       shape
	atoms       []PointMass // at the shape's scale, from left to right
	belowAtom   []float64   // the shape's mass on the left of each atom
	left, right float64
	total       float64
}

func (m *Measure) sortAtoms() {
	sorted.By(m.atoms, func(a PointMass) float64 { return a.X })
	for _, atom := range m.atoms {
		m.belowAtom = append(m.belowAtom, m.shape.between(m.left, atom.X))
	}
}

// OwnMass is the mass within the interval before scaling.
func (m *Measure) OwnMass() float64 { return m.total }

// CutOff is the share of the density's whole mass that lies beyond the interval.
func (m *Measure) CutOff() float64 { return 1 / (1 + m.total/m.shape.outside()) }

// At is the density at x, point masses left out.
func (m *Measure) At(x float64) float64 {
	if !(m.left <= x && x <= m.right) {
		return 0
	}
	return m.shape.at(x) / m.total
}

// Max is the greatest density; +Inf with a point mass or a singularity.
func (m *Measure) Max() float64 {
	if len(m.atoms) > 0 {
		return math.Inf(1)
	}
	return m.shape.max() / m.total
}

// Density is [Measure.At] on a line. For a radial measure it is the density in space at the radius x.
func (m *Measure) Density(x float64) float64 {
	if !(m.left <= x && x <= m.right) {
		return 0
	}
	return m.shape.flat().at(x) / m.total
}

// Peak is the greatest [Measure.Density]; +Inf with a point mass or a singularity.
func (m *Measure) Peak() float64 {
	if len(m.atoms) > 0 {
		return math.Inf(1)
	}
	return m.shape.flat().max() / m.total
}

// PointMasses returns the point masses, from left to right.
func (m *Measure) PointMasses() []PointMass {
	atoms := slices.Clone(m.atoms)
	for i := range atoms {
		atoms[i].Mass /= m.total
	}
	return atoms
}

// Jumps returns the points inside the interval where the density jumps: the largest few, from left to right.
func (m *Measure) Jumps() []float64 { return m.shape.jumps() }

// Between is the mass in [a, b). A point mass on the right wall belongs to the intervals that end there.
func (m *Measure) Between(a, b float64) float64 {
	mass := m.spread(a, b)
	for _, atom := range m.atoms {
		if a <= atom.X && (atom.X < b || atom.X == b && b == m.right) {
			mass += atom.Mass
		}
	}
	return mass / m.total
}

func (m *Measure) spread(a, b float64) float64 {
	a, b = max(a, m.left), min(b, m.right)
	if !(a < b) {
		return 0
	}
	return m.shape.between(a, b)
}

// Quantile is the point with the share u of the mass on its left, for u in [0, 1].
func (m *Measure) Quantile(u float64) float64 {
	mass := u * m.total
	for i, atom := range m.atoms {
		if mass < m.belowAtom[i] {
			break
		}
		if mass <= m.belowAtom[i]+atom.Mass*(1+1e-15) {
			return atom.X
		}
		mass -= atom.Mass
	}
	return min(max(m.shape.quantile(mass), m.left), m.right)
}

// CellMasses returns the mass in each cell of a mesh whose increasing edges are given as distances from origin.
// Cells too narrow to be told apart beside origin still get their mass. A point mass on an edge is split evenly.
func (m *Measure) CellMasses(origin float64, edges []float64) []float64 {
	if len(edges) < 2 {
		return nil
	}
	masses := make([]float64, len(edges)-1)
	for i := range masses {
		a, b := origin+edges[i], origin+edges[i+1]
		if a == b && edges[i] < 0 {
			a = math.Nextafter(a, math.Inf(-1))
		} else if a == b {
			b = math.Nextafter(b, math.Inf(1))
		}
		masses[i] = m.spread(a, b) / m.total * ((edges[i+1] - edges[i]) / (b - a))
	}
	last := len(masses) - 1
	for _, atom := range m.atoms {
		y := atom.X - origin
		slack := 1e-13 * math.Abs(y)
		masses[min(max(sort.SearchFloat64s(edges, y-slack)-1, 0), last)] += atom.Mass / m.total / 2
		masses[min(max(sort.SearchFloat64s(edges, math.Nextafter(y+slack, math.Inf(1)))-1, 0), last)] += atom.Mass / m.total / 2
	}
	return masses
}
