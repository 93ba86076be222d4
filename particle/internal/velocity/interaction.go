package velocity

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/domain"
)

// Particles is what an interaction needs of the swarm beside its histogram.
type Particles interface {
	// BinMeans sets dst to the mean position in each bin, less the anchor.
	BinMeans(dst []float64)
	// Err is not nil once the work should stop.
	Err() error
}

// Interaction sums the kernel between the bins' edges, by cloud in cell. A particle's mass is shared between the two edges of its
// bin in the proportions in which it takes its velocity from them. That is exact for a kernel that is linear in x and z, and
// an odd kernel leaves the swarm's mean where it is, however it jumps.
type Interaction struct {
	problem    *fp.Problem
	domain     *domain.Domain
	histogram  *bins.Histogram
	particles  Particles
	maxSources int
	inset      float64 // the least distance from a wall

	means   []float64 // in the bins
	masses  []float64 // on the edges
	targets []float64
	sources []source
	x, z, k []float64 // a batch of pairs
}

type source struct{ mass, at float64 }

const (
	// unmergedSources is the number of edges up to which each is a source of its own. Beyond it neighbours are merged as far
	// as it takes to keep the pairs fewer than the particles.
	unmergedSources = 256
	batchPairs      = 2048
)

func newInteraction(p *fp.Problem, d *domain.Domain, h *bins.Histogram, particles Particles) *Interaction {
	n := len(h.Edges)
	in := &Interaction{problem: p, domain: d, histogram: h, particles: particles, maxSources: max(unmergedSources, h.Particles/n)}
	bins.Allocate(n, &in.means, &in.masses, &in.targets)
	bins.Allocate(max(1, batchPairs/n)*n, &in.x, &in.z, &in.k)
	return in
}

// deposit shares out the mass of the present swarm.
func (in *Interaction) deposit(inset float64) {
	h := in.histogram
	in.inset = inset
	in.particles.BinMeans(in.means)
	clear(in.masses)
	for i, count := range h.Counts {
		if count > 0 {
			right := min(max(bins.FiniteOrZero((in.means[i]-h.Edges[i])/h.Width(i)), 0), 1)
			in.masses[i] += (1 - right) * count * h.ParticleMass
			in.masses[i+1] += right * count * h.ParticleMass
		}
	}
}

// place sets the targets and the sources for edges at the given positions.
func (in *Interaction) place(edges []float64) {
	n := len(edges)
	in.sources = in.sources[:0]
	for first, group := 0, (n+in.maxSources-1)/in.maxSources; first < n; first += group {
		var mass, moment float64
		for e := first; e < min(first+group, n); e++ {
			in.targets[e] = in.domain.Within(edges[e], in.inset)
			mass += in.masses[e]
			moment += in.masses[e] * (edges[e] - edges[first])
		}
		if mass > 0 {
			in.sources = append(in.sources, source{mass, in.domain.Within(edges[first]+moment/mass, in.inset)})
		}
	}
}

// Sum sets dst to the velocity that the edges give each other when they are at the given positions. A kernel may jump
// or be infinite where x = z, so there it is the mean of its values half the inset to either side.
func (in *Interaction) Sum(dst, edges []float64) error {
	in.place(edges)
	clear(dst)
	n := len(edges)
	batch := len(in.k) / n
	for first := 0; first < len(in.sources); first += batch {
		sources := in.sources[first:min(first+batch, len(in.sources))]
		var coincident []int
		for j, s := range sources {
			copy(in.x[j*n:], in.targets)
			z := in.z[j*n:][:n]
			for i, x := range in.targets {
				z[i] = s.at
				if x == s.at {
					z[i], coincident = x+in.inset/2, append(coincident, j*n+i)
				}
			}
		}
		pairs := len(sources) * n
		if err := cmp.Or(in.particles.Err(), in.problem.InteractionAt(in.k[:pairs], in.x[:pairs], in.z[:pairs]), in.symmetrize(coincident)); err != nil {
			return err
		}
		for j, s := range sources {
			floats.AddScaled(dst, s.mass, in.k[j*n:][:n])
		}
	}
	return nil
}

// symmetrize averages the kernel at some pairs of the batch with its value half the inset to the left of x.
func (in *Interaction) symmetrize(pairs []int) error {
	n := len(pairs)
	if n == 0 {
		return nil
	}
	scratch := make([]float64, 3*n)
	x, z, k := scratch[:n], scratch[n:2*n], scratch[2*n:]
	for i, pair := range pairs {
		x[i], z[i] = in.x[pair], in.x[pair]-in.inset/2
	}
	err := in.problem.InteractionAt(k, x, z)
	for i, pair := range pairs {
		in.k[pair] = (in.k[pair] + k[i]) / 2
	}
	return err
}
