package swarm

import (
	"math"

	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/kernel"
)

// each calls job for every chunk, in parallel, and returns the first chunk's error.
func (s *Swarm) each(job func(worker int, c *chunk) error) error {
	s.pool.Run(func(w, i int) { s.chunks[i].err = job(w, &s.chunks[i]) })
	for i := range s.chunks {
		if err := s.chunks[i].err; err != nil {
			return err
		}
	}
	return nil
}

// sum adds up what job returns for each chunk.
func (s *Swarm) sum(job func(x []float64) [3]float64) (total [3]float64) {
	s.pool.Run(func(_, i int) { s.chunks[i].sums = job(s.chunks[i].x) })
	for i := range s.chunks {
		for j, v := range s.chunks[i].sums {
			total[j] += v
		}
	}
	return total
}

// Max returns the greatest value that job has for any block, or 0.
func (s *Swarm) Max(job func(worker int, x []float64, slots []int32) (float64, error)) (greatest float64, err error) {
	err = s.each(func(worker int, c *chunk) error {
		c.sums[0] = 0
		for first := 0; first < len(c.x); first += kernel.BlockSize {
			end := min(first+kernel.BlockSize, len(c.x))
			value, err := job(worker, c.x[first:end], c.slots[first:end])
			if err != nil {
				return err
			}
			c.sums[0] = max(c.sums[0], value)
		}
		return nil
	})
	for i := range s.chunks {
		greatest = max(greatest, s.chunks[i].sums[0])
	}
	return greatest, err
}

// Moments sums powers of X − about.
func (s *Swarm) Moments(about float64) (first, second, fourth float64) {
	sums := s.sum(func(x []float64) (sums [3]float64) {
		sums[0], sums[1], sums[2] = kernel.Moments(x, about)
		return sums
	})
	return sums[0], sums[1], sums[2]
}

// ShareWithin returns the share of the initial particles that is in a ball.
func (s *Swarm) ShareWithin(center, radius float64) float64 {
	inside := s.sum(func(x []float64) [3]float64 {
		outside := uint64(0)
		for _, v := range x {
			outside += math.Float64bits(radius-math.Abs(v-center)) >> 63 // a branch would be mispredicted
		}
		return [3]float64{float64(len(x) - int(outside))}
	})
	return inside[0] / float64(s.Size)
}

// BinMeans sets dst to the mean position in each bin, less the anchor. That of an empty bin is NaN.
func (s *Swarm) BinMeans(dst []float64) {
	// Sums of integers do not depend on which worker adds which particle.
	h := s.Histogram
	origin, unit := h.Low, max(h.High-h.Low, 0x1p-1000)/0x1p32
	for _, w := range s.workers {
		w.offsets = append(w.offsets[:0], make([]int64, h.Len())...)
	}
	s.pool.Run(func(w, i int) {
		c, offsets, scale := &s.chunks[i], s.workers[w].offsets, 1/unit
		for j, x := range c.x {
			offsets[c.slots[j]/kernel.SlotBytes] += int64(bins.Clamp((x-origin)*scale, 0x1p33))
		}
	})
	for i, count := range h.Counts {
		sum := int64(0)
		for _, w := range s.workers {
			sum += w.offsets[i]
		}
		dst[i] = origin - h.Anchor() + unit*float64(sum)/count
	}
}
