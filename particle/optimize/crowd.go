package optimize

import (
	"context"
	"math"
	"math/bits"

	"fpsolve/internal/arith"
	"fpsolve/internal/vec"
)

// crowd estimates the pull β f^α that the density f of a batch adds to each particle's drift.
type crowd interface {
	// survey is called before the batch moves. It returns the lesser of dt and 1/max(β f^α).
	survey(ctx context.Context, batch [][]float64, dt float64) float64
	// addPull adds scale·β f^α to dst, for the batch's column j, which is x and has not moved yet.
	addPull(dst []float64, j int, x []float64, scale float64)
}

func newCrowd(p Problem, s Settings) crowd {
	switch {
	case !s.superlinear():
		return nil
	case s.Method == Full:
		return newJointDensity(p, s)
	}
	return newMarginals(p, s)
}

// peakPulls returns β f^α with the whole mass in one bin: for each coordinate's histogram, or once for Full.
func peakPulls(p Problem, s Settings) []float64 {
	logVolumes := make([]float64, p.Dim)
	for j := range logVolumes {
		logWidth := math.Log(length(p.side(j), s.OwnUnits) / float64(s.Bins))
		if s.Method == Full {
			logVolumes[0] += logWidth
		} else {
			logVolumes[j] = logWidth
		}
	}
	if s.Method == Full {
		logVolumes = logVolumes[:min(1, p.Dim)]
	}
	for j, logVolume := range logVolumes {
		logVolumes[j] = math.Exp(math.Log(s.Beta) + s.Alpha*(math.Log(s.Mass)-logVolume))
	}
	return logVolumes
}

// binsPerUnit is shrunk by a few roundings, so that the upper wall falls in the last bin.
func binsPerUnit(side [2]float64, bins int) float64 {
	return float64(bins) / (side[1] - side[0]) * (1 - 0x1p-50)
}

// marginals counts the particles in the bins of one coordinate at a time. It touches only the bins that are occupied.
type marginals struct {
	problem Problem
	bins    int
	peaks   []float64
	powers  []float64 // (n/N)^α, for a bin with n of the N particles

	binOf  []int32
	counts []int32 // the bins of the box, then those beyond it; all 0 between calls
	strays []stray
	beyond map[float64]int32 // the places in counts of occupied bins beyond an open box
}

// stray is a particle outside the bin that most share.
type stray struct{ particle, bin int32 }

func newMarginals(p Problem, s Settings) *marginals {
	m := &marginals{
		problem: p, bins: s.Bins, peaks: peakPulls(p, s), powers: make([]float64, s.Batch+1),
		binOf: make([]int32, s.Batch), strays: make([]stray, s.Batch),
		counts: make([]int32, s.Bins+s.Batch), beyond: map[float64]int32{},
	}
	for n := range m.powers {
		m.powers[n] = float64(n) / float64(s.Batch)
	}
	vec.Pow(m.powers, m.powers, s.Alpha)
	return m
}

func (m *marginals) survey(_ context.Context, batch [][]float64, dt float64) float64 {
	for j, x := range batch {
		if m.peaks[j]*dt <= 1 { // not even a full bin can shorten the step
			continue
		}
		strays := m.count(j, x)
		fullest := int32(len(x) - len(strays))
		for _, s := range strays {
			fullest = max(fullest, m.counts[s.bin])
		}
		m.empty(strays)
		dt = min(dt, 1/(m.peaks[j]*m.powers[fullest]))
	}
	return dt
}

func (m *marginals) addPull(dst []float64, j int, x []float64, scale float64) {
	strays := m.count(j, x)
	scale *= m.peaks[j]
	counts, powers := m.counts, m.powers
	common := powers[len(x)-len(strays)]
	arith.Affine(dst, dst, 1, scale*common)
	for _, s := range strays {
		dst[s.particle] += scale * (powers[counts[s.bin]] - common)
	}
	m.empty(strays)
}

// count counts the particles outside one bin, and returns them. Near consensus most share a bin, and counting those
// one by one would make each wait for the one before.
func (m *marginals) count(j int, x []float64) []stray {
	binOf := m.locate(j, x)
	a, b, c := binOf[0], binOf[len(x)/2], binOf[len(x)-1]
	common := max(min(a, b), min(max(a, b), c))
	strays, counts := m.strays[:0], m.counts
	for first := 0; first < len(binOf); first += 64 {
		for apart := differing(binOf[first:min(first+64, len(binOf))], common); apart != 0; apart &= apart - 1 {
			i := first + bits.TrailingZeros64(apart)
			strays = append(strays, stray{int32(i), binOf[i]})
			counts[binOf[i]]++
		}
	}
	return strays
}

// differing has bit i set where bins[i] is not bin. It has no branch to mispredict.
func differing(bins []int32, bin int32) (mask uint64) {
	differs := func(other int32) uint64 { return uint64(uint32(-(other ^ bin)) >> 31) }
	i := len(bins)
	for ; i >= 4; i -= 4 {
		four := bins[i-4 : i]
		mask = mask<<4 + (differs(four[0]) + 2*differs(four[1])) + 4*(differs(four[2])+2*differs(four[3]))
	}
	for ; i > 0; i-- {
		mask = mask<<1 + differs(bins[i-1])
	}
	return mask
}

// locate returns each particle's bin.
func (m *marginals) locate(j int, x []float64) []int32 {
	side := m.problem.side(j)
	perUnit, bins, binOf := binsPerUnit(side, m.bins), float64(m.bins), m.binOf[:len(x)]
	if least, greatest := arith.Bins(binOf, x, side[0], perUnit); least < 0 || greatest >= bins {
		for i, v := range x {
			if place := (v - side[0]) * perUnit; place < 0 || place >= bins {
				binOf[i] = m.binBeyond(math.Floor(place))
			}
		}
	}
	return binOf
}

func (m *marginals) binBeyond(place float64) int32 {
	bin, ok := m.beyond[place]
	if !ok {
		bin = int32(m.bins + len(m.beyond))
		m.beyond[place] = bin
	}
	return bin
}

func (m *marginals) empty(strays []stray) {
	counts := m.counts
	for _, s := range strays {
		counts[s.bin] = 0
	}
	if len(m.beyond) > 0 {
		clear(m.beyond)
	}
}
