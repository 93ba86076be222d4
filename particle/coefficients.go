package particle

import (
	"math"

	"fpsolve/fp"
	"fpsolve/internal/vec"
)

// coefficients holds H² and K for each bin. They are averaged as the equation needs: H² f is smooth where f is not,
// so H² takes its harmonic mean. In the two bins at the centre each is taken as a power of |y|, which is exact for KQ.
type coefficients struct {
	problem *fp.Problem

	h2, k []float64
	// hPower and kPower are d ln H/d ln|y| and d ln K/d ln|y|, which carry the values along a particle's path.
	hPower, kPower []float64

	constant   bool      // H = K = 1
	x, y       []float64 // a pair of samples in each bin: all the left ones, then all the right ones; y is from the anchor
	fromCenter []float64
	samples    [2][]float64 // H² and K there
}

func newCoefficients(p *fp.Problem, bins int) *coefficients {
	c := &coefficients{problem: p, constant: p.Kind() == fp.KQ && p.Eta == 0}
	allocate(bins, &c.h2, &c.k, &c.hPower, &c.kPower)
	if !c.constant {
		allocate(2*bins, &c.x, &c.y, &c.fromCenter, &c.samples[0], &c.samples[1])
	}
	for i := range bins {
		c.h2[i], c.k[i] = 1, 1
	}
	return c
}

func allocate(n int, slices ...*[]float64) {
	for _, s := range slices {
		*s = make([]float64, n)
	}
}

// layout is a row of bins: the swarm's, or their images under the drift.
type layout struct {
	edges  []float64 // less the anchor
	anchor float64
	offset float64 // from the centre to the anchor
	cusp   float64 // the index of the edge on the anchor, where H and K may go like powers; negative for none
}

// update averages over the bins at the time t.
func (c *coefficients) update(sw *swarm, bins layout, t float64) error {
	if c.constant {
		return nil
	}
	n, p := len(c.h2), c.problem
	const gauss = 0.28867513459481287 // 1/√12
	for i := range n {
		middle, width := (bins.edges[i]+bins.edges[i+1])/2, bins.edges[i+1]-bins.edges[i]
		c.y[i], c.y[n+i] = middle-gauss*width, middle+gauss*width
	}
	for i, y := range c.y {
		c.x[i] = sw.within(bins.anchor+y, 0)
		if c.fromCenter[i] = y + bins.offset; c.x[i] != bins.anchor+y {
			c.fromCenter[i] += c.x[i] - (bins.anchor + y)
		}
	}
	h2, k := c.samples[0], c.samples[1]
	if err := p.CoefficientsAt(h2, k, c.x, c.fromCenter, t); err != nil {
		return err
	}
	logRatio := c.x[:n]
	for i := range n {
		c.h2[i] = 2 / (1/h2[i] + 1/h2[n+i])
		c.k[i] = math.Sqrt(k[i]) * math.Sqrt(k[n+i])
		logRatio[i], c.hPower[i], c.kPower[i] = c.y[n+i]/c.y[i], h2[n+i]/h2[i], k[n+i]/k[i]
	}
	vec.Log(logRatio, logRatio)
	vec.Log(c.hPower, c.hPower)
	vec.Log(c.kPower, c.kPower)
	for i, l := range logRatio {
		c.hPower[i], c.kPower[i] = finiteOrZero(c.hPower[i]/(2*l)), finiteOrZero(c.kPower[i]/l)
	}
	if right := bins.cusp; right >= 0 && right <= float64(n) {
		c.averageAtCenter(int(right)-1, bins.edges)
		c.averageAtCenter(int(right), bins.edges)
	}
	return nil
}

// averageAtCenter takes the means of H⁻² and K^(−1/α) over a bin that touches the centre, if the bin exists.
// The harmonic mean of H² is 0 when it vanishes like |y| or faster: then the centre absorbs.
func (c *coefficients) averageAtCenter(i int, edges []float64) {
	if i < 0 || i >= len(c.h2) {
		return
	}
	reach, alpha, d := math.Abs((edges[i+1]-edges[i])/c.y[i]), c.problem.Alpha, 1.0
	if c.problem.Radial > 0 && i == 0 && c.problem.Domain[0] == 0 { // the means are over a ball
		d = float64(c.problem.Radial)
	}
	if power := 2 * c.hPower[i]; power > 0 {
		c.h2[i] = c.samples[0][i] * math.Pow(reach, min(power, d)) * max(0, 1-power/d)
	}
	if power := c.kPower[i]; power > 0 && power < d*alpha {
		c.k[i] = c.samples[1][i] * math.Pow(reach, power) * math.Pow(1-power/(d*alpha), alpha)
	}
	if c.hPower[i] > 0.99 { // no noise reaches the centre, in any dimension
		c.h2[i] = 0
	}
	c.hPower[i], c.kPower[i] = 0, 0 // the drift does not take a particle out of this bin
}

func finiteOrZero(v float64) float64 {
	if math.Abs(v) <= math.MaxFloat64 {
		return v
	}
	return 0
}
