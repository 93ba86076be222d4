package fp

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/model"
)

// FindMinimizer returns x*: Minimizer if that is set, the fixed centre without an objective, and otherwise the least
// point of the objective on the domain. Of several equally good points it returns the one nearest the domain's middle,
// and unique is false. The search samples 8193 points, and more in a wide domain, so it can miss a narrower well that is
// not among Breaks.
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
	wells, err := p.findWells()
	if err != nil {
		return 0, false, err
	}
	// Wells are one if they lie within a few steps of the finest even sampling, and equal if their depths differ by far less than F
	// rises in such a step.
	step, slack := min(p.window().Length(), feature.OrdinaryLength)/wellSamples, 0.0
	for _, w := range wells {
		_, values := p.Objective.sample(max(w.x-step, p.Domain[0]), min(w.x+step, p.Domain[1]), 1)
		if rise := slices.Max(values) - w.depth; check.IsFinite(rise) {
			slack = max(slack, 1e-7*rise)
		}
	}
	best, middle := slices.MinFunc(wells, byDepth), (p.Domain[0]+p.Domain[1])/2
	x, unique = best.x, true
	for _, w := range wells {
		if w.depth <= best.depth+slack+4e-16*math.Abs(best.depth) && math.Abs(w.x-x) > 2*step {
			unique = false
			if math.Abs(w.x-middle) < math.Abs(x-middle)-step {
				x = w.x
			}
		}
	}
	return x, unique, nil
}

// well is a local least point of the objective.
type well struct{ x, depth float64 }

func byDepth(a, b well) int { return cmp.Compare(a.depth, b.depth) }

const wellSamples = 8192

// findWells searches the domain, windows about the objective's narrow features and the mass, and then about the deepest well so far.
func (p Problem) findWells() (wells []well, err error) {
	const mostWindows = 256
	domain := p.window()
	search := func(windows []feature.Window) {
		for _, w := range windows {
			found, failure := p.wellsIn(w)
			wells, err = append(wells, found...), cmp.Or(err, failure)
		}
	}
	known := p.Structure.Objective.In(domain, 0, domain.Origin())
	search(slices.Concat([]feature.Window{domain}, known.Windows(domain, mostWindows), domain.Zoom(p.Breaks), p.windowsAboutMass()))
	if len(wells) == 0 {
		return nil, cmp.Or(err, error(&InputError{Name: "objective", Want: "is NaN or infinite on the whole domain"}))
	}
	best := slices.MinFunc(wells, byDepth)
	search(domain.Inner([2]float64{best.x, best.x}))
	for _, x := range slices.Concat(known.Breaks, p.Breaks) { // a cusp can be too sharp for any sample beside it
		if !domain.Holds(x) {
			continue
		}
		depth := []float64{0}
		if p.Objective(depth, []float64{x}); check.IsFinite(depth[0]) && depth[0] < best.depth-1e-9*max(1, math.Abs(best.depth)) {
			wells = append(wells, well{x, depth[0]})
		}
	}
	return wells, err
}

// windowsAboutMass returns those about 0 and about the initial data, in a wide domain.
func (p Problem) windowsAboutMass() []feature.Window {
	domain := p.window()
	windows := domain.Inner(domain.Origin())
	if len(windows) == 0 {
		return nil
	}
	initial, err := p.InitialMeasure()
	if err != nil { // Validate reports it
		return windows
	}
	return append(windows, domain.Inner(model.NewInitial(initial).Bulk())...)
}

// wellsIn returns the deepest that even samples of a window show. An end of it counts only if it is a wall.
func (p Problem) wellsIn(w feature.Window) (wells []well, err error) {
	if !(w.Length() > 0) {
		return nil, nil
	}
	most := 64
	if w != p.window() {
		most = 8
	}
	xs, values := p.Objective.sample(w.Left, w.Right, wellSamples)
	var lows []int
	for i, v := range values {
		if math.IsInf(v, -1) {
			return nil, &InputError{Name: "objective", Value: v, Want: "must be bounded below on the domain"}
		}
		open := i == 0 && w.Left > p.Domain[0] || i == wellSamples && w.Right < p.Domain[1]
		if !open && v < math.Inf(1) && v <= values[max(i-1, 0)] && v <= values[min(i+1, wellSamples)] {
			lows = append(lows, i)
		}
	}
	middle := (p.Domain[0] + p.Domain[1]) / 2
	slices.SortFunc(lows, func(i, j int) int {
		return cmp.Or(cmp.Compare(values[i], values[j]), cmp.Compare(math.Abs(xs[i]-middle), math.Abs(xs[j]-middle)))
	})
	for _, i := range lows[:min(len(lows), most)] {
		x, depth := p.Objective.zoom(xs[max(i-1, 0)], xs[min(i+1, wellSamples)])
		wells = append(wells, well{x, depth})
	}
	return wells, nil
}

// sample evaluates f at the ends of equal intervals, with +Inf for NaN.
func (f Function) sample(left, right float64, intervals int) (xs, values []float64) {
	xs, values = feature.Window{Left: left, Right: right}.Edges(intervals), make([]float64, intervals+1)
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
