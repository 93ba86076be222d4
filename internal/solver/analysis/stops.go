package analysis

import (
	"math"
	"slices"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/sorted"
)

// margin is the share of a discontinuity's time by which the steps end before it, and start again after it.
const margin = 2e-14

// Before returns a time that comes before the steps end for any discontinuity at t. What is reported for t is taken there, so
// that a condensate is measured against the drift that made it.
func Before(t float64) float64 { return t * (1 - 2*margin) }

// Around returns the times at which the steps end and start again for a discontinuity at t.
func Around(t float64) (end, resume float64) { return t * (1 - margin), After(t * (1 - margin)) }

// After returns the time at which steps that have ended for a discontinuity at t start again.
func After(t float64) float64 { return t * (1 + 2*margin) }

// span is the time between two discontinuities.
type span struct {
	from, to float64
	probes   []float64 // the times at which the coefficients are looked at
}

// spansOf gives each at least two probes, and a few more on its quickest features.
func spansOf(m *model.Model, s feature.Set) (spans []span) {
	if !m.Varies {
		return []span{{0, m.Final, []float64{0}}}
	}
	const usual, mostQuick = 8, 3
	ends := slices.Concat([]float64{0}, slices.DeleteFunc(slices.Clone(s.Breaks), func(t float64) bool { return t >= Before(m.Final) }), []float64{m.Final})
	count, scales := max(usual/(len(ends)-1), 2), s.Scales
	for k, to := range ends[1:] {
		one := span{from: ends[k], to: to}
		for i := range count {
			one.probes = append(one.probes, one.from+(to-one.from)*(float64(i)+1/math.Pi)/float64(count))
		}
		var quick []feature.Scale
		for ; len(scales) > 0 && scales[0].To <= to; scales = scales[1:] {
			if scales[0].From > one.from && scales[0].To-scales[0].From < (to-one.from)/usual {
				quick = append(quick, scales[0])
			}
		}
		sorted.By(quick, func(a feature.Scale) float64 { return a.Length })
		for _, q := range quick[:min(len(quick), mostQuick)] {
			one.probes = append(one.probes, (q.From+q.To)/2)
		}
		spans = append(spans, one)
	}
	return spans
}

// NoiseBy returns the variance that the noise adds to the median of the data until the time t.
func (a *Analysis) NoiseBy(t float64) (variance float64) {
	e := a.Epochs[0]
	m, y := e.Model, e.Model.Initial.Measure.Quantile(0.5)-e.Center
	times := []float64{0, t}
	if m.Varies {
		knots := slices.DeleteFunc(e.Features.T.Knots(16), func(knot float64) bool { return knot >= t })
		times = slices.Concat([]float64{0}, knots, []float64{t})
	}
	for k, end := range times[1:] {
		variance += 2 * m.Diffusion * m.At(e.Center, y, (times[k]+end)/2).H2 * min(end-times[k], 1/e.Rate)
	}
	return variance
}
