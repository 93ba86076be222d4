package fv

import (
	"math"
	"sort"
)

// mesh holds the cells as distances from the centre. When the centre moves each side stretches as a whole, so the
// walls stay where they are, unless the mesh is at rest.
type mesh struct {
	edges  []float64 // at the initial centre
	nodes  []float64 // at the initial centre; never 0
	mid    int       // the first cell on the right of the centre
	probes [2][3]int // the faces at the three radii of measurement, on the left and on the right

	center  float64
	stretch [2]float64 // of the left and the right side

	resting       bool
	origin, slide float64 // of a mesh at rest: the initial centre, and its distance from the present one
}

func newMesh(edges []float64, center float64) mesh {
	m := mesh{edges: edges, nodes: make([]float64, len(edges)-1), center: center, origin: center, stretch: [2]float64{1, 1}}
	for i := range m.nodes {
		y := (edges[i] + edges[i+1]) / 2
		if least := 1e-6 * (edges[i+1] - edges[i]); math.Abs(y) < least {
			y = least
		}
		if m.nodes[i] = y; y < 0 {
			m.mid = i + 1
		}
	}
	return m
}

func (m *mesh) cells() int { return len(m.nodes) }

func (m *mesh) stretched(y float64) float64 {
	if y < 0 {
		return y*m.stretch[0] + m.slide
	}
	return y*m.stretch[1] + m.slide
}

func (m *mesh) edge(j int) float64 { return m.stretched(m.edges[j]) }

func (m *mesh) node(i int) float64 { return m.stretched(m.nodes[i]) }

// moveTo puts the centre at c, strictly between the walls.
func (m *mesh) moveTo(c, left, right float64) {
	if m.center = c; m.resting {
		m.slide = m.origin - c
		m.mid = sort.SearchFloat64s(m.nodes, -m.slide)
		return
	}
	m.stretch = [2]float64{(left - c) / m.edges[0], (right - c) / m.edges[m.cells()]}
}

// motion is the speed of face j over the speed of the centre.
func (m *mesh) motion(j int) float64 {
	if y := m.edges[j]; y < 0 {
		return 1 - y/m.edges[0]
	}
	return 1 - m.edges[j]/m.edges[m.cells()]
}

// innermost reports whether cell i touches the centre.
func (m *mesh) innermost(i int) bool { return m.edges[i] <= 0 && m.edges[i+1] >= 0 }

// positions returns the edges as distances from the present centre.
func (m *mesh) positions() []float64 {
	y := make([]float64, len(m.edges))
	for j := range y {
		y[j] = m.edge(j)
	}
	return y
}
