package landscape

import (
	"math"
	"sync"

	"fpsolve/internal/chebyshev"
	"fpsolve/internal/logs"
)

// cell is a range of τ within a piece, with all that the mass on it needs besides A. Its nodes include its ends, so it
// cannot step over the sharp edge of a Fermi sea.
type cell struct {
	*piece
	from, to float64
	nodes    [len(chebyshev.Values{})]node // their factors include the volume and the width
}

const maxCells = 200_000

var weights = sync.OnceValue(chebyshev.Weights)

func (p *piece) newCell(from, to float64) *cell {
	c := &cell{piece: p, from: from, to: to}
	logWidth := math.Log(to - from)
	for i := range c.nodes {
		tau := c.tau(i)
		c.nodes[i] = p.nodeAt(tau)
		c.nodes[i].logFactor += p.logVolume(tau) + logWidth
	}
	return c
}

func (c *cell) tau(i int) float64 { return c.from + chebyshev.Node(i)*(c.to-c.from) }

// cells covers a range of τ. Those of a tail grow inward.
func (p *piece) cells(from, to float64) (cells []*cell) {
	for width := 4.0; p.panel == nil && to-2*width > from; to, width = to-width, 8*width {
		cells = append(cells, p.newCell(to-width, to))
	}
	return append(cells, p.newCell(from, to))
}

func (n node) logDensity(alpha, logA float64) float64 {
	return n.logFactor - logs.Add(logA+alpha*n.potential, n.logJ)/alpha
}

// moment is the integral of (x − c)^order f for one value of ln A. The order is 0 or 2.
type moment struct {
	logA  float64
	order int
}

// integrand returns the logarithms of its values at a cell's nodes.
func (m moment) integrand(c *cell) (v chebyshev.Values) {
	for i, n := range c.nodes {
		if v[i] = n.logDensity(c.Alpha, m.logA); m.order != 0 && c.origin == c.Center {
			v[i] += 2 * c.tau(i)
		} else if m.order != 0 {
			v[i] += 2 * math.Log(math.Abs(c.origin-c.Center+c.side*math.Exp(c.tau(i))))
		}
	}
	return v
}

func logRule(v *chebyshev.Values) float64 {
	scale, sum := math.Inf(-1), 0.0
	for _, value := range v {
		scale = max(scale, value)
	}
	if math.IsInf(scale, 0) {
		return scale
	}
	for i, weight := range weights() {
		sum += weight * math.Exp(v[i]-scale)
	}
	return scale + math.Log(sum)
}

// over returns the moment's logarithm on the cells as they are.
func (m moment) over(cells ...*cell) float64 {
	total := math.Inf(-1)
	for _, c := range cells {
		v := m.integrand(c)
		total = logs.Add(total, logRule(&v))
	}
	return total
}

// refine halves cells until the moment is resolved, and returns its logarithm.
func (m moment) refine(cells []*cell) (finer []*cell, logTotal float64, err error) {
	for {
		logTotal, finer = m.over(cells...), make([]*cell, 0, len(cells))
		for _, c := range cells {
			if middle := c.from/2 + c.to/2; m.isRough(c, logTotal) {
				finer = append(finer, c.newCell(c.from, middle), c.newCell(middle, c.to))
			} else {
				finer = append(finer, c)
			}
		}
		if math.IsNaN(logTotal) || len(finer) > maxCells {
			return nil, math.NaN(), unresolved(cells[len(cells)/2].origin)
		}
		if len(finer) == len(cells) {
			return cells, logTotal, nil
		}
		cells = finer
	}
}

func (m moment) isRough(c *cell, logTotal float64) bool {
	const tolerance = 1e-13 // of the fit; its integral is better
	v := m.integrand(c)
	top := 0
	for i := range v {
		if v[i] > v[top] {
			top = i
		}
	}
	share := math.Exp(v[top] - logTotal)
	if !(share > tolerance) || c.to-c.from < 1e-13*max(1, math.Abs(c.to)) {
		return false
	}
	n := c.nodes[top]
	rounding := 1e-15 * (math.Abs(n.logFactor) + math.Abs(v[top]) + 1/c.Alpha)
	fit, _ := fitScaled(&v)
	return fit.Roughness() > max(tolerance/share, rounding)
}

// diverges reports whether the mass in a tail has no end.
func (p *piece) diverges(logA float64) bool {
	const depth = -1e9
	at := func(tau float64) float64 { return p.nodeAt(tau).logDensity(p.Alpha, logA) + p.logVolume(tau) }
	return p.panel == nil && !(at(2*depth) < at(depth)-1)
}
