package particle

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
)

// interaction sums the kernel over the bins. Each stands for its particles with their mass at their mean position, which
// is exact for a kernel that is linear in z, and for a cluster narrower than a bin.
type interaction struct {
	*swarm
	sources []source
	x, z, k []float64 // a batch of pairs
}

type source struct {
	mass, at float64
	bin      int
}

// fewestSources is the number of bins up to which each is a source of its own. Beyond it neighbours are merged as far
// as it takes to keep the pairs fewer than the particles.
const fewestSources = 256

// gather finds the sources of the present swarm.
func (in *interaction) gather() error {
	n := len(in.counts)
	// Sums of integers do not depend on which worker adds which particle.
	origin, unit := in.low, max(in.high-in.low, math.SmallestNonzeroFloat64*0x1p64)/0x1p32
	for _, w := range in.workers {
		w.offsets = append(w.offsets[:0], make([]int64, n)...)
	}
	err := in.each(func(w *worker, c *chunk) {
		offsets, scale := w.offsets, 1/unit
		for i, x := range c.x {
			offsets[c.slots[i]/slotBytes] += int64(clamp((x-origin)*scale, 0x1p33))
		}
	})
	in.sources = in.sources[:0]
	most := max(fewestSources, in.size/n)
	for first, group := 0, (n+most-1)/most; first < n; first += group {
		count, sum := 0.0, int64(0)
		for i := first; i < min(first+group, n); i++ {
			count += in.counts[i]
			for _, w := range in.workers {
				sum += w.offsets[i]
			}
		}
		if count > 0 {
			at := origin + unit*float64(sum)/count
			in.sources = append(in.sources, source{count * in.particleMass(), at, min(max(in.bin(at), first), first+group-1)})
		}
	}
	return err
}

// carry moves each source as the particles in its bin move when the edges are displaced.
func (in *interaction) carry(displaced []float64) {
	for j := range in.sources {
		s := &in.sources[j]
		share := (s.at - in.bins.anchor - in.edges[s.bin]) / (in.edges[s.bin+1] - in.edges[s.bin])
		s.at += displaced[s.bin] + min(max(share, 0), 1)*(displaced[s.bin+1]-displaced[s.bin])
	}
}

// sum sets dst to the velocity that the sources give to points inside the domain.
func (in *interaction) sum(dst, points []float64) error {
	n := len(points)
	batch := max(1, 4*blockSize/n)
	if in.x == nil {
		allocate(batch*n, &in.x, &in.z, &in.k)
	}
	clear(dst)
	for first := 0; first < len(in.sources); first += batch {
		sources := in.sources[first:min(first+batch, len(in.sources))]
		for j, s := range sources {
			copy(in.x[j*n:], points)
			z, at := in.z[j*n:][:n], in.within(s.at, 0)
			for i := range z {
				z[i] = at
			}
		}
		pairs := len(sources) * n
		if err := cmp.Or(in.stopped(), in.problem.InteractionAt(in.k[:pairs], in.x[:pairs], in.z[:pairs])); err != nil {
			return err
		}
		for j, s := range sources {
			floats.AddScaled(dst, s.mass, in.k[j*n:][:n])
		}
	}
	return nil
}
