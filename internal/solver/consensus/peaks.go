package consensus

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/survey"
	"fpsolve/internal/vec"
)

// peaks integrates e^L for an L that may be far beyond the range of exp, and whose peaks may be far narrower than the
// distance between the points that it is given. The zero value is ready.
type peaks struct {
	// X and Log are the nodes of the quadrature, and the logarithms of their parts in the integral.
	X, Log []float64

	values, x, l []float64
	samples      []sample
}

type sample struct{ x, l float64 }

// negligible is the fall of L below which nothing counts.
const negligible = 32

func (q *peaks) reset() { q.X, q.Log = q.X[:0], q.Log[:0] }

// add takes in the range of the given increasing points, between which L has at most one peak. None is resolved below the
// width finest.
func (q *peaks) add(logarithm survey.Function, points []float64, finest float64) {
	q.values = slab.Fit(q.values, len(points))
	logarithm(q.values, points)
	q.samples = q.samples[:0]
	top := math.Inf(-1)
	for i, l := range q.values {
		q.samples, top = append(q.samples, sample{points[i], l}), max(top, l)
	}
	for i, l := range q.values {
		before, after := max(i-1, 0), min(i+1, len(points)-1)
		if l < q.values[before] || l < q.values[after] || math.IsInf(l, -1) {
			continue
		}
		if l+mostRise(points, q.values, i) > top-negligible {
			top = max(top, q.closeIn(logarithm, q.samples[before], q.samples[after], l, finest))
		}
	}
	slices.SortFunc(q.samples, func(a, b sample) int { return cmp.Compare(a.x, b.x) })
	first := len(q.X)
	for i, right := range q.samples[1:] {
		if left := q.samples[i]; left.x < right.x && max(left.l, right.l) > top-negligible {
			q.addPanels(left, right, top)
		}
	}
	q.l = slab.Fit(q.l, len(q.X)-first)
	logarithm(q.l, q.X[first:])
	floats.Add(q.Log[first:], q.l)
}

// mostRise is that which a concave L can have beside the peak of its samples at i, by the slope from one side carried on to the
// other.
func mostRise(x, l []float64, i int) float64 {
	if i == 0 || i == len(x)-1 {
		return math.Inf(1)
	}
	ratio := (x[i+1] - x[i]) / (x[i] - x[i-1])
	return max((l[i]-l[i-1])*ratio, (l[i]-l[i+1])/ratio)
}

// closeIn samples ever closer about a peak until L falls by little from one sample to the next, and returns its height. The
// samples then grade the panels.
func (q *peaks) closeIn(logarithm survey.Function, left, right sample, top, finest float64) float64 {
	const parts, resolved = 8, 3
	q.x, q.l = slab.Fit(q.x, parts+1), slab.Fit(q.l, parts+1)
	for top-min(left.l, right.l) > resolved && right.x-left.x > max(finest, 1e-15*math.Abs(left.x)) {
		floats.Span(q.x, left.x, right.x)
		logarithm(q.l, q.x)
		for k := 1; k < parts; k++ {
			q.samples = append(q.samples, sample{q.x[k], q.l[k]})
		}
		best := floats.MaxIdx(q.l)
		before, after := max(best-1, 0), min(best+1, parts)
		left, right, top = sample{q.x[before], q.l[before]}, sample{q.x[after], q.l[after]}, q.l[best]
	}
	return top
}

// addPanels covers an interval with Gauss's rule, in as many panels as the fall of L across it asks for.
func (q *peaks) addPanels(left, right sample, top float64) {
	const fallPerPanel, most = 3, 8
	depth := top - max(left.l, right.l)
	count := min(math.Ceil(math.Abs(right.l-left.l)/(fallPerPanel+max(depth, 0)/2)+1e-9), most)
	step, rule := (right.x-left.x)/count, gauss()
	logStep := math.Log(step)
	for panel := range int(count) {
		for k, node := range rule.nodes {
			q.X, q.Log = append(q.X, left.x+step*(float64(panel)+node)), append(q.Log, logStep+rule.logWeights[k])
		}
	}
}

// normalize turns Log into the nodes' shares of the integral, and returns the logarithm of that.
func (q *peaks) normalize() float64 {
	if len(q.Log) == 0 {
		return math.Inf(-1)
	}
	top := floats.Max(q.Log)
	if math.IsInf(top, -1) {
		clear(q.Log)
		return top
	}
	floats.AddConst(-top, q.Log)
	vec.Exp(q.Log, q.Log)
	total := floats.Sum(q.Log)
	floats.Scale(1/total, q.Log)
	return top + math.Log(total)
}

type rule struct{ nodes, logWeights [7]float64 }

var gauss = sync.OnceValue(func() *rule {
	r := new(rule)
	quad.Legendre{}.FixedLocations(r.nodes[:], r.logWeights[:], 0, 1)
	vec.Log(r.logWeights[:], r.logWeights[:])
	return r
})
