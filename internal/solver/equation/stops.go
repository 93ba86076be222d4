package equation

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/survey"
)

// Stop is a time on which a step must end, because long steps could pass over what the coefficients do there.
type Stop struct {
	T     float64
	Break bool // they jump or kink just after it
}

// hair is the share of a break's time by which its stop comes before it.
const hair = 1e-13

// Before returns a time that comes before the stop of any break at t. What is reported for t is taken there, so that a
// condensate is measured against the drift that made it.
func Before(t float64) float64 { return t * (1 - 2*hair) }

// After returns a time that comes after the break of a stop at t.
func After(t float64) float64 { return t * (1 + 2*hair) }

// FindStops surveys a mean of the coefficients over the domain.
func (e *Equation) FindStops() (stops []Stop) {
	if !e.Varies {
		return nil
	}
	const most = 1000
	blend, x, values := e.blend(), e.probePoints(), make([]float64, probeCount)
	samples := survey.Of(func(dst, times []float64) {
		for k, t := range times {
			blend(values, x, e.Center, t)
			dst[k] = 0
			for i, v := range values {
				dst[k] += v / (math.Pi + float64(i))
			}
		}
	}, 0, e.Final)
	breaks := samples.Breaks(most)
	for _, t := range breaks {
		stops = append(stops, Stop{t * (1 - hair), true})
	}
	for _, t := range samples.Bends() {
		if !slices.ContainsFunc(breaks, func(b float64) bool { return math.Abs(b-t) < 1e-3*e.Final }) {
			stops = append(stops, Stop{T: t})
		}
	}
	slices.SortFunc(stops, func(a, b Stop) int { return cmp.Compare(a.T, b.T) })
	return stops
}

// probeTimes are those at which the coefficients are surveyed in x. Two lie between each of the first few breaks.
func (e *Equation) probeTimes() (times []float64) {
	if !e.Varies {
		return []float64{0}
	}
	const most = 16
	ends := []float64{0}
	for _, s := range e.Stops {
		if s.Break && len(ends) < most/2 {
			ends = append(ends, s.T)
		}
	}
	ends = append(ends, e.Final)
	count := max(8/(len(ends)-1), 2)
	for k, end := range ends[1:] {
		for i := range count {
			times = append(times, ends[k]+(end-ends[k])*(float64(i)+1/math.Pi)/float64(count))
		}
	}
	return times
}
