package optimize

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpsolve/internal/arith"
	"fpsolve/internal/random"
)

// cloud is a swarm whose noise is shaped by its own weighted covariance. Each iteration draws the particles anew as
//
//	X = c + s L ξ,   L Lᵀ = C,   ξ standard normal
//
// and moves c to their weighted mean. C is an average over iterations, since a small swarm's own covariance is singular,
// and s grows while the moves of c agree in direction. Rows of its matrices are coordinates, and columns particles.
type cloud struct {
	rates
	stream *random.Stream
	window [][2]float64 // where it started; the lengths of the sides are the units of s
	ramps  []ramp

	center     []float64     // c, before the ramps
	step       float64       // s
	covariance *mat.SymDense // C
	factor     mat.TriDense  // L, of a recent C
	cholesky   mat.Cholesky
	driftPath  *mat.VecDense // the average move of c, over s
	stridePath []float64     // the same, with L taken out
	iterations int

	noise, offsets, weighted *mat.Dense // ξ, L ξ, and the latter by rank times the roots of the weights
	columns                  [][]float64
	values                   []float64
	lengths                  []float64 // |ξ|²
	excess                   []float64 // the squared distance beyond the ramps, in standard deviations
	order                    []int     // the particles from best to worst
	shares                   []float64 // their weights in the mean, by particle
}

// newCloud returns a round cloud about a point, whose standard deviations are step times the sides of the window.
func newCloud(b *space, rule Boundary, stream *random.Stream, particles int, window [][2]float64, point []float64, step float64) *cloud {
	const margin = 0.05 // of the window
	d := b.Dim
	c := &cloud{
		rates: newRates(d, particles), stream: stream, window: window, ramps: make([]ramp, d),
		center: make([]float64, d), step: step, covariance: mat.NewSymDense(d, nil),
		driftPath: mat.NewVecDense(d, nil), stridePath: make([]float64, d),
		noise: mat.NewDense(d, particles, nil), offsets: mat.NewDense(d, particles, nil), weighted: mat.NewDense(d, particles, nil),
		columns: slices.Collect(slices.Chunk(make([]float64, d*particles), particles)), values: make([]float64, particles),
		excess: make([]float64, particles), lengths: make([]float64, particles), order: make([]int, particles), shares: make([]float64, particles),
	}
	for j := range d {
		c.ramps[j] = ramp{b.walls(j, rule).Limits, margin * c.unit(j)}
		c.covariance.SetSym(j, j, 1)
	}
	c.moveTo(point)
	c.factorize()
	return c
}

func (c *cloud) unit(j int) float64 { return c.window[j][1] - c.window[j][0] }

func (c *cloud) deviation(j int) float64 {
	return c.step * c.unit(j) * math.Sqrt(c.covariance.At(j, j))
}

func (c *cloud) moveTo(point []float64) {
	for j, x := range point {
		c.center[j] = c.ramps[j].inverse(x)
	}
}

// consensus appends the consensus point to dst.
func (c *cloud) consensus(dst []float64) []float64 {
	for j, y := range c.center {
		dst = append(dst, c.ramps[j].at(y))
	}
	return dst
}

// draw sets the columns to new particles.
func (c *cloud) draw() {
	c.stream.Normals(c.noise.RawMatrix().Data)
	c.offsets.Mul(&c.factor, c.noise)
	clear(c.lengths)
	clear(c.excess)
	for j, x := range c.columns {
		arith.Affine(x, c.offsets.RawRowView(j), c.step*c.unit(j), c.center[j])
		for i, y := range x {
			if ramp := &c.ramps[j]; !ramp.straight(y) {
				x[i] = ramp.at(y)
				if beyond := y - ramp.confine(y); beyond != 0 {
					c.excess[i] += min(math.Pow(beyond/c.deviation(j), 2), maxBound)
				}
			}
		}
		arith.AddSquares(c.lengths, c.noise.RawRowView(j), 1)
	}
}

// adapt learns from the values, and returns their median. The cloud is not sound if it has become too flat or too large
// to go on.
func (c *cloud) adapt() (median float64, sound bool) {
	c.iterations++
	median = c.rank()
	stride := c.moveCenter()
	c.averageCovariance()
	c.step *= math.Exp(min(1, c.stride/c.damping*(stride-1)))
	for j := range c.center {
		if !(c.deviation(j) < farWall) {
			return median, false
		}
	}
	// Factorizing costs as much as drawing d/3 particles, and C changes little in that time.
	return median, c.iterations%(1+len(c.center)/len(c.values)) != 0 || c.factorize()
}

// rank orders the particles, and returns the median value.
//
// Beyond a ramp the objective is level, so there a penalty stands in for it, about as steep as a bowl that would give the
// values their spread. Mirroring would do too, but the images of a rippled bowl add up to one whose bottom is at the wall.
func (c *cloud) rank() (median float64) {
	c.sortParticles(0)
	quartile := func(k int) float64 { return c.values[c.order[k*len(c.order)/4]] }
	median = quartile(2)
	if penalty := (quartile(3) - quartile(1)) / math.Sqrt(float64(len(c.center))); penalty < math.Inf(1) && floats.Max(c.excess) > 0 {
		c.sortParticles(penalty)
	}
	for k, i := range c.order {
		c.shares[i] = max(0, c.weights[k])
	}
	return median
}

// sortParticles puts the nearer first among those without a value, which keeps c where there are values.
func (c *cloud) sortParticles(penalty float64) {
	for i := range c.order {
		c.order[i] = i
	}
	slices.SortFunc(c.order, func(a, b int) int {
		if math.IsInf(c.values[a], 1) && math.IsInf(c.values[b], 1) {
			return cmp.Compare(c.lengths[a], c.lengths[b])
		}
		return cmp.Or(cmp.Compare(c.values[a]+penalty*c.excess[a], c.values[b]+penalty*c.excess[b]), cmp.Compare(c.excess[a], c.excess[b]))
	})
}

// moveCenter moves c to the weighted mean, and returns the length of its recent path over that of a random walk.
func (c *cloud) moveCenter() (stride float64) {
	gain := func(rate float64) float64 { return math.Sqrt(rate * (2 - rate) * c.effective) } // keeps a random walk standard normal
	for j := range c.center {
		c.stridePath[j] = (1-c.stride)*c.stridePath[j] + gain(c.stride)*arith.Dot(c.noise.RawRowView(j), c.shares)
	}
	stride = floats.Norm(c.stridePath, 2) / c.normalLength
	driftGain := gain(c.drift)
	if stride > 1.4+2/float64(len(c.center)+1) { // s is far too small, which is not for C to make up
		driftGain = 0
	}
	for j := range c.center {
		move := arith.Dot(c.offsets.RawRowView(j), c.shares)
		c.center[j] += c.step * c.unit(j) * move
		c.driftPath.SetVec(j, (1-c.drift)*c.driftPath.AtVec(j)+driftGain*move)
	}
	return stride
}

// averageCovariance widens C toward the better particles and along the drift, and narrows it toward the worse ones.
func (c *cloud) averageCovariance() {
	d, n := c.weighted.Dims()
	for k, i := range c.order {
		weight := c.weights[k]
		if weight < 0 { // at one length, so that a far particle cannot take more than there is
			weight *= -float64(d) / max(c.lengths[i], math.SmallestNonzeroFloat32)
		}
		c.shares[k] = math.Sqrt(weight)
	}
	for j := range d {
		from, to := c.offsets.RawRowView(j), c.weighted.RawRowView(j)
		for k, i := range c.order {
			to[k] = c.shares[k] * from[i]
		}
	}
	C := c.covariance
	C.ScaleSym(1-c.fromDrift-c.fromParticles*floats.Sum(c.weights), C)
	C.SymRankOne(C, c.fromDrift, c.driftPath)
	C.SymRankK(C, c.fromParticles, c.weighted.Slice(0, d, 0, c.better))
	C.SymRankK(C, -c.fromParticles, c.weighted.Slice(0, d, c.better, n))
}

func (c *cloud) factorize() bool {
	if !c.cholesky.Factorize(c.covariance) {
		return false
	}
	c.cholesky.LTo(&c.factor)
	return true
}
