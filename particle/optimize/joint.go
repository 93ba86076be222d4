package optimize

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"fpsolve/internal/arith"
	"fpsolve/internal/vec"
)

// jointDensity estimates the density in all dimensions at each particle, in memory proportional to the particles.
type jointDensity struct {
	problem  Problem
	settings Settings
	peak     float64
	pulls    []float64 // (f over its peak)^α

	keys   []uint64 // of Box: a hash of each particle's bin
	counts map[uint64]int32

	overlaps, gaps []float64 // of Gaussian
}

func newJointDensity(p Problem, s Settings) *jointDensity {
	d := &jointDensity{problem: p, settings: s, peak: peakPulls(p, s)[0], pulls: make([]float64, s.Batch)}
	if s.Mollifier == Box {
		d.keys, d.counts = make([]uint64, s.Batch), map[uint64]int32{}
	} else {
		d.overlaps, d.gaps = make([]float64, s.Batch), make([]float64, s.Batch)
	}
	return d
}

func (d *jointDensity) survey(ctx context.Context, batch [][]float64, dt float64) float64 {
	if d.settings.Mollifier == Box {
		d.countBins(batch)
	} else {
		d.sumPairs(ctx, batch)
	}
	arith.Affine(d.pulls, d.pulls, 1/float64(len(d.pulls)), 0)
	vec.Pow(d.pulls, d.pulls, d.settings.Alpha)
	return min(dt, 1/(d.peak*slices.Max(d.pulls)))
}

func (d *jointDensity) addPull(dst []float64, _ int, _ []float64, scale float64) {
	scale *= d.peak
	for i, pull := range d.pulls {
		dst[i] += scale * pull
	}
}

// countBins sets pulls to the number of particles in each particle's bin. Bins are told apart by a 64-bit hash.
func (d *jointDensity) countBins(batch [][]float64) {
	clear(d.keys)
	for j, x := range batch {
		side := d.problem.side(j)
		perUnit := binsPerUnit(side, d.settings.Bins)
		for i, v := range x {
			d.keys[i] = mix(d.keys[i] ^ math.Float64bits(math.Floor((v-side[0])*perUnit)))
		}
	}
	clear(d.counts)
	for _, key := range d.keys {
		d.counts[key]++
	}
	for i, key := range d.keys {
		d.pulls[i] = float64(d.counts[key])
	}
}

// mix spreads every bit of v over the result, by two folded products with odd constants.
func mix(v uint64) uint64 {
	high, low := bits.Mul64(v^0x243f6a8885a308d3, 0x9e3779b97f4a7c15)
	high, low = bits.Mul64(high^low, 0xb7e151628aed2a6b)
	return high ^ low
}

// sumPairs sets pulls to the sum over all particles of exp(−π·distance²), the distance being in bins.
func (d *jointDensity) sumPairs(ctx context.Context, batch [][]float64) {
	for i := range d.pulls {
		d.pulls[i] = 1
	}
	for i := 1; i < len(d.pulls) && ctx.Err() == nil; i++ {
		overlaps, gaps := d.overlaps[:i], d.gaps[:i]
		clear(overlaps)
		for j, x := range batch {
			perUnit := binsPerUnit(d.problem.side(j), d.settings.Bins)
			arith.Affine(gaps, x, 1, -x[i])
			arith.AddSquares(overlaps, gaps, -math.Pi*perUnit*perUnit)
		}
		vec.Exp(overlaps, overlaps)
		arith.Add(d.pulls[:i], d.pulls, overlaps)
		sum, _ := arith.Moments(overlaps, 0, 1)
		d.pulls[i] += sum
	}
}
