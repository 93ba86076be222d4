package noise

import (
	"math"

	"fpsolve/internal/random"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/domain"
	"fpsolve/particle/internal/kernel"
	"fpsolve/particle/internal/state"
	"fpsolve/particle/internal/variate"
)

// A rule acts on a batch of particles. The first one of a step moves them all, and the others correct that.
// Several workers apply it at once.
type rule interface{ apply(f *frame, b *batch) }

// rulesFor lists a problem's rules in the order in which they act. The kernel reflects after them.
func rulesFor(s *state.State) []rule {
	p, d := s.Problem, s.Domain
	rules := []rule{eulerStep{}}
	if d.Degenerate() {
		rules[0] = degenerateWalls{}
	}
	if coefficient.MayJump(p) {
		rules = append(rules, skewJumps{coefficients: s.Coefficients, sigma2: p.Sigma2, sense: coefficient.Sense(p.Noise)})
	}
	for side, wall := range d.Walls {
		if wall.Pole != 0 {
			rules = append(rules, besselPole{side})
		}
	}
	if d.Radial > 0 {
		rules = append(rules, radialNoise{noiseless: p.Sigma2 == 0})
	}
	switch {
	case d.Periodic:
		rules = append(rules, periodicWalls{})
	case d.Walls[0].Absorbs || d.Walls[1].Absorbs:
		rules = append(rules, absorbingWalls{})
	}
	return rules
}

// frame is what the rules know of the present step.
type frame struct {
	domain      *domain.Domain
	moves       []kernel.Move
	center      float64
	base, slope float64 // an increment is scaled by base + slope·|y|
	duration    float64 // of the noise

	// The drift lags behind the noise. Seen from the particles, an absorbing wall therefore stands further out by
	// the way that the drift has still to take them: here before the step, and after it.
	before, after [2]float64
	inflow        [2]float64 // the depth that the drift at each wall would cover in the time of the noise
	lag           [2]float64 // the depth that it has still to cover after the step
}

func (f *frame) placeWalls(in Interval, velocity [2]float64) {
	for side, v := range velocity {
		wall := &f.domain.Walls[side]
		f.before[side], f.after[side] = wall.At-v*in.Lead, wall.At-v*in.LeadAfter()
		f.inflow[side], f.lag[side] = wall.Inward*v*in.Noise/wall.Length, wall.Inward*v*in.LeadAfter()/wall.Length
	}
}

// drifted returns where the drift alone takes particle i.
func (f *frame) drifted(b *batch, i int) float64 {
	move := &f.moves[b.slots[i]/kernel.SlotBytes]
	return f.center + move.Stretch*(b.from[i]-f.center) + move.Shift
}

// batch is a block of particles on its way through the rules, with one worker's scratch space.
type batch struct {
	x, from  []float64 // the positions now, and before the step
	sigma    []float64 // the standard deviation of each increment
	normals  []float64
	slots    []int32
	absorbed [2]int
	stream   *random.Stream
	sampler  variate.Sampler

	storage [2][kernel.BlockSize]float64 // of from and sigma
	scratch [4][kernel.BlockSize]float64
}

// mover is the [swarm.Mover] that applies the rules, and leaves the kernel to reflect and count.
type mover struct {
	frame   *frame
	rules   []rule
	batches []batch // one for each worker
}

func (m *mover) Move(worker int, block *kernel.Block, stream *random.Stream) (absorbed [2]int, err error) {
	b, n := &m.batches[worker], len(block.X)
	b.x, b.from, b.sigma = block.X, b.storage[0][:n], b.storage[1][:n]
	b.normals, b.slots, b.absorbed, b.stream = block.Normals, block.Slots, [2]int{}, stream
	copy(b.from, b.x)
	b.sampler.Seed(stream)
	for _, r := range m.rules {
		r.apply(m.frame, b)
	}
	block.X = b.x
	block.Hold()
	return b.absorbed, nil
}

// eulerStep moves the particles as the kernel would without walls.
type eulerStep struct{}

func (eulerStep) apply(f *frame, b *batch) {
	center, base, slope, moves, sigmas := f.center, f.base, f.slope, f.moves, b.sigma
	x, slots, normals := b.x[:len(sigmas)], b.slots[:len(sigmas)], b.normals[:len(sigmas)]
	for i := range sigmas {
		move := &moves[uint32(slots[i])/kernel.SlotBytes]
		y, sigma := move.Stretch*(x[i]-center)+move.Shift, move.Sigma*base
		if slope != 0 {
			sigma += move.Sigma * slope * math.Abs(y)
		}
		x[i], sigmas[i] = center+y+sigma*normals[i], sigma
	}
}

// periodicWalls takes the particles that have left a ring round it.
type periodicWalls struct{}

func (periodicWalls) apply(f *frame, b *batch) {
	left, right := f.domain.Walls[0].At, f.domain.Walls[1].At
	for i, x := range b.x {
		if x < left || x > right {
			b.x[i] = f.domain.Within(x, 0)
		}
	}
}
