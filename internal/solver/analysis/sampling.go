package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/arith"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/survey"
)

// The shares of a function's size from which on a change counts as a feature. In time, that function is a mean over many points.
const (
	noticeableInSpace = 2e-3
	noticeableInTime  = 1e-4
)

// What a second survey counts as new, in shares of its length.
const (
	samePlace, sameTime = 1e-8, 1e-7 // two breaks that are closer are one
	narrowScale         = 1.0 / 256  // a run has resolved a longer one by itself
)

// sampleFeatures finds those of coefficients that are no formulas: first in time, at points where the mass is, and then within
// the given windows in space, at times that include those features.
func sampleFeatures(m *model.Model, center float64, focus [2]float64, windows []feature.Window) (found feature.Map) {
	const mostTimes = 24
	sum, d := sumOfCoefficients(m), m.Domain
	if m.Varies {
		found.T = sampleTime(m, center, probePoints(m, focus))
	}
	windows = slices.Concat(windows, feature.Window{Left: d.Left, Right: d.Right}.Zoom(m.Breaks))
	at := func(center, t float64) feature.Set {
		return survey.Features(func(dst, x []float64) { sum(dst, x, center, t) }, windows, noticeableInSpace)
	}
	var times []float64
	for _, s := range spansOf(m, found.T) {
		times = append(times, s.probes...)
	}
	for _, t := range times[:min(len(times), mostTimes)] {
		here := at(center, t)
		if m.Objective != nil || m.Varies {
			all := len(here.Breaks)
			here.Breaks = slices.DeleteFunc(here.Breaks, func(x float64) bool { return !staysPut(m, x, center, t) })
			found.MovingBreaks = found.MovingBreaks || len(here.Breaks) < all
		}
		here.Breaks = slices.DeleteFunc(here.Breaks, func(x float64) bool { return hasBreak(m, found.X, x) })
		found.X.Add(here)
	}
	return found
}

// sampleTime surveys a mean of the coefficients over some points.
func sampleTime(m *model.Model, center float64, x []float64) feature.Set {
	sum, values := sumOfCoefficients(m), make([]float64, len(x))
	mean := func(dst, times []float64) {
		for k, t := range times {
			sum(values, x, center, t)
			dst[k] = 0
			for i, v := range values {
				dst[k] += v * (1 + float64(i)/(math.Pi*float64(len(x))))
			}
		}
	}
	whole := feature.Window{Right: m.Final}
	return survey.Features(mean, append([]feature.Window{whole}, whole.Zoom(append(slices.Clip(m.Stops), 0, m.Final))...), noticeableInTime)
}

// staysPut reports whether a break is still at x a moment later, and with a consensus point a little way on.
func staysPut(m *model.Model, x, center, t float64) bool {
	sum, reach := sumOfCoefficients(m), 1e-3*m.Domain.ScaleAt(x)
	if m.Objective != nil {
		center += reach
	}
	for _, later := range [2]float64{t + 1e-3*m.Final, t + 1e-9*m.Final} { // the second is for a short pulse
		samples := survey.Of(func(dst, x []float64) { sum(dst, x, center, later) }, m.Domain.Clamp(x-reach), m.Domain.Clamp(x+reach))
		if breaks := samples.Breaks(64); len(breaks) > 0 {
			return anyWithin(breaks, x, 1e-7*reach)
		}
	}
	return false
}

func hasBreak(m *model.Model, s feature.Set, x float64) bool {
	return anyWithin(s.Breaks, x, samePlace*m.Domain.ScaleAt(x))
}

func anyWithin(points []float64, x, distance float64) bool {
	return slices.ContainsFunc(points, func(other float64) bool { return math.Abs(other-x) < distance })
}

// hasNewScale reports whether a survey of the given length shows a narrow scale that is near none of the known ones.
func hasNewScale(found, known feature.Set, length float64) bool {
	return slices.ContainsFunc(found.Scales, func(s feature.Scale) bool {
		near := func(k feature.Scale) bool { return k.From-k.Length < s.To && s.From < k.To+k.Length }
		return s.Length < narrowScale*length && !slices.ContainsFunc(known.Scales, near)
	})
}

// Resample samples the coefficients again, at other points and within the range that a run's mass has taken up. It returns all
// that has been seen, and reports whether some of it is new to the analysis.
func (a *Analysis) Resample(occupied [2]float64) (seen feature.Map, more bool) {
	e := a.Epochs[0]
	m, w := e.Model, feature.Window{Left: occupied[0], Right: occupied[1]}
	if !Sampled(m) || !(w.Length() > 0) {
		return seen, false
	}
	w = w.About(w.Left+w.Length()/2, w.Length()*(1-1/(1000*math.Pi)))
	found := sampleFeatures(m, e.Center, [2]float64{w.Left, w.Right}, []feature.Window{w})
	found.X.Breaks = slices.DeleteFunc(found.X.Breaks, func(x float64) bool { return hasBreak(m, e.Features.X, x) })
	found.T.Breaks = slices.DeleteFunc(found.T.Breaks, func(t float64) bool {
		return anyWithin(e.Features.T.Breaks, t, sameTime*m.Final)
	})
	more = len(found.X.Breaks)+len(found.T.Breaks) > 0 || hasNewScale(found.X, e.Features.X, w.Length()) || hasNewScale(found.T, e.Features.T, m.Final)
	return found, more
}

// sumOfCoefficients returns a sum of the drift, H² and K that breaks where any of them does, short of a coincidence that π
// rules out.
func sumOfCoefficients(m *model.Model) func(dst, x []float64, center, t float64) {
	var work, y []float64
	return func(dst, x []float64, center, t float64) {
		work, y = slab.Fit(work, len(x)), slab.Fit(y, len(x))
		arith.Affine(y, x, 1, m.YAt(center)-center)
		clear(dst)
		if m.Powers == nil {
			_ = m.Coefficients(dst, work, x, y, t)
			floats.AddScaled(dst, math.Pi, work)
		}
		if m.Drift != nil {
			_ = m.Drift(work, x, y, t)
			floats.AddScaled(dst, 1/math.Pi, work)
		}
	}
}

// probePoints are a few in the focus, a few around it, and those beside the declared breaks.
func probePoints(m *model.Model, focus [2]float64) []float64 {
	const steps = 24
	declared := feature.Set{Breaks: slices.Sorted(slices.Values(m.Breaks))}
	x := survey.Points(declared, []feature.Window{ordinaryWindow(m), {Left: focus[0], Right: focus[1]}}, steps)
	return append(x, declared.Breaks...)
}

// ordinaryWindow is the part of the domain about the data that has an ordinary length.
func ordinaryWindow(m *model.Model) feature.Window {
	bulk := m.Initial.Bulk()
	return feature.Window{Left: m.Domain.Left, Right: m.Domain.Right}.About((bulk[0]+bulk[1])/2, 2*m.Domain.Scale())
}
