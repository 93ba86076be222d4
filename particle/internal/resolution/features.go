package resolution

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"fpsolve/fp"
	"fpsolve/internal/feature"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/coefficient"
)

// values are the drift, H² and K at some points.
type values struct{ b, h2, k []float64 }

// read leaves faults of the coefficients for the steps to report.
func (m *Monitor) read(x []float64, t float64) (v values, ok bool) {
	p, y := m.problem, make([]float64, len(x))
	bins.Allocate(len(x), &v.b, &v.h2, &v.k)
	for i := range x {
		y[i] = x[i] - m.histogram.Center
	}
	return v, cmp.Or(p.DriftAt(v.b, x, y, t), p.CoefficientsAt(v.h2, v.k, x, y, t)) == nil
}

// hidesFeature reports whether the coefficients within a window leave the range between their values at its ends by enough to
// matter. For the drift that is measured in the potential ∫ 2b/(σ²H²). A lone jump stays in range, and the steps treat it.
func (m *Monitor) hidesFeature(w feature.Window, inner []float64, t float64) bool {
	const matters = 0.1
	p := m.problem
	left, right := m.domain.Within(w.Left, w.Length()/100), m.domain.Within(w.Right, w.Length()/100) // a wall may be singular
	x := slices.Concat([]float64{left}, inner[sort.SearchFloat64s(inner, left):sort.SearchFloat64s(inner, right)], []float64{right})
	v, ok := m.read(x, t)
	if !ok {
		return false
	}
	last := len(x) - 1
	noise := p.Sigma2 / 2 * (v.h2[0] + v.h2[last]) / 2
	transport := w.Length() / 2 * max(math.Abs(v.b[0]), math.Abs(v.b[last])) // the only measure without noise
	if overshoot(x, v.b) > matters*(noise+transport) {
		return true
	}
	if p.Kind() != fp.Custom || m.nearCusp(w, t) {
		return false
	}
	if p.Sigma2 > 0 && m.hidesLayer(w, x, v.h2, t) {
		return true
	}
	for i, h2 := range v.h2 {
		v.h2[i] = 1 / h2
	}
	stands := func(f []float64) bool { return overshoot(x, f) > matters*w.Length()*max(f[0], f[last]) }
	return p.Sigma2 > 0 && stands(v.h2) || p.Beta != 0 && overshoot(x, v.k) > matters*w.Length()*max(1, v.k[0], v.k[last])
}

// nearCusp reports whether H vanishes on the centre or a wall in or beside a window. The steps allow for that.
func (m *Monitor) nearCusp(w feature.Window, t float64) bool {
	h := m.histogram
	f, around := m.probe(t), feature.Window{Left: w.Left - w.Length(), Right: w.Right + w.Length()}
	return slices.ContainsFunc([]float64{h.Center, m.problem.Domain[0], m.problem.Domain[1]}, func(x float64) bool {
		return around.Holds(x) && f.H2(x) == 0
	})
}

// hidesLayer reports whether ln H² is far from linear in a window, other than by a jump that the steps know of, or beside a wall.
func (m *Monitor) hidesLayer(w feature.Window, x, h2 []float64, t float64) bool {
	const matters = 0.2
	h, last := m.histogram, len(x)-1
	if w.Left == m.problem.Domain[0] || w.Right == m.problem.Domain[1] {
		return false
	}
	slope, bent, steepest := math.Log(h2[last]/h2[0])/(x[last]-x[0]), false, 0
	for i := range last {
		bent = bent || math.Abs(math.Log(h2[i]/h2[0])-slope*(x[i]-x[0])) > matters
		if math.Abs(h2[i+1]-h2[i]) > math.Abs(h2[steepest+1]-h2[steepest]) {
			steepest = i
		}
	}
	if !bent {
		return false
	}
	// The steps look for a jump between samples about half a bin apart.
	f, bin := m.probe(t), h.Bin(x[steepest])
	aside := h.Width(bin) / 5
	ends := [2]float64{x[steepest] - aside, x[steepest+1] + aside}
	_, isJump := f.Bisect(ends, [2]float64{f.H2(ends[0]), f.H2(ends[1])})
	return !isJump
}

// overshoot integrates the distance of f from the range between its first and its last value. Each interval takes the
// lesser of its two values, so that a feature does not count for the empty stretch beside it.
func overshoot(x, f []float64) (integral float64) {
	low, high := min(f[0], f[len(f)-1]), max(f[0], f[len(f)-1])
	for i := 1; i < len(x); i++ {
		integral += (x[i] - x[i-1]) * min(max(low-f[i-1], f[i-1]-high, 0), max(low-f[i], f[i]-high, 0))
	}
	return integral
}

func (m *Monitor) probe(t float64) *coefficient.Probe {
	return &coefficient.Probe{Problem: m.problem, Domain: m.domain, Center: m.histogram.Center, T: t}
}
