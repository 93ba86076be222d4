package particle

import (
	"cmp"

	"gonum.org/v1/gonum/floats"
)

// interaction sums the kernel between the bins' edges. A particle's mass is shared between the two edges of its bin in
// the proportions in which it takes its velocity from them. That is exact for a kernel that is linear in x and z, and
// an odd kernel leaves the swarm's mean where it is, however it jumps.
type interaction struct {
	*swarm
	masses          []float64 // on the edges
	sources         []source
	points, x, z, k []float64 // where the velocity is wanted, and a batch of pairs
}

type source struct{ mass, at float64 }

// fewestSources is the number of edges up to which each is a source of its own. Beyond it neighbours are merged as far
// as it takes to keep the pairs fewer than the particles.
const fewestSources = 256

func newInteraction(sw *swarm) *interaction {
	in, n := &interaction{swarm: sw}, len(sw.edges)
	allocate(n, &in.masses, &in.points)
	allocate(max(1, 4*blockSize/n)*n, &in.x, &in.z, &in.k)
	return in
}

// gather shares out the mass of the present swarm.
func (in *interaction) gather() error {
	// Sums of integers do not depend on which worker adds which particle.
	origin, unit := in.low, max(in.high-in.low, 0x1p-1000)/0x1p32
	for _, w := range in.workers {
		w.offsets = append(w.offsets[:0], make([]int64, len(in.counts))...)
	}
	err := in.each(func(w *worker, c *chunk) {
		offsets, scale := w.offsets, 1/unit
		for i, x := range c.x {
			offsets[c.slots[i]/slotBytes] += int64(clamp((x-origin)*scale, 0x1p33))
		}
	})
	clear(in.masses)
	for i, count := range in.counts {
		sum := int64(0)
		for _, w := range in.workers {
			sum += w.offsets[i]
		}
		if count > 0 {
			mean := origin - in.bins.anchor + unit*float64(sum)/count
			right := min(max(finiteOrZero((mean-in.edges[i])/(in.edges[i+1]-in.edges[i])), 0), 1)
			in.masses[i] += (1 - right) * count * in.particleMass()
			in.masses[i+1] += right * count * in.particleMass()
		}
	}
	return err
}

// place sets the points and the sources for edges at the given positions, and at least inset from the walls.
func (in *interaction) place(edges []float64, inset float64) {
	n := len(edges)
	most := max(fewestSources, in.size/n)
	in.sources = in.sources[:0]
	for first, group := 0, (n+most-1)/most; first < n; first += group {
		var mass, moment float64
		for e := first; e < min(first+group, n); e++ {
			in.points[e] = in.within(edges[e], inset)
			mass, moment = mass+in.masses[e], moment+in.masses[e]*(edges[e]-edges[first])
		}
		if mass > 0 {
			in.sources = append(in.sources, source{mass, in.within(edges[first]+moment/mass, inset)})
		}
	}
}

// sum sets dst to the velocity that the edges give each other when they are at the given positions. A kernel may jump
// or be infinite where x = z, so there it is the mean of its values half the inset to either side.
func (in *interaction) sum(dst, edges []float64, inset float64) error {
	in.place(edges, inset)
	clear(dst)
	n := len(edges)
	batch := len(in.k) / n
	for first := 0; first < len(in.sources); first += batch {
		sources := in.sources[first:min(first+batch, len(in.sources))]
		var meetings []int
		for j, s := range sources {
			copy(in.x[j*n:], in.points)
			z := in.z[j*n:][:n]
			for i, x := range in.points {
				if z[i] = s.at; x == s.at {
					z[i], meetings = x+inset/2, append(meetings, j*n+i)
				}
			}
		}
		pairs := len(sources) * n
		if err := cmp.Or(in.stopped(), in.problem.InteractionAt(in.k[:pairs], in.x[:pairs], in.z[:pairs]), in.evenOut(meetings, inset/2)); err != nil {
			return err
		}
		for j, s := range sources {
			floats.AddScaled(dst, s.mass, in.k[j*n:][:n])
		}
	}
	return nil
}

// evenOut averages the kernel at some pairs of the batch with its value at a distance to the left of x.
func (in *interaction) evenOut(pairs []int, distance float64) error {
	n := len(pairs)
	if n == 0 {
		return nil
	}
	room := make([]float64, 3*n)
	x, z, k := room[:n], room[n:2*n], room[2*n:]
	for i, pair := range pairs {
		x[i], z[i] = in.x[pair], in.x[pair]-distance
	}
	err := in.problem.InteractionAt(k, x, z)
	for i, pair := range pairs {
		in.k[pair] = (in.k[pair] + k[i]) / 2
	}
	return err
}
