package particle

import (
	"math"

	"fpsolve/internal/vec"
)

// wallStep moves particles whose noise vanishes at a wall. A reflected normal kick would push them off it.
//
// Each bin's kick is that of H/√W, and each particle has W at its own position after the drift. A particle within a
// few kicks of the wall draws from the law of the local square-root process. The others take Milstein's step.
type wallStep struct {
	vanishing
	center float64
	inflow [2]float64 // the depth that the drift at each wall would cover in the time of the noise
	lead   [2]float64 // the depth that it has still to cover after the step, to catch up with the noise
}

// withinReach is the variance of a kick, over the squared depth, from which a particle feels the wall.
const withinReach = 1. / 8

// wallRoom is a worker's room for a block in a wallStep.
type wallRoom struct {
	depths, factors [2][blockSize]float64
	sampler         sampler
}

// stay, with the lookup toFirst, has the kernel only fold and count the particles.
var (
	stay    = []move{{keep: 1}}
	toFirst [blockSize]int32
)

// prepare moves a block. The step's motion must have the centre 0, so that the kernel does not round the positions.
func (s *wallStep) prepare(w *worker, b *block, c *chunk) error {
	room, n := &w.wall, len(b.x)
	room.sampler.seed(&c.stream)
	for i, slot := range b.slots {
		m := &b.moves[slot/slotBytes]
		b.x[i] = m.keep*(b.x[i]-s.center) + (s.center + m.shift)
	}
	for side := range s.vanishing {
		wall, depths := &s.vanishing[side], room.depths[side][:n]
		for i, x := range b.x {
			depths[i] = max(0, wall.depth(x))
		}
		vec.Pow(room.factors[side][:n], depths, wall.power)
	}
	left, right := &s.vanishing[0], &s.vanishing[1]
	for i, slot := range b.slots {
		depths, kick := [2]float64{room.depths[0][i], room.depths[1][i]}, b.moves[slot/slotBytes].kick/left.width
		side := 0
		if left.power == 0 || right.power > 0 && depths[1] < depths[0] {
			side = 1
		}
		strength := kick * kick * room.factors[1-side][i]
		variance := strength * room.factors[side][i]
		if depth := depths[side]; variance >= withinReach*depth*depth {
			wall := &s.vanishing[side]
			b.x[i] = wall.position(s.depthAfter(&room.sampler, side, wall.depth(b.x[i]), strength, variance))
			continue
		}
		const tiny = 1e-300 // a wall with the power 0 may be touched
		size, noise := math.Sqrt(variance), b.noise[i]
		skew := size * (left.power/(depths[0]+tiny) - right.power/(depths[1]+tiny)) / 4
		b.x[i] += left.width * size * (noise + skew*(noise*noise-1)) / math.Sqrt(1+2*skew*skew)
	}
	b.lookup, b.moves = toFirst[:], stay
	return nil
}

// depthAfter returns the new depth of a particle within reach of a wall, or −Inf if the wall absorbs it.
//
// Without drift, depth^(2−power) is a square-root process. At the power 1 it is one with the drift too, so that is
// taken back and made a part of the step. Noise of the power 2 or more never reaches the wall.
func (s *wallStep) depthAfter(r *sampler, side int, depth, strength, variance float64) float64 {
	wall, inflow := &s.vanishing[side], s.inflow[side]
	exponent, shape := 2-wall.power, 2*inflow/strength
	switch {
	case wall.absorbs && wall.power == 1 && shape < 1 && strength > 0:
		return r.killedSquareRoot(depth+s.lead[side]-inflow, strength/2, 1-shape) - s.lead[side]
	case wall.absorbs && wall.power != 1 && exponent > 0 && depth > 0 && strength > 0:
		if end := r.killedSquareRoot(math.Pow(depth, exponent), exponent*exponent*strength/2, 1/exponent); end > 0 {
			return math.Pow(end, 1/exponent)
		}
		return math.Inf(-1)
	case wall.absorbs && depth < 0:
		return depth
	}
	return r.nearWall(wall.power, max(0, depth), strength, variance, max(0, inflow))
}

// nearWall returns a depth after noise of the variance strength·depth^power.
//
// For a power of 1 or more the noise leaves the mean as it is. At 1 the density goes like depth^(shape−1), where the
// shape is twice the inflow over the strength; above 1 it falls faster than any power.
//
// Below 1 the wall pushes back, and depth^(2−power) is exactly a square-root process. But the drift, which acts
// during the noise too, keeps particles from the wall: with the Péclet number P of the layer that the noise stirs,
// a steady layer gets only the share P/(e^P − 1) of the push. That share tends to 0 as the power tends to 1.
func (r *sampler) nearWall(power, depth, strength, variance, inflow float64) float64 {
	shape := 2 * inflow / strength
	switch {
	case power > 1:
		shape = math.Inf(1)
	case power < 1:
		exponent := 2 - power
		ownShape, scale := (1-power)/exponent, exponent*exponent*strength/2
		shape *= math.Pow(scale, ownShape)
		peclet := shape / (1 - power)
		// The drift has just moved the particles off the wall, which has already cost a part of the push.
		if peclet == 0 || r.Float64()*math.Expm1(peclet) < peclet*(1+shape*math.Log1p(1/shape)) {
			start := math.Pow(depth, exponent)
			return math.Pow(r.noncentralGamma(start+ownShape*scale, scale*(ownShape*scale+2*start), ownShape), 1/exponent)
		}
	}
	return r.noncentralGamma(depth, variance, shape)
}
