package fv

import (
	"math"
	"slices"

	"fpsolve/grid"
)

// FindCenter sets m.Center to the consensus point of the initial data, by weighing them on meshes that close in on it.
func (m *Model) FindCenter() error {
	length := m.Right - m.Left
	m.Center = m.Initial.Quantile(0.5)
	for _, core := range []float64{1, 1e-3, 1e-6, 1e-9, 1e-9} {
		m.Center = m.offWalls(m.Center)
		density := func(y float64) float64 { return 1/math.Hypot(y, core*length) + 20/length }
		var sides [2][]float64
		for i, end := range [2]float64{m.Left, m.Right} {
			g, err := grid.NewGrading(0, end-m.Center, density)
			if err != nil {
				return err
			}
			sides[i] = g.AppendEdges(nil, int(30*g.Length())+1)
		}
		slices.Reverse(sides[0])
		cells := newMesh(slices.Concat(sides[0], []float64{0}, sides[1]), m.Center)
		s := newScales(m.Weight, cells.cells(), 300)
		copy(s.arms, cells.nodes)
		if err := s.weigh(&cells, m.Initial.CellMasses(m.Center, cells.edges), 1); err != nil {
			return atTime(err, 0)
		}
		m.Center, m.Weight.faintStart = m.Center+s.offset, s.faint
	}
	for _, atom := range m.Initial.PointMasses() {
		if math.Abs(atom.X-m.Center) < 1e-9*length {
			m.Center = atom.X
		}
	}
	m.Center = m.offWalls(m.Center)
	m.FirstCenter = m.Center
	return nil
}

// path is the stretch in which the centre is likely to stay.
func (m *Model) path() (low, high float64) {
	median, best := m.Initial.Quantile(0.5), min(max(m.Minimizer, m.Left), m.Right)
	return min(m.Center, median, best), max(m.Center, median, best)
}

// offWalls keeps a moving centre strictly inside, so that both sides of the mesh have a length.
func (m *Model) offWalls(c float64) float64 {
	gap := 1e-12*(m.Right-m.Left) + 1e-15*math.Abs(c)
	return min(max(c, m.Left+gap), m.Right-gap)
}

// SkipLeap moves the centre to best, the least point of the objective, if the consensus point gets there in less than
// the given time. Noise leaves a density of about e^(−d²/(4Dt)) at the distance d, which a large γ amplifies long before
// a float64 can hold it.
func (m *Model) SkipLeap(best, negligible float64) {
	drop := m.Weight.at(m.Center) - m.Weight.at(best)
	distance := best - m.Center
	gain := m.Weight.Gamma * drop
	noise := math.Inf(1)
	if m.Core.Sticky {
		// Noise in proportion to the distance spreads ln|y| instead, from the width of the weight.
		distance, noise = math.Log(gain), m.Diffusion*m.Core.H2
		if !m.PowerLaws || m.Core.Eta != 1 || len(m.Initial.PointMasses()) > 0 {
			return
		}
	} else {
		for _, share := range []float64{0.01, 0.25, 0.5, 0.75, 1} {
			h2, _ := m.coefficientsAt(share * distance)
			noise = min(noise, m.Diffusion*h2)
		}
	}
	if !(gain > 500 && distance*distance < 4*noise*negligible*gain) {
		return
	}
	if m.Weight.faintStart || m.Initial.At(best) > 0 { // the data's own tail reaches there
		m.FirstCenter = best
	}
	m.Center, m.Weight.instant = m.offWalls(best), true
}

// Pin fixes the centre at best, the least point of the objective, if there is mass there and the weight confines the
// consensus point to within the given distance of it. It returns how far the true one may be, or 0 if it stays free.
func (m *Model) Pin(best, negligible float64) float64 {
	if !m.Weight.instant && !(m.Initial.At(best) > 0) {
		return 0
	}
	reach := m.Weight.reach(best, m.Left, m.Right)
	if !(reach <= negligible) {
		return 0
	}
	if !m.Weight.instant {
		m.FirstCenter = best
	}
	m.Center, m.Weight = best, nil
	return reach
}

// RootMeanSquare estimates the distance of the mass from a point.
func RootMeanSquare(initial *grid.Measure, from float64) float64 {
	sum := 0.0
	for i := range quantiles {
		d := initial.Quantile((float64(i)+0.5)/quantiles) - from
		sum += d * d
	}
	return math.Sqrt(sum / quantiles)
}
