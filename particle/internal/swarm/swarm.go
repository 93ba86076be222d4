// Package swarm holds the particles, and makes the passes over them: in parallel, and with results that do not depend on the
// number of threads.
package swarm

import (
	"cmp"
	"context"
	"math"
	"runtime"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/pool"
	"fpsolve/internal/random"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/kernel"
)

// chunkSize particles have their own random stream and their own sums, which are added in order.
const chunkSize = 4096

// Config is the size of a swarm, and the key of its random numbers.
type Config struct {
	Particles, Bins, Threads int
	Seed                     uint64
	Run                      uint32
}

// Swarm is the particles, with the histogram and the centre of their present positions.
type Swarm struct {
	Histogram *bins.Histogram
	Moves     []kernel.Move // one for each bin; a scheme fills them before a step
	Size      int           // at the start
	Absorbed  [2]int        // by each wall

	config    Config
	problem   *fp.Problem
	mirrors   kernel.Mirrors
	consensus consensus
	chunks    []chunk
	workers   []*worker
	pool      *pool.Pool
	stopped   func() error // asked for each chunk, as one pass over a huge swarm takes seconds

	step    Step // the one under way
	motion  kernel.Motion
	moveJob func(worker, item int) // kept, so that a step allocates nothing
}

type chunk struct {
	x      []float64
	slots  []int32
	stream random.Stream

	// The chunk's share of the last pass.
	low, high float64
	absorbed  [2]int
	weights   kernel.Weights
	sums      [3]float64
	observed  sample
	err       error
}

type worker struct {
	normals, values [kernel.BlockSize]float64
	block           kernel.Block
	counts          []uint32
	ignored         [kernel.Copies]uint32 // the kernel's counts, where composite bins are counted after it
	offsets         []int64               // for each bin, the sum of its positions in BinMeans
}

// New makes room for a swarm, which is then drawn. It must be closed.
func New(ctx context.Context, p *fp.Problem, c Config) *Swarm {
	s := &Swarm{
		Histogram: bins.NewHistogram(c.Bins, p.Domain), Moves: make([]kernel.Move, c.Bins), Size: c.Particles,
		config: c, problem: p, mirrors: mirrorsOf(p), stopped: ctx.Err,
		chunks: make([]chunk, (c.Particles+chunkSize-1)/chunkSize),
	}
	s.Histogram.Center, s.Histogram.ParticleMass = p.Center, p.Mass/float64(c.Particles)
	x, slots := make([]float64, c.Particles), make([]int32, c.Particles)
	for i := range s.chunks {
		first, end := i*chunkSize, min((i+1)*chunkSize, c.Particles)
		s.chunks[i].x, s.chunks[i].slots = x[first:end], slots[first:end]
	}
	// A worker has counts of its own to add up, so it needs enough particles to pay for that.
	for range max(1, min(c.Threads, runtime.GOMAXPROCS(0), c.Particles/max(chunkSize, c.Bins))) {
		s.workers = append(s.workers, &worker{counts: make([]uint32, kernel.Copies*c.Bins)})
	}
	s.pool = pool.New(len(s.workers), len(s.chunks))
	s.moveJob = func(w, i int) { s.moveChunk(w, &s.chunks[i]) }
	return s
}

// Close ends the swarm's goroutines.
func (s *Swarm) Close() { s.pool.Close() }

// Workers is the number of goroutines that may be in a [Mover] at once.
func (s *Swarm) Workers() int { return len(s.workers) }

// Err returns that of the swarm's context.
func (s *Swarm) Err() error { return s.stopped() }

// mirrorsOf returns the walls at which the kernel reflects. It must leave alone the particles that wait just beyond an
// absorbing wall for the drift to catch up with the noise.
func mirrorsOf(p *fp.Problem) kernel.Mirrors {
	ends := p.Domain
	for side, wall := range p.Walls {
		if wall == fp.Absorb {
			ends[side] += p.Domain[side] - p.Domain[1-side]
		}
	}
	return kernel.NewMirrors(ends)
}

// Draw takes one particle from each of N strata of equal mass, and counts them in equal bins.
// The strata are shuffled by a fixed stride, so that
// neighbours in memory seldom share a bin.
func (s *Swarm) Draw(initial *grid.Measure) error {
	stride := coprimeStride(s.Size)
	s.pool.Run(func(_, i int) {
		if s.stopped() != nil {
			return
		}
		c := &s.chunks[i]
		c.stream = random.New(s.config.Seed, uint64(s.config.Run)<<32|uint64(i))
		c.stream.Uniforms(c.x)
		stratum := int(int64(i*chunkSize) * int64(stride) % int64(s.Size))
		for j, u := range c.x {
			c.x[j] = initial.Quantile(min((float64(stratum)+u)/float64(s.Size), 1-0x1p-53))
			stratum += stride
			if stratum >= s.Size {
				stratum -= s.Size
			}
		}
	})
	if err := cmp.Or(s.stopped(), s.UseGammaAt(0)); err != nil {
		return err
	}
	return s.count(bins.Equal(s.problem.Domain, s.config.Bins), false)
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
