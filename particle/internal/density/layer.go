package density

import (
	"math"

	"fpsolve/internal/check"
	"fpsolve/particle/internal/coefficient"
)

// layer is the boundary layer inside the bin at a wall where the noise vanishes. Most of the bin's mass may lie far closer
// to the wall than the bin is wide, where K is not what it is on average. So the bin's mean density can give a
// q = β K f^α that is many times too large, however narrow the bin. But so thin a layer carries almost no flux,
// which fixes its shape.
//
// Here s is the distance from the wall in bin widths, and f is relative to the bin's mean.
type layer struct {
	alpha         float64
	power, kPower float64 // H² and K go like these powers of s
	push          float64 // the power at which the noise alone would make f fall with s
	peclet        float64 // |b|·width/(D H²) at s = 1
	plain         float64 // q from the bin's mean f and its K, which is that at s = 1/√6
}

// meanQ returns the mean of q over the layer's particles.
func (l layer) meanQ() float64 {
	// Without flux r = 1/q obeys a linear equation in ln s, so at each node r = gain·r(1) + offset.
	var nodes [40]struct{ gain, offset, logWeight float64 }
	logQ := math.Log(l.plain) + l.kPower*math.Log(6)/2 // at s = 1, for f = 1
	gain, offset, logS, step := 1.0, 0.0, 0.0, 0.05
	for i := range nodes {
		peclet := l.peclet * math.Exp((1-l.power)*(logS-step/2))
		exponent := min((l.alpha*(peclet-l.push)+l.kPower)*step/2, 300)
		growth, source := math.Exp(exponent), l.alpha*peclet*step/2
		if exponent != 0 {
			source *= math.Expm1(exponent) / exponent
		}
		gain, offset = gain*growth, offset*growth+source
		weight := step
		if i == len(nodes)-1 { // it stands for all that lies deeper
			weight += 1 / (peclet + max(0, 1-l.push))
		}
		nodes[i].gain, nodes[i].offset = gain, offset
		nodes[i].logWeight = math.Log(weight) + (1-l.kPower/l.alpha)*(logS-step/2) - logQ/l.alpha
		gain, offset = gain*growth, offset*growth+source
		logS, step = logS-step, 1.12*step
	}
	// Bisect for the ln r(1) that gives the layer the bin's mass.
	var mass, weighted float64
	for logR, change := 0.0, 32.0; change > 1e-3; change /= 2 {
		mass, weighted = 0, 0
		start := math.Exp(logR)
		for _, node := range nodes {
			r := node.gain*start + node.offset
			share := math.Exp(node.logWeight - math.Log(r)/l.alpha)
			mass, weighted = mass+share, weighted+share/r
		}
		logR += math.Copysign(change, mass-1)
	}
	return weighted / mass
}

// effectiveCounts returns the counts, with that of each layer changed to the one that gives its mean q.
func (e *Estimator) effectiveCounts(inflow [2]float64) []float64 {
	p, h := e.problem, e.histogram
	if !e.domain.Degenerate() || p.Alpha == 0 || p.Beta <= 0 {
		return h.Counts
	}
	e.effective = append(e.effective[:0], h.Counts...)
	for side, i := range [2]int{0, h.Len() - 1} {
		if l, ok := e.layerAt(side, i, inflow[side]); ok {
			// q may rise only to where f levels off. Beyond that the layer is not at rest, but driven by the drift.
			q := min(l.meanQ(), max(l.plain, l.push/l.peclet-1))
			if ratio := q / l.plain; check.IsFinite(ratio) {
				e.effective[i] *= math.Pow(ratio, 1/p.Alpha)
			}
		}
	}
	return e.effective
}

// layerAt describes bin i, if it touches a wall where the noise vanishes and lies clear of the sinks.
func (e *Estimator) layerAt(side, i int, inflow float64) (l layer, ok bool) {
	p, h, c, wall := e.problem, e.histogram, e.coefficients, &e.domain.Walls[side]
	near, far := h.EdgeX(i+side), h.EdgeX(i+1-side)
	touches := wall.Depth(near) < wall.Depth(far)/10
	if wall.Power == 0 || wall.Absorbs || !touches || h.Counts[i] == 0 || c.Full.K[i] == 0 || inflow == 0 {
		return l, false
	}
	f := h.Counts[i] * h.ParticleMass / e.domain.Volume(0, min(near, far), max(near, far))
	return layer{
		alpha: p.Alpha, power: wall.Power, kPower: c.Full.KPowerAt(wall, i),
		push:   wall.Power * (1 - coefficient.Sense(p.Noise)),
		peclet: 2 * inflow * math.Abs(far-near) / (p.Sigma2 * c.Regular.H2[i] * e.domain.Degeneracy(far)),
		plain:  p.Beta * c.Full.K[i] * math.Pow(f, p.Alpha),
	}, true
}
