package particle

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/random"
)

const (
	// A chunk has its own random stream and its own sums, which are added in order. So results do not depend
	// on which thread takes it.
	chunkSize = 4096
	// A block goes through all stages of a step while it is in the first-level cache.
	blockSize = 512
)

// swarm is the particles, with the histogram and the centre of their present positions.
type swarm struct {
	problem   fp.Problem
	vanishing vanishing
	poles     poles
	structure structure
	size      int // at the start
	inside    int
	absorbed  [2]int
	atoms     bool // the initial data have a point mass
	fold      walls
	chunks    []chunk
	workers   []*worker
	pool      *pool

	moves   []move // one for each bin; the scheme fills them
	step    step
	moveJob func(worker, item int)
	stopped func() error // asked for each chunk, as one pass over a huge swarm takes seconds

	bins      binning   // with a patchwork, only its anchor counts
	edges     []float64 // less the anchor
	counts    []float64
	low, high float64 // the extreme positions
	center    float64
	gamma     float64 // in the weights of the consensus point
	voters    float64 // the effective number of particles in the consensus point
}

type chunk struct {
	x      []float64
	slots  []int32
	stream random.Stream

	low, high float64
	absorbed  [2]int
	weights   weights
	sums      [3]float64 // the chunk's share of whatever the last job summed
	observed  sample
	err       error
}

type worker struct {
	noise, values [blockSize]float64
	counts        []uint32
	block         block
	own           ownMoves
	wall          wallRoom
	ignored       [copies]uint32 // the kernel's counts before a patchwork's
	passage       passageRoom
	offsets       []int64 // for each bin, the sum of its positions in interaction.gather
}

// step says how to move the swarm once.
type step struct {
	motion
	patchwork  patchwork // if it has anchors, it stands in place of the binning
	still      bool      // draw no random numbers, as all kicks are 0
	keepCenter bool
	// prepare, if set, replaces a block's lookup and moves. It drops the particles that the walls absorb.
	prepare func(w *worker, b *block, c *chunk) error
}

func newSwarm(ctx context.Context, p fp.Problem, s Settings) *swarm {
	sw := &swarm{
		problem: p, vanishing: findVanishing(&p), size: s.Particles, inside: s.Particles, fold: foldOf(&p), center: p.Center, stopped: ctx.Err,
		chunks: make([]chunk, (s.Particles+chunkSize-1)/chunkSize),
		moves:  make([]move, s.Bins), edges: make([]float64, s.Bins+1), counts: make([]float64, s.Bins),
	}
	sw.poles = findPoles(sw)
	x, slots := make([]float64, s.Particles), make([]int32, s.Particles)
	for i := range sw.chunks {
		first, end := i*chunkSize, min((i+1)*chunkSize, s.Particles)
		sw.chunks[i].x, sw.chunks[i].slots = x[first:end], slots[first:end]
	}
	// A worker has counts of its own to add up, so it needs enough particles to pay for that.
	for range max(1, min(s.Threads, runtime.GOMAXPROCS(0), s.Particles/max(chunkSize, s.Bins))) {
		sw.workers = append(sw.workers, &worker{counts: make([]uint32, copies*s.Bins)})
	}
	sw.pool = newPool(len(sw.workers), len(sw.chunks))
	sw.moveJob = func(w, i int) { sw.moveChunk(sw.workers[w], &sw.chunks[i]) }
	return sw
}

// each calls job for every chunk, in parallel.
func (sw *swarm) each(job func(w *worker, c *chunk)) error {
	sw.pool.run(func(w, i int) { job(sw.workers[w], &sw.chunks[i]) })
	for i := range sw.chunks {
		if err := sw.chunks[i].err; err != nil {
			return err
		}
	}
	return nil
}

// sum adds up what job returns for each chunk.
func (sw *swarm) sum(job func(x []float64) [3]float64) (total [3]float64) {
	sw.pool.run(func(_, i int) { sw.chunks[i].sums = job(sw.chunks[i].x) })
	for i := range sw.chunks {
		for j, v := range sw.chunks[i].sums {
			total[j] += v
		}
	}
	return total
}

// scatter draws one particle from each of N slices of equal mass. The slices are shuffled by a fixed stride, so that
// neighbours in memory seldom share a bin.
func (sw *swarm) scatter(density *grid.Measure, s Settings) error {
	stride := coprimeStride(sw.size)
	sw.atoms = len(density.PointMasses()) > 0
	sw.pool.run(func(_, i int) {
		if sw.stopped() != nil {
			return
		}
		c := &sw.chunks[i]
		c.stream = random.New(s.Seed, uint64(s.Run)<<32|uint64(i))
		c.stream.Uniforms(c.x)
		slice := int(int64(i*chunkSize) * int64(stride) % int64(sw.size))
		for j, u := range c.x {
			c.x[j] = density.Quantile(min((float64(slice)+u)/float64(sw.size), 1-0x1p-53))
			if slice += stride; slice >= sw.size {
				slice -= sw.size
			}
		}
	})
	if err := sw.stopped(); err != nil {
		return err
	}
	if err := sw.useGammaAt(0); err != nil {
		return err
	}
	return sw.count(equalBins(sw.problem.Domain, len(sw.counts)), true)
}

// useGammaAt sets the γ with which the next moves find the consensus point.
func (sw *swarm) useGammaAt(t float64) (err error) {
	if sw.problem.Objective != nil {
		sw.gamma, err = sw.problem.GammaAt(t)
	}
	return err
}

// followGamma finds the consensus point anew if γ jumps just after t.
func (sw *swarm) followGamma(t, until float64) error {
	before := sw.gamma
	if err := sw.useGammaAt(min(t*(1+1e-11)+1e-300, (t+until)/2)); err != nil || math.Abs(sw.gamma-before) <= 1e-6*before {
		return err
	}
	sw.setMoves(1, 0)
	return sw.move(step{motion: motion{center: 0, binning: sw.bins}, patchwork: sw.step.patchwork, still: true})
}

// coprimeStride returns a step near n/φ that visits every residue of n.
func coprimeStride(n int) int {
	for stride := int(float64(n) / math.Phi); ; stride++ {
		a, b := n, stride
		for b > 0 {
			a, b = b, a%b
		}
		if a == 1 {
			return stride
		}
	}
}

// count sorts the particles into new bins without moving them.
func (sw *swarm) count(bins binning, findCenter bool) error {
	sw.setMoves(1, 0)
	return sw.move(step{motion: motion{binning: bins}, still: true, keepCenter: !findCenter})
}

// setMoves gives all bins the same move.
func (sw *swarm) setMoves(keep, kick float64) {
	for i := range sw.counts {
		sw.moves[i] = move{keep: keep, kick: kick}
	}
}

// move takes one step, and brings the histogram and the centre up to date in the same pass over the particles.
func (sw *swarm) move(s step) error {
	s.walls = cmp.Or(s.walls, sw.fold)
	s.keepCenter = s.keepCenter || sw.problem.Objective == nil
	if s.patchwork.size > 0 {
		s.binning = s.patchwork.grading
		s.last = 0
	}
	sw.step = s
	sw.pool.run(sw.moveJob)

	domain := sw.problem.Domain
	sw.low, sw.high = math.Inf(1), math.Inf(-1)
	sw.absorbed = [2]int{}
	total := weights{least: math.Inf(1)}
	for i := range sw.chunks {
		c := &sw.chunks[i]
		if c.err != nil {
			return c.err
		}
		sw.low, sw.high = min(sw.low, c.low), max(sw.high, c.high)
		sw.absorbed[0], sw.absorbed[1] = sw.absorbed[0]+c.absorbed[0], sw.absorbed[1]+c.absorbed[1]
		total.merge(c.weights, sw.gamma)
	}
	sw.inside = sw.size - sw.absorbed[0] - sw.absorbed[1]
	sw.low, sw.high = min(max(sw.low, domain[0]), domain[1]), max(min(sw.high, domain[1]), domain[0])
	sw.collectCounts(s.binning)
	if s.keepCenter || sw.inside == 0 {
		return nil
	}
	if !(total.sum > 0) {
		return errors.New("the objective is NaN or +Inf at every particle, so there is no consensus point")
	}
	sw.center = min(max(s.center+total.moment/total.sum, sw.low), sw.high)
	sw.voters = total.sum * total.sum / total.squares
	return nil
}

func (sw *swarm) moveChunk(w *worker, c *chunk) {
	if c.err = sw.stopped(); c.err != nil {
		return
	}
	s, p := &sw.step, &sw.problem
	c.low, c.high, c.weights = math.Inf(1), math.Inf(-1), weights{least: math.Inf(1)}
	kept := 0
	for first := 0; first < len(c.x); first += blockSize {
		end := min(first+blockSize, len(c.x))
		b, slots := &w.block, c.slots[first:end]
		*b = block{c.x[first:end], slots, slots, w.noise[:end-first], sw.moves, w.counts}
		if !s.still {
			c.stream.Normals(b.noise)
		}
		if s.prepare != nil {
			if c.err = s.prepare(w, b, c); c.err != nil {
				return
			}
		}
		if n := len(b.x); kept < first || n < end-first { // close the gaps that absorbed particles leave
			copy(c.x[kept:], b.x)
			b.x, b.slots = c.x[kept:kept+n], c.slots[kept:kept+n]
		}
		if kept += len(b.x); len(b.x) == 0 {
			continue
		}
		if s.patchwork.size > 0 {
			b.counts = w.ignored[:]
		}
		low, high := b.advance(&s.motion)
		if b.counts = w.counts; s.patchwork.size > 0 {
			s.patchwork.recount(b, w.values[:])
		}
		c.low, c.high = min(c.low, low), max(c.high, high)
		if !s.keepCenter {
			values := w.values[:len(b.x)]
			p.Objective(values, b.x)
			c.weights.merge(weigh(b.x, values, sw.gamma, s.center), sw.gamma)
		}
	}
	c.x, c.slots = c.x[:kept], c.slots[:kept]
}

// collectCounts adds up the workers' counts, and stretches the end bins over the particles beyond them.
func (sw *swarm) collectCounts(bins binning) {
	clear(sw.counts)
	for _, w := range sw.workers {
		for i := range sw.counts {
			c := (*[copies]uint32)(w.counts[copies*i:])
			sw.counts[i] += float64(c[0] + c[1] + c[2] + c[3])
		}
		clear(w.counts)
	}
	if bins == sw.bins && !bins.graded() {
		return
	}
	sw.bins = bins
	if patchwork := &sw.step.patchwork; patchwork.size > 0 {
		patchwork.edges(sw.edges)
	} else {
		bins.edges(sw.edges)
	}
	first, last, domain := &sw.edges[0], &sw.edges[len(sw.counts)], sw.problem.Domain
	*first = max(min(*first, sw.low-bins.anchor), domain[0]-bins.anchor)
	*last = min(max(*last, sw.high-bins.anchor), domain[1]-bins.anchor)
}

// bin returns the present bin of a point.
func (sw *swarm) bin(x float64) int {
	if patchwork := &sw.step.patchwork; patchwork.size > 0 {
		return patchwork.bin(x)
	}
	return sw.bins.bin(x)
}

// particleMass is ρ/N.
func (sw *swarm) particleMass() float64 { return sw.problem.Mass / float64(sw.size) }
