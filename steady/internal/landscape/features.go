package landscape

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/feature"
)

// features are the places in a window that even samples, a panel's nodes or a power law could pass over.
type features struct {
	breaks  []float64 // which become landmarks
	knots   []float64 // which no panel or power law spans
	samples []float64 // at which the coefficients are looked at
}

func (e *Equation) featuresIn(w feature.Window) features {
	const narrow, mostKnots, perKnot = 1.0 / 256, 512, 4
	known, declared := e.Features.In(w, e.Center, [2]float64{e.Center, e.Center}), feature.Declared(e.Breaks, w)
	known.Scales = slices.DeleteFunc(known.Scales, func(s feature.Scale) bool { return s.Length >= narrow*w.Length() })
	f := features{knots: known.Knots(mostKnots)}
	if len(known.Breaks) <= maxBreaks { // between two landmarks, halfway needs no knot
		f.knots = feature.Set{Scales: known.Scales}.Knots(mostKnots)
	}
	// A declared point needs no knots: the panels about a landmark have all sizes.
	known.Add(declared)
	f.samples = feature.Midpoints(slices.Concat([]float64{w.Left}, known.Knots(mostKnots), []float64{w.Right}), perKnot)
	if len(f.samples) == perKnot {
		return features{}
	}
	f.samples = slices.DeleteFunc(f.samples, func(x float64) bool {
		_, onBreak := slices.BinarySearchFunc(known.Breaks, x, compareBreaks)
		return onBreak || compareBreaks(x, w.Left) <= 0 || compareBreaks(x, w.Right) >= 0
	})
	slices.SortFunc(known.Breaks, func(a, b float64) int { return cmp.Compare(math.Abs(a-e.Center), math.Abs(b-e.Center)) })
	f.breaks = slices.Concat(known.Breaks[:min(len(known.Breaks), maxBreaks)], declared.Breaks)
	return f
}

func compareBreaks(a, b float64) int {
	if feature.SameBreak(a, b) {
		return 0
	}
	return cmp.Compare(a, b)
}

// distances returns, in order, those of the knots that lie on one side of a landmark and within a length of it.
func (f features) distances(origin, side, length float64) (distances []float64) {
	from, _ := slices.BinarySearch(f.knots, min(origin, origin+side*length))
	to, _ := slices.BinarySearch(f.knots, max(origin, origin+side*length))
	for _, x := range f.knots[from:to] {
		if s := math.Abs(x - origin); s > 1e-10*math.Abs(origin) && s < length { // a closer one leaves no digits to fit a law to
			distances = append(distances, s)
		}
	}
	slices.Sort(distances)
	return distances
}
