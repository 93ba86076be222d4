package noise

import (
	"math"

	"fpsolve/internal/vec"
	"fpsolve/particle/internal/kernel"
	"fpsolve/particle/internal/variate"
)

// degenerateWalls moves particles whose noise vanishes at a wall. A reflected normal increment would push them off it.
//
// Each bin's Sigma is that of H/√W, and each particle has W at its own position after the drift. A particle within a
// few standard deviations of the wall draws from the law of the local square-root process. The others take Milstein's step.
type degenerateWalls struct{}

// withinReach is the variance of an increment, over the squared depth, from which a particle feels the wall.
const withinReach = 1. / 8

func (d degenerateWalls) apply(f *frame, b *batch) {
	n, walls := len(b.x), &f.domain.Walls
	for i, slot := range b.slots {
		move := &f.moves[slot/kernel.SlotBytes]
		b.x[i] = move.Stretch*(b.x[i]-f.center) + (f.center + move.Shift)
	}
	depths, factors := b.scratch[:2], b.scratch[2:]
	for side := range walls {
		for i, x := range b.x {
			depths[side][i] = max(0, walls[side].Depth(x))
		}
		vec.Pow(factors[side][:n], depths[side][:n], walls[side].Power)
	}
	left, right := &walls[0], &walls[1]
	for i, slot := range b.slots {
		regular := f.moves[slot/kernel.SlotBytes].Sigma
		b.sigma[i] = regular * math.Sqrt(factors[0][i]*factors[1][i])
		side := 0
		if left.Power == 0 || right.Power > 0 && depths[1][i] < depths[0][i] {
			side = 1
		}
		relative := regular / left.Length
		strength := relative * relative * factors[1-side][i]
		variance := strength * factors[side][i]
		if depth := depths[side][i]; variance >= withinReach*depth*depth {
			wall := &walls[side]
			b.x[i] = wall.Position(d.depthAfter(f, &b.sampler, side, wall.Depth(b.x[i]), strength, variance))
			continue
		}
		const tiny = 1e-300 // a wall with the power 0 may be touched
		size, z := math.Sqrt(variance), b.normals[i]
		skew := size * (left.Power/(depths[0][i]+tiny) - right.Power/(depths[1][i]+tiny)) / 4
		b.x[i] += left.Length * size * (z + skew*(z*z-1)) / math.Sqrt(1+2*skew*skew)
	}
}

// depthAfter returns the new depth of a particle within reach of a wall, or −Inf if the wall absorbs it.
//
// Without drift, depth^(2−power) is a square-root process. At the power 1 it is one with the drift too, so that is
// taken back and made a part of the step. Noise of the power 2 or more never reaches the wall.
func (degenerateWalls) depthAfter(f *frame, r *variate.Sampler, side int, depth, strength, variance float64) float64 {
	wall, inflow := &f.domain.Walls[side], f.inflow[side]
	exponent, shape := 2-wall.Power, 2*inflow/strength
	switch {
	case wall.Absorbs && wall.Power == 1 && shape < 1 && strength > 0:
		return r.KilledSquareRoot(depth+f.lag[side]-inflow, strength/2, 1-shape) - f.lag[side]
	case wall.Absorbs && wall.Power != 1 && exponent > 0 && depth > 0 && strength > 0:
		if end := r.KilledSquareRoot(math.Pow(depth, exponent), exponent*exponent*strength/2, 1/exponent); end > 0 {
			return math.Pow(end, 1/exponent)
		}
		return math.Inf(-1)
	case wall.Absorbs && depth < 0:
		return depth
	}
	return nearWall(r, wall.Power, max(0, depth), strength, variance, max(0, inflow))
}

// nearWall returns a depth after noise of the variance strength·depth^power.
//
// For a power of 1 or more the noise leaves the mean as it is. At 1 the density goes like depth^(shape−1), where the
// shape is twice the inflow over the strength; above 1 it falls faster than any power.
//
// Below 1 the wall pushes back, and depth^(2−power) is exactly a square-root process. But the drift, which acts
// during the noise too, keeps particles from the wall: with the Péclet number P of the layer that the noise stirs,
// a steady layer gets only the share P/(e^P − 1) of the push. That share tends to 0 as the power tends to 1.
func nearWall(r *variate.Sampler, power, depth, strength, variance, inflow float64) float64 {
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
		if peclet == 0 || r.Uniform()*math.Expm1(peclet) < peclet*(1+shape*math.Log1p(1/shape)) {
			start := math.Pow(depth, exponent)
			return math.Pow(r.NoncentralGamma(start+ownShape*scale, scale*(ownShape*scale+2*start), ownShape), 1/exponent)
		}
	}
	return r.NoncentralGamma(depth, variance, shape)
}
