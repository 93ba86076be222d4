package coefficient

import (
	"math"

	"fpsolve/fp"
	"fpsolve/internal/vec"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/domain"
)

// Means holds H² and K for each bin. They are averaged as the equation needs: H² f is smooth where f is not,
// so H² takes its harmonic mean. In the two bins at the centre each is taken as a power of |y|, which is exact for KQ.
type Means struct {
	H2, K    []float64
	KPower   []float64 // d ln K/d ln|x − anchor|, which carries K along a particle's path
	Constant bool      // H = K = 1

	problem   *fp.Problem
	domain    *domain.Domain
	histogram *bins.Histogram

	hPower []float64
	// The two Gauss points of each bin: all the left ones, then all the right ones.
	x, y, fromAnchor []float64
	h2, k            []float64
}

func newMeans(p *fp.Problem, d *domain.Domain, h *bins.Histogram) *Means {
	m := &Means{problem: p, domain: d, histogram: h, Constant: p.Kind() == fp.KQ && p.Eta == 0}
	bins.Allocate(h.Len(), &m.H2, &m.K, &m.hPower, &m.KPower)
	if !m.Constant {
		bins.Allocate(2*h.Len(), &m.x, &m.y, &m.fromAnchor, &m.h2, &m.k)
	}
	for i := range m.H2 {
		m.H2[i], m.K[i] = 1, 1
	}
	return m
}

// Update averages at the time t between the edges, which are the histogram's or their images under the drift.
func (m *Means) Update(edges []float64, t float64) error {
	if m.Constant {
		return nil
	}
	offset, cusp := m.focus(edges)
	if err := m.sample(edges, offset, t); err != nil {
		return err
	}
	n := len(m.H2)
	logRatio := m.x[:n]
	for i := range n {
		m.H2[i] = 2 / (1/m.h2[i] + 1/m.h2[n+i])
		m.K[i] = math.Sqrt(m.k[i]) * math.Sqrt(m.k[n+i])
		logRatio[i], m.hPower[i], m.KPower[i] = m.fromAnchor[n+i]/m.fromAnchor[i], m.h2[n+i]/m.h2[i], m.k[n+i]/m.k[i]
	}
	vec.Log(logRatio, logRatio)
	vec.Log(m.hPower, m.hPower)
	vec.Log(m.KPower, m.KPower)
	for i, l := range logRatio {
		m.hPower[i], m.KPower[i] = bins.FiniteOrZero(m.hPower[i]/(2*l)), bins.FiniteOrZero(m.KPower[i]/l)
	}
	if cusp >= 0 {
		m.averageAtCusp(cusp-1, edges)
		m.averageAtCusp(cusp, edges)
	}
	return nil
}

// focus returns the distance from the centre to the anchor, and the edge at which H and K may go like powers, or −1.
// A moving centre that has stayed near the anchor is taken to be on it.
func (m *Means) focus(edges []float64) (offset float64, cusp int) {
	h := m.histogram
	offset, cusp = h.Anchor()-h.Center, h.Layout.AnchorEdge()
	if !h.Layout.Focused || cusp < 0 || cusp >= len(edges) {
		return offset, -1
	}
	near := h.HalfWidthAt(cusp)
	if m.problem.Objective != nil && math.Abs(offset) < near {
		offset = 0
	}
	if !(math.Abs(edges[cusp]) < near/10) {
		cusp = -1
	}
	return offset, cusp
}

// sample evaluates H² and K at the Gauss points.
func (m *Means) sample(edges []float64, offset, t float64) error {
	const gauss = 0.28867513459481287 // 1/√12
	n, anchor := len(m.H2), m.histogram.Anchor()
	for i := range n {
		middle, width := (edges[i]+edges[i+1])/2, edges[i+1]-edges[i]
		m.fromAnchor[i], m.fromAnchor[n+i] = middle-gauss*width, middle+gauss*width
	}
	for i, u := range m.fromAnchor {
		m.x[i], m.y[i] = m.domain.Within(anchor+u, 0), u+offset
		if m.x[i] != anchor+u {
			m.y[i] += m.x[i] - (anchor + u)
		}
	}
	return m.problem.CoefficientsAt(m.h2, m.k, m.x, m.y, t)
}

// averageAtCusp takes the means of H⁻² and K^(−1/α) over a bin that touches the anchor, if the bin exists.
// The harmonic mean of H² is 0 when it vanishes like |y| or faster: then the centre absorbs.
func (m *Means) averageAtCusp(i int, edges []float64) {
	if i < 0 || i >= len(m.H2) {
		return
	}
	p := m.problem
	reach, d := math.Abs((edges[i+1]-edges[i])/m.fromAnchor[i]), 1.0
	if p.Radial > 0 && i == 0 && p.Domain[0] == 0 { // the means are over a ball
		d = float64(p.Radial)
	}
	if power := 2 * m.hPower[i]; power > 0 {
		m.H2[i] = m.h2[i] * math.Pow(reach, min(power, d)) * max(0, 1-power/d)
	}
	if power := m.KPower[i]; power > 0 && power < d*p.Alpha {
		m.K[i] = m.k[i] * math.Pow(reach, power) * math.Pow(1-power/(d*p.Alpha), p.Alpha)
	}
	if m.hPower[i] > 0.99 { // no noise reaches the centre, in any dimension
		m.H2[i] = 0
	}
	m.KPower[i] = 0 // the drift does not take a particle out of this bin
}

// KPowerAt returns d ln K/d ln s in bin i, where s is the distance from a wall.
func (m *Means) KPowerAt(wall *domain.Wall, i int) float64 {
	n, anchor := len(m.H2), m.histogram.Anchor()
	return math.Log(m.k[n+i]/m.k[i]) / math.Log(wall.Depth(m.fromAnchor[n+i]+anchor)/wall.Depth(m.fromAnchor[i]+anchor))
}
