package particle

import (
	"math"

	"fpsolve/fp"
)

// passage is a step for which the kernel's reflected kick is not enough: that of a radius, over a jump of H, or near
// walls that absorb, are periodic or silence the noise. It moves the particles itself, and leaves the kernel to count them.
type passage struct {
	*swarm
	motion   motion
	jumps    []jump
	unitKick float64   // for H = 1
	wallStep *wallStep // nil unless the noise vanishes at a wall
	// The drift lags behind the noise. Seen from the particles, an absorbing wall therefore stands further out by
	// the way that the drift has still to take them: here before the step, and after it.
	before, after [2]float64
}

// passageRoom is a worker's room for a block in a passage.
type passageRoom struct{ from, kicks, across [blockSize]float64 }

func (g *generalFlow) needsPassage(m *motion) bool {
	if g.problem.Radial > 0 || g.vanishing.exists() || len(g.jumps) > 0 {
		return true
	}
	if g.reflects(0) && g.reflects(1) {
		return false
	}
	const farthest = 7 // kicks: more than a normal number reaches
	reach := 0.0
	for i := range g.moves {
		way := max(math.Abs(g.paths.displaced[i]), math.Abs(g.paths.displaced[i+1]))
		reach = max(reach, 2*way+farthest*g.moves[i].kick*(m.base+m.slope*(math.Abs(g.middle(i))+g.width(i)+way)))
	}
	return !g.reflects(0) && g.low-reach <= g.problem.Domain[0] || !g.reflects(1) && g.high+reach >= g.problem.Domain[1]
}

// aimPassage makes next a passage.
func (g *generalFlow) aimPassage(next *step, in interval) {
	g.passage = passage{swarm: g.swarm, motion: next.motion, jumps: g.jumps, unitKick: math.Sqrt(g.problem.Sigma2 * in.noise)}
	g.wallStep = wallStep{vanishing: g.vanishing, center: g.center}
	for side, wall := range g.vanishing {
		e := side * len(g.counts)
		v := g.b[e]*g.paths.gain[e] + g.induced[e]
		g.passage.before[side], g.passage.after[side] = wall.at-v*in.ahead, wall.at-v*in.aheadAfter()
		g.wallStep.inflow[side], g.wallStep.lead[side] = wall.inward*v*in.noise/wall.width, wall.inward*v*in.aheadAfter()/wall.width
	}
	if g.vanishing.exists() {
		g.passage.wallStep = &g.wallStep
	}
	next.center, next.prepare = 0, g.passage.prepare
}

func (p *passage) prepare(w *worker, b *block, c *chunk) error {
	room, m := &w.passage, &p.motion
	from, kicks := room.from[:len(b.x)], room.kicks[:len(b.x)]
	copy(from, b.x)
	if p.wallStep != nil {
		if err := p.wallStep.prepare(w, b, c); err != nil {
			return err
		}
		for i, slot := range b.slots {
			kicks[i] = p.moves[slot/slotBytes].kick * math.Sqrt(w.wall.factors[0][i]*w.wall.factors[1][i])
		}
	} else {
		w.wall.sampler.seed(&c.stream)
		for i, slot := range b.slots {
			move := &b.moves[slot/slotBytes]
			y := from[i] - m.center
			drifted := move.keep*y + move.shift
			kicks[i] = move.kick * (m.base + m.slope*math.Abs(drifted))
			b.x[i] = m.center + drifted + kicks[i]*b.noise[i]
		}
	}
	p.cross(&w.wall.sampler, b, from, kicks)
	if p.problem.Radial > 0 {
		p.turn(w, b.x, kicks, c)
	}
	switch {
	case p.periodic():
		for i, x := range b.x {
			b.x[i] = p.within(x, 0)
		}
	case p.problem.Walls[0] == fp.Absorb || p.problem.Walls[1] == fp.Absorb:
		b.x = p.absorb(&w.wall.sampler, b.x, from, kicks, &c.absorbed)
	}
	b.lookup, b.moves = toFirst[:], stay
	return nil
}

// fewDirections is the number up to which a sum of squared normal numbers is quicker than a gamma number.
const fewDirections = 12

// turn adds the noise of the other d − 1 directions to radii that have had the noise along themselves. For a constant H
// that is the exact step of the Bessel process, at the origin too.
func (p *passage) turn(w *worker, radii, kicks []float64, c *chunk) {
	across, normals := w.passage.across[:len(radii)], w.values[:len(radii)]
	clear(across)
	switch directions := p.problem.Radial - 1; {
	case p.problem.Sigma2 == 0:
	case directions <= fewDirections:
		for range directions {
			c.stream.Normals(normals)
			for i, z := range normals {
				across[i] += z * z
			}
		}
	default:
		for i := range across {
			across[i] = 2 * w.wall.sampler.gamma(float64(directions)/2)
		}
	}
	for i, r := range radii {
		if r > math.Inf(-1) { // or else the inner wall has absorbed it
			radii[i] = math.Sqrt(r*r + kicks[i]*kicks[i]*across[i])
		}
	}
}

// absorb returns the particles that have touched no absorbing wall on their way to x, and counts the others.
//
// A path with both ends inside, at the depths a and b, has crossed the wall with the chance e^(−2ab/kick²) of a
// Brownian bridge. That is exact for a constant drift and noise.
func (p *passage) absorb(r *sampler, x, from, kicks []float64, absorbed *[2]int) []float64 {
	const unlikely = 25 // the exponent beyond which no chance is drawn
	kept := 0
particles:
	for i, to := range x {
		for side := range p.vanishing {
			if wall := &p.vanishing[side]; !wall.absorbs && (to-wall.at)*wall.inward < 0 {
				to = 2*wall.at - to
			}
		}
		// The nearer wall has the first chance.
		first := 0
		if from[i]+to > p.after[0]+p.after[1] {
			first = 1
		}
		for k := range 2 {
			side := first ^ k
			wall := &p.vanishing[side]
			if !wall.absorbs {
				continue
			}
			start, end := (from[i]-p.before[side])*wall.inward, (to-p.after[side])*wall.inward
			product, variance := 2*start*end, kicks[i]*kicks[i]
			if end < 0 || wall.power == 0 && product < unlikely*variance && product < r.ExpFloat64()*variance {
				absorbed[side]++
				continue particles
			}
		}
		x[kept] = to
		kept++
	}
	return x[:kept]
}
