package particle

import (
	"math"

	"fpsolve/fp"
	"fpsolve/internal/vec"
)

// passage is a step for which the kernel's reflected kick is not enough: that of a radius, over a jump of H, or near
// walls that absorb, are periodic, silence the noise or have a pole.
// It moves the particles itself, and leaves the kernel to count them.
type passage struct {
	*swarm
	motion    motion
	jumps     []jump
	noiseTime float64
	wallStep  *wallStep // nil unless the noise vanishes at a wall
	// The drift lags behind the noise. Seen from the particles, an absorbing wall therefore stands further out by
	// the way that the drift has still to take them: here before the step, and after it.
	before, after [2]float64
}

// passageRoom is a worker's room for a block in a passage.
type passageRoom struct{ from, kicks, across [blockSize]float64 }

func (g *generalFlow) needsPassage(m *motion) bool {
	if g.problem.Radial > 0 || g.vanishing.exists() || len(g.jumps) > 0 || g.poles != (poles{}) {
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
	g.passage = passage{swarm: g.swarm, motion: next.motion, jumps: g.jumps, noiseTime: in.noise}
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
		m.apply(b, kicks)
	}
	p.cross(&w.wall.sampler, b, from, kicks)
	for side, a := range p.poles {
		if a != 0 {
			p.meetPole(side, &w.wall.sampler, b, from, kicks)
		}
	}
	if p.problem.Radial > 0 {
		p.turn(w, b.x, kicks, c)
	}
	switch {
	case p.periodic():
		p.wrap(b.x)
	case p.problem.Walls[0] == fp.Absorb || p.problem.Walls[1] == fp.Absorb:
		b.x = p.absorb(&w.wall.sampler, b.x, from, kicks, &c.absorbed)
	}
	b.lookup, b.moves = toFirst[:], stay
	return nil
}

// apply moves a block as the kernel would without walls, and notes the size of each kick.
func (m *motion) apply(b *block, kicks []float64) {
	center, base, slope := m.center, m.base, m.slope
	x, moves, slots, noise := b.x[:len(kicks)], b.moves, b.slots[:len(kicks)], b.noise[:len(kicks)]
	for i := range kicks {
		move := &moves[uint32(slots[i])/slotBytes]
		drifted, kick := move.keep*(x[i]-center)+move.shift, move.kick*base
		if slope != 0 {
			kick += move.kick * slope * math.Abs(drifted)
		}
		x[i], kicks[i] = center+drifted+kick*noise[i], kick
	}
}

// wrap takes the particles that have left a ring round it.
func (p *passage) wrap(positions []float64) {
	left, right := p.problem.Domain[0], p.problem.Domain[1]
	for i, x := range positions {
		if x < left || x > right {
			positions[i] = p.within(x, 0)
		}
	}
}

// turn adds the noise of the other d − 1 directions to radii that have had the noise along themselves. For a constant H
// that is the exact step of the Bessel process, at the origin too.
func (p *passage) turn(w *worker, radii, kicks []float64, c *chunk) {
	across, kicks := w.passage.across[:len(radii)], kicks[:len(radii)]
	if clear(across); p.problem.Sigma2 > 0 {
		w.wall.sampler.chiSquares(across, w.values[:len(radii)], &c.stream, p.problem.Radial-1)
	}
	for i, r := range radii {
		across[i] = r*r + kicks[i]*kicks[i]*across[i]
	}
	if !p.vanishing[0].absorbs {
		vec.Sqrt(radii, across)
		return
	}
	vec.Sqrt(across, across)
	for i, r := range radii {
		if r > math.Inf(-1) { // or else the inner wall has absorbed it
			radii[i] = across[i]
		}
	}
}

// absorb returns the particles that have touched no absorbing wall on their way to x, and counts the others.
//
// A path with both ends inside, at the depths a and b, has crossed the wall with the chance e^(−2ab/kick²) of a
// Brownian bridge. That is exact for a constant drift and noise.
func (p *passage) absorb(r *sampler, x, from, kicks []float64, absorbed *[2]int) []float64 {
	left, right := max(p.before[0], p.after[0], p.problem.Domain[0]), min(p.before[1], p.after[1], p.problem.Domain[1])
	kept, from, kicks := 0, from[:len(x)], kicks[:len(x)]
	for i, to := range x {
		margin := unlikelyDepth * kicks[i]
		if low, high := left+margin, right-margin; !(to > low && to < high && from[i] > low && from[i] < high) {
			side := 0
			if to, side = p.meetWalls(r, from[i], to, kicks[i]); side >= 0 {
				absorbed[side]++
				continue
			}
		}
		x[kept] = to
		kept++
	}
	return x[:kept]
}

// unlikelyDepth, in kicks, is that of a path's two ends beyond which no chance of a crossing is drawn: it is below 1e-10.
const unlikelyDepth = 3.4

// meetWalls returns the end of a path, and the wall that absorbs it or −1.
func (p *passage) meetWalls(r *sampler, from, to, kick float64) (end float64, side int) {
	for side := range p.vanishing {
		if wall := &p.vanishing[side]; !wall.absorbs && (to-wall.at)*wall.inward < 0 {
			to = 2*wall.at - to
		}
	}
	first := 0 // the nearer wall has the first chance
	if from+to > p.after[0]+p.after[1] {
		first = 1
	}
	for k := range 2 {
		side := first ^ k
		wall := &p.vanishing[side]
		if !wall.absorbs {
			continue
		}
		start, end := (from-p.before[side])*wall.inward, (to-p.after[side])*wall.inward
		product, variance := start*end, kick*kick
		var crossed bool
		switch {
		case p.poles[side] != 0:
			crossed = math.IsInf(end, -1)
		case end < 0 || wall.power > 0:
			crossed = end < 0
		default:
			crossed = product < unlikelyDepth*unlikelyDepth*variance && 2*product < r.ExpFloat64()*variance
		}
		if crossed {
			return to, side
		}
	}
	return to, -1
}
