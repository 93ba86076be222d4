package particle

import "math"

// poles holds, for each wall, the a of a drift that goes like a/s into the domain at the distance s from it, or 0.
//
// No step is short enough for such a drift, since it has the scaling of the noise. So it is taken out of the velocity,
// and the noise makes the distance from that wall a Bessel process of the dimension 1 + 2a/(σ²H²).
type poles [2]float64

// mostDimensions is the dimension from which the pole so outweighs the noise that the edges' paths follow it.
const mostDimensions = 1000

// findPoles takes only those that stay as they are, and that the density does not change.
func findPoles(sw *swarm) (found poles) {
	p := &sw.problem
	if p.Confined() || p.Beta != 0 || sw.periodic() {
		return found
	}
	for side := range sw.vanishing {
		wall := &sw.vanishing[side]
		if wall.power > 0 || wall.faint || p.Radial > 0 && wall.at == 0 {
			continue
		}
		measure := func(depth, t float64) (a, noise float64) {
			var b, h2, k [1]float64
			x := []float64{wall.position(depth)}
			y := []float64{x[0] - sw.center}
			if p.DriftAt(b[:], x, y, t) != nil || p.CoefficientsAt(h2[:], k[:], x, y, t) != nil {
				return math.NaN(), 0
			}
			return b[0] * (x[0] - wall.at), p.Sigma2 * h2[0]
		}
		a, noise := measure(1e-9, 0)
		steady := math.Abs(2*a) < mostDimensions*noise
		for _, t := range [...]float64{0, 1 / math.Pi, 1 / math.Phi, 1} {
			further, _ := measure(1e-7, t*p.Time)
			steady = steady && math.Abs(further-a) < 1e-3*math.Abs(a)
		}
		if steady {
			found[side] = a
		}
	}
	return found
}

// subtractPoles takes the poles out of a drift at the points x.
func (sw *swarm) subtractPoles(drift, x []float64) {
	for side, a := range sw.poles {
		for i := 0; a != 0 && i < len(x); i++ {
			drift[i] -= a / (x[i] - sw.vanishing[side].at)
		}
	}
}

// meetPole adds a pole's push to the particles of a block. Those within reach of it draw their whole kick anew, and go
// beyond the wall without bound if it absorbs them.
func (p *passage) meetPole(side int, r *sampler, b *block, from, kicks []float64) {
	const reach = 6 // in kicks
	wall, push := &p.vanishing[side], 2*p.poles[side]*p.noiseTime
	for i, slot := range b.slots {
		variance, origin := kicks[i]*kicks[i], wall.at
		dimension := 1 + push/variance
		kills := wall.absorbs && dimension < 2
		if kills {
			origin = p.after[side]
		}
		move := &p.moves[slot/slotBytes]
		start := max(0, (p.motion.center+move.keep*(from[i]-p.motion.center)+move.shift-origin)*wall.inward)
		end, pull := (b.x[i]-origin)*wall.inward, max(0, -push)
		var square float64
		switch {
		case math.IsInf(end, 0): // the other wall has it
			continue
		case !(start*start-pull < reach*(reach*variance+2*kicks[i]*math.Sqrt(pull))) || variance == 0:
			square = max(0, end*end+push)
		case kills:
			square = r.killedSquareRoot(start*start, 2*variance, 1-dimension/2)
		case dimension >= 1:
			square = end*end + 2*variance*r.gamma((dimension-1)/2)
		case dimension > 0:
			square = 2 * variance * r.gamma(dimension/2+r.poisson(start*start/(2*variance)))
		default: // the wall holds whatever reaches it
			square = max(0, r.killedSquareRoot(start*start, 2*variance, 1-dimension/2))
		}
		b.x[i] = origin + wall.inward*math.Copysign(math.Sqrt(math.Abs(square)), square)
	}
}
