package optimize

import (
	"context"
	"math"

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
		logVolumes = logVolumes[:1]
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
	counts []int32           // the bins of the box, then those beyond it; all 0 between calls
	beyond map[float64]int32 // the places in counts of occupied bins beyond an open box
}

func newMarginals(p Problem, s Settings) *marginals {
	m := &marginals{
		problem: p, bins: s.Bins, peaks: peakPulls(p, s), powers: make([]float64, s.Batch+1),
		binOf: make([]int32, s.Batch), counts: make([]int32, s.Bins+s.Batch), beyond: map[float64]int32{},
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
		m.count(j, x)
		fullest := int32(0)
		for _, bin := range m.binOf {
			fullest = max(fullest, m.counts[bin])
		}
		m.empty()
		dt = min(dt, 1/(m.peaks[j]*m.powers[fullest]))
	}
	return dt
}

func (m *marginals) addPull(dst []float64, j int, x []float64, scale float64) {
	m.count(j, x)
	scale *= m.peaks[j]
	counts, powers := m.counts, m.powers
	for i, bin := range m.binOf[:len(dst)] {
		dst[i] += scale * powers[counts[bin]]
	}
	m.empty()
}

func (m *marginals) count(j int, x []float64) {
	side := m.problem.side(j)
	perUnit, bins := binsPerUnit(side, m.bins), float64(m.bins)
	counts, binOf := m.counts, m.binOf[:len(x)]
	for i, v := range x {
		place := (v - side[0]) * perUnit
		bin := int32(place)
		if place < 0 || place >= bins {
			bin = m.binBeyond(math.Floor(place))
		}
		binOf[i] = bin
		counts[bin]++
	}
}

func (m *marginals) binBeyond(place float64) int32 {
	bin, ok := m.beyond[place]
	if !ok {
		bin = int32(m.bins + len(m.beyond))
		m.beyond[place] = bin
	}
	return bin
}

func (m *marginals) empty() {
	counts := m.counts
	for _, bin := range m.binOf {
		counts[bin] = 0
	}
	if len(m.beyond) > 0 {
		clear(m.beyond)
	}
}
