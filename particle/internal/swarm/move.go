package swarm

import (
	"cmp"
	"math"

	"fpsolve/internal/random"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/kernel"
)

// Step says how to move the swarm once, beside the Moves of its bins.
type Step struct {
	Center      float64 // about which the moves stretch
	Base, Slope float64 // the increments are scaled by Base + Slope·|y|
	Bins        bins.Layout
	Mirrors     kernel.Mirrors // the zero value is the problem's reflecting walls
	Mover       Mover          // may be nil
	Noiseless   bool           // draw no random numbers, as every Sigma is 0

	keepCenter bool
}

// A Mover gets each block before the kernel does. It may give the block other moves, or move the particles itself.
// It shortens the block by those that the walls absorb, and counts them.
type Mover interface {
	Move(worker int, b *kernel.Block, stream *random.Stream) (absorbed [2]int, err error)
}

// Rebin sorts the particles into new bins without moving them.
func (s *Swarm) Rebin(layout bins.Layout) error { return s.count(layout, true) }

func (s *Swarm) count(layout bins.Layout, keepCenter bool) error {
	for i := range s.Moves {
		s.Moves[i] = kernel.Move{Stretch: 1}
	}
	return s.Move(Step{Bins: layout, Noiseless: true, keepCenter: keepCenter})
}

// Move takes one step, and brings the histogram and the centre up to date in the same pass over the particles.
func (s *Swarm) Move(step Step) error {
	step.keepCenter = step.keepCenter || s.problem.Objective == nil
	s.step = step
	s.motion = kernel.Motion{Center: step.Center, Base: step.Base, Slope: step.Slope, Mirrors: cmp.Or(step.Mirrors, s.mirrors), Bins: step.Bins.Map}
	s.pool.Run(s.moveJob)

	low, high := math.Inf(1), math.Inf(-1)
	s.Absorbed = [2]int{}
	weights := kernel.Weights{Least: math.Inf(1)}
	for i := range s.chunks {
		c := &s.chunks[i]
		if c.err != nil {
			return c.err
		}
		low, high = min(low, c.low), max(high, c.high)
		s.Absorbed[0] += c.absorbed[0]
		s.Absorbed[1] += c.absorbed[1]
		weights.Merge(c.weights, s.consensus.gamma)
	}
	h := s.Histogram
	h.Particles = s.Size - s.Absorbed[0] - s.Absorbed[1]
	h.Low, h.High = min(max(low, h.Walls[0]), h.Walls[1]), max(min(high, h.Walls[1]), h.Walls[0])
	h.SetLayout(&s.step.Bins)
	s.collectCounts()
	if step.keepCenter || h.Particles == 0 {
		return nil
	}
	return s.setConsensusPoint(weights, step.Center)
}

func (s *Swarm) moveChunk(index int, c *chunk) {
	c.err = s.stopped()
	if c.err != nil {
		return
	}
	w, step := s.workers[index], &s.step
	c.low, c.high, c.weights = math.Inf(1), math.Inf(-1), kernel.Weights{Least: math.Inf(1)}
	kept := 0
	for first := 0; first < len(c.x); first += kernel.BlockSize {
		end := min(first+kernel.BlockSize, len(c.x))
		b, slots := &w.block, c.slots[first:end]
		*b = kernel.Block{X: c.x[first:end], Slots: slots, Lookup: slots, Normals: w.normals[:end-first], Moves: s.Moves, Counts: w.counts}
		if !step.Noiseless {
			c.stream.Normals(b.Normals)
		}
		if step.Mover != nil {
			absorbed, err := step.Mover.Move(index, b, &c.stream)
			if err != nil {
				c.err = err
				return
			}
			c.absorbed[0] += absorbed[0]
			c.absorbed[1] += absorbed[1]
		}
		if n := len(b.X); kept < first || n < end-first { // close the gaps that absorbed particles leave
			copy(c.x[kept:], b.X)
			b.X, b.Slots = c.x[kept:kept+n], c.slots[kept:kept+n]
		}
		kept += len(b.X)
		if len(b.X) > 0 {
			s.finishBlock(w, c)
		}
	}
	c.x, c.slots = c.x[:kept], c.slots[:kept]
}

// finishBlock runs the kernel on the worker's block, and adds the block to its chunk's sums.
func (s *Swarm) finishBlock(w *worker, c *chunk) {
	b, composite := &w.block, &s.step.Bins.Composite
	if composite.Used() {
		b.Counts = w.ignored[:]
	}
	low, high := b.Advance(&s.motion)
	c.low, c.high = min(c.low, low), max(c.high, high)
	if composite.Used() { // the kernel knows only one anchor
		composite.Assign(b.Slots, b.X, w.values[:])
		for i, bin := range b.Slots {
			b.Slots[i] = bin * kernel.SlotBytes
			w.counts[int(bin)*kernel.Copies+i%kernel.Copies]++
		}
	}
	if !s.step.keepCenter {
		values, gamma := w.values[:len(b.X)], s.consensus.gamma
		s.problem.Objective(values, b.X)
		c.weights.Merge(kernel.Weigh(b.X, values, gamma, s.step.Center), gamma)
	}
}

// collectCounts adds up the workers' counts.
func (s *Swarm) collectCounts() {
	counts := s.Histogram.Counts
	clear(counts)
	for _, w := range s.workers {
		for i := range counts {
			c := (*[kernel.Copies]uint32)(w.counts[kernel.Copies*i:])
			counts[i] += float64(c[0] + c[1] + c[2] + c[3])
		}
		clear(w.counts)
	}
}
