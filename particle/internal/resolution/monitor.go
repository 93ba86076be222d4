// Package resolution watches for features in the swarm's way that are narrower than it resolves. A step takes the coefficients
// as linear over a bin and over a Brownian increment, so a particle passes a barrier within that distance as if there were none.
package resolution

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"fpsolve/fp"
	"fpsolve/internal/feature"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/domain"
)

// Monitor follows a run.
type Monitor struct {
	problem   *fp.Problem
	domain    *domain.Domain
	histogram *bins.Histogram
	whole     feature.Window // the domain

	fixed    []float64 // increasing points that resolve the coefficients
	moving   []float64 // the same for features that go with the centre, as distances from it
	observed feature.Set
	every    int // steps from one inspection to the next

	visited feature.Window // since the last inspection
	missed  bool
	at, gap float64 // where a feature was missed, and the distance that the swarm resolved there
}

// NewMonitor returns one that also watches the observables if there are any.
func NewMonitor(p *fp.Problem, d *domain.Domain, h *bins.Histogram, s *coefficient.Structure, observes bool) *Monitor {
	const mostKnots, samples = 1024, 2048
	points := func(set feature.Set) []float64 {
		return feature.Midpoints(set.Narrow(s.Near.Length()/16).Knots(mostKnots), 4)
	}
	m := &Monitor{
		problem: p, domain: d, histogram: h, whole: s.Domain,
		fixed: points(s.Features.X), moving: points(s.Features.Y), every: 64,
		visited: feature.Window{Left: s.Box.Focus[0], Right: s.Box.Focus[1]},
	}
	if p.Structure.Coefficients != nil && len(s.Features.T.Narrow(p.Time/50).Scales) > 0 { // a barrier may be up for one step only
		m.every = 1
	}
	if p.Structure.Coefficients == nil && (p.Drift != nil || p.H != nil || p.K != nil || p.Varies()) {
		m.fixed = append(m.fixed, feature.Midpoints(s.Near.Edges(samples), 1)...)
		slices.Sort(m.fixed)
	}
	if find := p.Structure.Observables; observes && find != nil {
		m.observed = find(s.Box).X.Narrow(math.Inf(1))
	}
	return m
}

// Inspect takes in the step of the given number, from t to end. Most steps are like the one before, and only extend the range that
// the next inspection covers.
func (m *Monitor) Inspect(t, end float64, step int) {
	h := m.histogram
	if m.missed || h.Particles == 0 {
		return
	}
	m.visited = feature.Window{Left: min(m.visited.Left, h.Low), Right: max(m.visited.Right, h.High)}
	if step%m.every != 0 && bits.OnesCount(uint(step)) != 1 && end < m.problem.Time {
		return
	}
	m.inspectAlong(m.fixed, (t+end)/2, end-t)
	m.inspectAlong(feature.Set{Breaks: m.moving}.Shifted(h.Center).Breaks, (t+end)/2, end-t)
	m.visited = feature.Window{Left: h.Low, Right: h.High}
}

// inspectAlong judges overlapping windows in the visited range, each of the size that a step resolves.
func (m *Monitor) inspectAlong(points []float64, t, dt float64) {
	h := m.histogram
	for i := sort.SearchFloat64s(points, m.visited.Left); i < len(points) && points[i] <= m.visited.Right && !m.missed; {
		x, bin := points[i], h.Bin(points[i])
		gap := h.Width(bin)
		if beside, ok := m.read([]float64{m.domain.Within(x-gap, gap/2), m.domain.Within(x+gap, gap/2)}, t); ok {
			gap = max(gap, math.Sqrt(m.problem.Sigma2*dt*min(beside.h2[0], beside.h2[1])))
		}
		w := m.whole.About(x, 2*gap)
		from, to := sort.SearchFloat64s(points, w.Left), sort.SearchFloat64s(points, w.Right)
		if to-from > 2 && m.hidesFeature(w, points[from:to], t) {
			m.missed, m.at, m.gap = true, x, gap
		}
		i = max(i+1, sort.SearchFloat64s(points, x+gap/2))
	}
}

// Warn calls warn for each feature that the results at the time t do not resolve.
func (m *Monitor) Warn(t float64, warn func(format string, values ...any)) {
	if m.missed {
		warn("before t = %.4g the swarm met a feature of the drift, H or K near x = %.4g that is narrower than its bins or steps, "+
			"which resolve %.2g there; the results can be far off, so use more bins and a smaller dt, or solve the equation", t, m.at, m.gap)
	}
	if m.histogram.Particles == 0 {
		return
	}
	if x, found := m.sparseObservable(); found {
		warn("at t = %.4g a narrow feature of an observable near x = %.4g holds too few particles for its value or its "+
			"standard error to be trusted; use more particles", t, x)
	}
	if t > 0 && m.narrowKernel() {
		warn("at t = %.4g the interaction varies within a bin, so its velocity can be far off; use more bins, or solve the equation", t)
	}
}

// sparseObservable finds a feature that few particles are expected in, though many are in its bin.
func (m *Monitor) sparseObservable() (x float64, found bool) {
	const few, lengths = 10, 4 // in a feature
	h := m.histogram
	for _, s := range m.observed.Scales {
		x = (s.From + s.To) / 2
		if x < h.Low || x > h.High {
			continue
		}
		bin := h.Bin(x)
		if share := lengths * s.Length / h.Width(bin); h.Counts[bin] >= few && share < 0.25 && share*h.Counts[bin] < few {
			return x, true
		}
	}
	return 0, false
}

// narrowKernel reports whether the interaction has a feature within the fullest bin's width, among the particles.
func (m *Monitor) narrowKernel() bool {
	h := m.histogram
	if m.problem.Interaction == nil || !(h.Low < h.High) {
		return false
	}
	bin, among := slices.Index(h.Counts, slices.Max(h.Counts)), feature.Window{Left: h.Low, Right: h.High}
	x, known := h.X(bin), m.problem.Structure
	features := known.Offsets.In(among, x, [2]float64{x, x}).Shifted(x)
	features.Add(known.Interaction.In(among, 0, [2]float64{x, x}))
	return len(features.Narrow(h.Width(bin)/2).Scales) > 0
}
