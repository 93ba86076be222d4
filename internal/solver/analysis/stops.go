package analysis

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/survey"
)

// Stop is a time on which a step must end, because long steps could pass over what the coefficients do there.
type Stop struct {
	T             float64
	Discontinuous bool // they jump or kink just after it
}

// margin is the share of a discontinuity's time by which its stop comes before it.
const margin = 1e-13

// Before returns a time that comes before the stop of any discontinuity at t. What is reported for t is taken there, so
// that a condensate is measured against the drift that made it.
func Before(t float64) float64 { return t * (1 - 2*margin) }

// After returns a time that comes after the discontinuity of a stop at t.
func After(t float64) float64 { return t * (1 + 2*margin) }

// findStops surveys a mean of the coefficients over the domain.
func findStops(m *model.Model, center float64) (stops []Stop) {
	if !m.Varies {
		return nil
	}
	const most = 1000
	sum, x := sumOfCoefficients(m), probePoints(m.Domain)
	values := make([]float64, len(x))
	samples := survey.Of(func(dst, times []float64) {
		for k, t := range times {
			sum(values, x, center, t)
			dst[k] = 0
			for i, v := range values {
				dst[k] += v / (math.Pi + float64(i))
			}
		}
	}, 0, m.Final)
	breaks := samples.Breaks(most)
	for _, t := range breaks {
		stops = append(stops, Stop{t * (1 - margin), true})
	}
	for _, t := range samples.Bends() {
		if !slices.ContainsFunc(breaks, func(b float64) bool { return math.Abs(b-t) < 1e-3*m.Final }) {
			stops = append(stops, Stop{T: t})
		}
	}
	slices.SortFunc(stops, func(a, b Stop) int { return cmp.Compare(a.T, b.T) })
	return stops
}

// probeTimes are those at which the coefficients are surveyed in x. Two lie between each of the first few discontinuities.
func probeTimes(m *model.Model, stops []Stop) (times []float64) {
	if !m.Varies {
		return []float64{0}
	}
	const most = 16
	ends := []float64{0}
	for _, s := range stops {
		if s.Discontinuous && len(ends) < most/2 {
			ends = append(ends, s.T)
		}
	}
	ends = append(ends, m.Final)
	count := max(8/(len(ends)-1), 2)
	for k, end := range ends[1:] {
		for i := range count {
			times = append(times, ends[k]+(end-ends[k])*(float64(i)+1/math.Pi)/float64(count))
		}
	}
	return times
}
