package fp

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/check"
)

// FindMinimizer returns x*: Minimizer if that is set, the fixed centre without an objective, and otherwise the least
// point of the objective on the domain. Of several equally good points it returns the one nearest the domain's middle,
// and unique is false. The search samples 8193 points, so it can miss a narrower well.
func (p Problem) FindMinimizer() (x float64, unique bool, err error) {
	switch {
	case p.Minimizer != nil:
		return *p.Minimizer, true, nil
	case p.Objective == nil:
		return p.Center, true, nil
	}
	if err := check.Interval("domain", p.Domain[0], p.Domain[1]); err != nil {
		return 0, false, err
	}
	const samples, mostWells = 8192, 64
	xs, values := p.Objective.sample(p.Domain[0], p.Domain[1], samples)
	var wells []int
	for i, v := range values {
		if math.IsInf(v, -1) {
			return 0, false, &InputError{Name: "objective", Value: v, Want: "must be bounded below on the domain"}
		}
		if v < math.Inf(1) && v <= values[max(i-1, 0)] && v <= values[min(i+1, samples)] {
			wells = append(wells, i)
		}
	}
	if len(wells) == 0 {
		return 0, false, &InputError{Name: "objective", Want: "is NaN or infinite on the whole domain"}
	}
	middle := (p.Domain[0] + p.Domain[1]) / 2
	slices.SortFunc(wells, func(i, j int) int {
		return cmp.Or(cmp.Compare(values[i], values[j]), cmp.Compare(math.Abs(xs[i]-middle), math.Abs(xs[j]-middle)))
	})
	wells = wells[:min(len(wells), mostWells)]

	points, depths, slack := make([]float64, len(wells)), make([]float64, len(wells)), 0.0
	for k, i := range wells {
		low, high := max(i-1, 0), min(i+1, samples)
		points[k], depths[k] = p.Objective.zoom(xs[low], xs[high])
		if rise := max(values[low], values[high]) - depths[k]; check.IsFinite(rise) {
			slack = max(slack, 1e-7*rise)
		}
	}
	least := slices.Min(depths)
	x, unique = points[slices.Index(depths, least)], true
	for k, point := range points {
		if depths[k] <= least+slack+4e-16*math.Abs(least) && math.Abs(point-x) > 2*(xs[1]-xs[0]) {
			unique = false
			if math.Abs(point-middle) < math.Abs(x-middle)-(xs[1]-xs[0]) {
				x = point
			}
		}
	}
	return x, unique, nil
}

// sample evaluates f at the ends of equal intervals, with +Inf for NaN.
func (f Function) sample(left, right float64, intervals int) (xs, values []float64) {
	xs, values = make([]float64, intervals+1), make([]float64, intervals+1)
	for i := range xs {
		xs[i] = left + (right-left)*float64(i)/float64(intervals)
	}
	xs[intervals] = right
	f(values, xs)
	for i, v := range values {
		if math.IsNaN(v) {
			values[i] = math.Inf(1)
		}
	}
	return xs, values
}

// zoom closes in on the least point between left and right. Near a smooth minimum rounding makes f flat, so it
// returns the middle of the flat stretch.
func (f Function) zoom(left, right float64) (x, least float64) {
	const intervals = 64
	x, least = (left+right)/2, math.Inf(1)
	for range 9 {
		xs, values := f.sample(left, right, intervals)
		lowest := slices.Min(values)
		if math.IsInf(lowest, 0) {
			break
		}
		first, last := slices.Index(values, lowest), intervals
		for values[last] != lowest {
			last--
		}
		x, least = (xs[first]+xs[last])/2, lowest
		if last-first > intervals/2 {
			break
		}
		left, right = xs[max(first-1, 0)], xs[min(last+1, intervals)]
	}
	return x, least
}
