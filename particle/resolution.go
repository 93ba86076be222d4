package particle

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"

	"fpsolve/fp"
	"fpsolve/internal/feature"
)

// resolution watches for features in the swarm's way that are narrower than it resolves. A step takes the coefficients as linear
// over a bin and over a Brownian increment, so a particle passes a barrier within that distance as if there were none.
type resolution struct {
	swarm    *swarm
	fixed    []float64 // increasing points that resolve the coefficients
	moving   []float64 // the same for features that go with the centre, as distances from it
	observed feature.Set
	every    int // steps from one inspection to the next

	visited feature.Window // since the last inspection
	missed  bool
	at, gap float64 // where a feature was missed, and the distance that the swarm resolved there
}

func newResolution(sw *swarm, observes bool) *resolution {
	const mostKnots, samples = 1024, 2048
	s, p := &sw.structure, &sw.problem
	points := func(set feature.Set) []float64 {
		return feature.Midpoints(set.Narrow(s.near.Length()/16).Knots(mostKnots), 4)
	}
	r := &resolution{swarm: sw, fixed: points(s.X), moving: points(s.Y), every: 64, visited: feature.Window{Left: s.box.Focus[0], Right: s.box.Focus[1]}}
	if p.Structure.Coefficients != nil && len(s.T.Narrow(p.Time/50).Scales) > 0 { // a barrier may be up for one step only
		r.every = 1
	}
	if p.Structure.Coefficients == nil && (p.Drift != nil || p.H != nil || p.K != nil || p.Varies()) {
		r.fixed = append(r.fixed, feature.Midpoints(s.near.Edges(samples), 1)...)
		slices.Sort(r.fixed)
	}
	if find := p.Structure.Observables; observes && find != nil {
		r.observed = find(s.box).X.Narrow(math.Inf(1))
	}
	return r
}

// inspect takes in the step of the given number, from t to end. Most steps are like the one before, and only extend the range that
// the next inspection covers.
func (r *resolution) inspect(t, end float64, step int) {
	sw := r.swarm
	if r.missed || sw.inside == 0 {
		return
	}
	r.visited = feature.Window{Left: min(r.visited.Left, sw.low), Right: max(r.visited.Right, sw.high)}
	if step%r.every != 0 && bits.OnesCount(uint(step)) != 1 && end < sw.problem.Time {
		return
	}
	r.inspectAlong(r.fixed, (t+end)/2, end-t)
	r.inspectAlong(feature.Set{Breaks: r.moving}.Shifted(sw.center).Breaks, (t+end)/2, end-t)
	r.visited = feature.Window{Left: sw.low, Right: sw.high}
}

// inspectAlong judges overlapping windows in the visited range, each of the size that a step resolves.
func (r *resolution) inspectAlong(points []float64, t, dt float64) {
	sw := r.swarm
	for i := sort.SearchFloat64s(points, r.visited.Left); i < len(points) && points[i] <= r.visited.Right && !r.missed; {
		x, bin := points[i], sw.bin(points[i])
		gap := sw.edges[bin+1] - sw.edges[bin]
		if beside, ok := r.read([]float64{sw.within(x-gap, gap/2), sw.within(x+gap, gap/2)}, t); ok {
			gap = max(gap, math.Sqrt(sw.problem.Sigma2*dt*min(beside.h2[0], beside.h2[1])))
		}
		w := sw.structure.domain.About(x, 2*gap)
		from, to := sort.SearchFloat64s(points, w.Left), sort.SearchFloat64s(points, w.Right)
		if to-from > 2 && r.hidesFeature(w, points[from:to], t) {
			r.missed, r.at, r.gap = true, x, gap
		}
		i = max(i+1, sort.SearchFloat64s(points, x+gap/2))
	}
}

// values are the drift, H² and K at some points.
type values struct{ b, h2, k []float64 }

// read leaves faults of the coefficients for the steps to report.
func (r *resolution) read(x []float64, t float64) (v values, ok bool) {
	p, y := &r.swarm.problem, make([]float64, len(x))
	allocate(len(x), &v.b, &v.h2, &v.k)
	for i := range x {
		y[i] = x[i] - r.swarm.center
	}
	return v, cmp.Or(p.DriftAt(v.b, x, y, t), p.CoefficientsAt(v.h2, v.k, x, y, t)) == nil
}

// hidesFeature reports whether the coefficients within a window leave the range between their values at its ends by enough to
// matter. For the drift that is measured in the potential ∫ 2b/(σ²H²). A lone jump stays in range, and the steps treat it.
func (r *resolution) hidesFeature(w feature.Window, inner []float64, t float64) bool {
	const matters = 0.1
	p := &r.swarm.problem
	left, right := r.swarm.within(w.Left, w.Length()/100), r.swarm.within(w.Right, w.Length()/100) // a wall may be singular
	x := slices.Concat([]float64{left}, inner[sort.SearchFloat64s(inner, left):sort.SearchFloat64s(inner, right)], []float64{right})
	v, ok := r.read(x, t)
	if !ok {
		return false
	}
	last := len(x) - 1
	noise := p.Sigma2 / 2 * (v.h2[0] + v.h2[last]) / 2
	transport := w.Length() / 2 * max(math.Abs(v.b[0]), math.Abs(v.b[last])) // the only measure without noise
	if overshoot(x, v.b) > matters*(noise+transport) {
		return true
	}
	if p.Kind() != fp.Custom || r.nearCusp(w, t) {
		return false
	}
	if p.Sigma2 > 0 && r.hidesLayer(w, x, v.h2, t) {
		return true
	}
	for i, h2 := range v.h2 {
		v.h2[i] = 1 / h2
	}
	stands := func(f []float64) bool { return overshoot(x, f) > matters*w.Length()*max(f[0], f[last]) }
	return p.Sigma2 > 0 && stands(v.h2) || p.Beta != 0 && overshoot(x, v.k) > matters*w.Length()*max(1, v.k[0], v.k[last])
}

// nearCusp reports whether H vanishes on the centre or a wall in or beside a window. The steps allow for that.
func (r *resolution) nearCusp(w feature.Window, t float64) bool {
	sw := r.swarm
	f, around := jumpFinder{swarm: sw, t: t}, feature.Window{Left: w.Left - w.Length(), Right: w.Right + w.Length()}
	return slices.ContainsFunc([]float64{sw.center, sw.problem.Domain[0], sw.problem.Domain[1]}, func(x float64) bool {
		return around.Holds(x) && f.h2(x) == 0
	})
}

// hidesLayer reports whether ln H² is far from linear in a window, other than by a jump that the steps know of, or beside a wall.
func (r *resolution) hidesLayer(w feature.Window, x, h2 []float64, t float64) bool {
	const matters = 0.2
	sw, last := r.swarm, len(x)-1
	if w.Left == sw.problem.Domain[0] || w.Right == sw.problem.Domain[1] {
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
	f, bin := jumpFinder{swarm: sw, t: t}, sw.bin(x[steepest])
	aside := (sw.edges[bin+1] - sw.edges[bin]) / 5
	ends := [2]float64{x[steepest] - aside, x[steepest+1] + aside}
	_, isJump := f.closeIn(ends, [2]float64{f.h2(ends[0]), f.h2(ends[1])})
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

// doubts calls warn for each feature that the results at the time t do not resolve.
func (r *resolution) doubts(t float64, warn func(format string, values ...any)) {
	if r.missed {
		warn("before t = %.4g the swarm met a feature of the drift, H or K near x = %.4g that is narrower than its bins or steps, "+
			"which resolve %.2g there; the results can be far off, so use more bins and a smaller dt, or solve the equation", t, r.at, r.gap)
	}
	if r.swarm.inside == 0 {
		return
	}
	if x, found := r.sparseObservable(); found {
		warn("at t = %.4g a narrow feature of an observable near x = %.4g holds too few particles for its value or its "+
			"standard error to be trusted; use more particles", t, x)
	}
	if t > 0 && r.narrowKernel() {
		warn("at t = %.4g the interaction varies within a bin, so its velocity can be far off; use more bins, or solve the equation", t)
	}
}

// sparseObservable finds a feature that few particles are expected in, though many are in its bin.
func (r *resolution) sparseObservable() (x float64, found bool) {
	const few, lengths = 10, 4 // in a feature
	sw := r.swarm
	for _, s := range r.observed.Scales {
		x = (s.From + s.To) / 2
		if x < sw.low || x > sw.high {
			continue
		}
		bin := sw.bin(x)
		if share := lengths * s.Length / (sw.edges[bin+1] - sw.edges[bin]); sw.counts[bin] >= few && share < 0.25 && share*sw.counts[bin] < few {
			return x, true
		}
	}
	return 0, false
}

// narrowKernel reports whether the interaction has a feature within the fullest bin's width, among the particles.
func (r *resolution) narrowKernel() bool {
	sw := r.swarm
	if sw.problem.Interaction == nil || !(sw.low < sw.high) {
		return false
	}
	bin, among := slices.Index(sw.counts, slices.Max(sw.counts)), feature.Window{Left: sw.low, Right: sw.high}
	x, known := sw.bins.anchor+(sw.edges[bin]+sw.edges[bin+1])/2, sw.problem.Structure
	features := known.Offsets.In(among, x, [2]float64{x, x}).Shifted(x)
	features.Add(known.Interaction.In(among, 0, [2]float64{x, x}))
	return len(features.Narrow((sw.edges[bin+1]-sw.edges[bin])/2).Scales) > 0
}
