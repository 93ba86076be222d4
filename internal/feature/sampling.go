package feature

import (
	"math"
	"slices"
)

// Declared returns the features to allow for at points where a caller has declared one: each is a break, and has scales of all
// sizes about it, since its width is unknown.
func Declared(points []float64, within Window) Set {
	const finest = 1e-12
	var all, graded Set
	all.Add(Set{Breaks: slices.DeleteFunc(slices.Clone(points), func(x float64) bool { return !within.Holds(x) })})
	ends := slices.Concat([]float64{within.Left}, all.Breaks, []float64{within.Right})
	for k, x := range all.Breaks {
		least := finest * max(math.Abs(x), min(within.Length(), 1))
		for _, neighbour := range [2]float64{ends[k], ends[k+2]} {
			for d := (neighbour - x) / 4; math.Abs(d) > least; d /= 2 {
				graded.Scales = append(graded.Scales, Scale{min(x+d, x+2*d), max(x+d, x+2*d), math.Abs(d) / 2})
			}
		}
	}
	all.Add(graded)
	return all
}

// Narrow returns the scales that are shorter than length. Two breaks that are as close count as one, and the others are left out.
func (s Set) Narrow(length float64) (narrow Set) {
	for _, gap := range Gaps(s.Breaks) {
		if gap.Length < length {
			narrow.Breaks, narrow.Scales = append(narrow.Breaks, gap.From, gap.To), append(narrow.Scales, gap)
		}
	}
	narrow.Breaks = slices.Compact(narrow.Breaks)
	narrow.Add(Set{Scales: slices.DeleteFunc(slices.Clone(s.Scales), func(scale Scale) bool { return scale.Length >= length })})
	return narrow
}

// Shifted returns a copy that lies so much further to the right.
func (s Set) Shifted(by float64) (moved Set) {
	for _, x := range s.Breaks {
		moved.Breaks = append(moved.Breaks, x+by)
	}
	for _, scale := range s.Scales {
		moved.Scales = append(moved.Scales, Scale{scale.From + by, scale.To + by, scale.Length})
	}
	return moved
}

// Midpoints returns the middles of so many equal parts of each interval between increasing points.
func Midpoints(points []float64, parts int) (middles []float64) {
	for k := 1; k < len(points); k++ {
		for part := range parts {
			middles = append(middles, points[k-1]+(points[k]-points[k-1])*(float64(part)+0.5)/float64(parts))
		}
	}
	return middles
}

// Holds reports whether x lies in it or at an end.
func (w Window) Holds(x float64) bool { return w.Left <= x && x <= w.Right }

// Origin is its point nearest to 0, as a focus for when the place of the mass is not known.
func (w Window) Origin() [2]float64 {
	x := min(max(0, w.Left), w.Right)
	return [2]float64{x, x}
}

// OrdinaryLength is the greatest of a window in which a few thousand samples resolve a function of ordinary size.
const OrdinaryLength = 128

// Inner returns the nested windows within one that is wider than [OrdinaryLength], and none within any other.
func (w Window) Inner(focus [2]float64) []Window {
	if w.Length() <= OrdinaryLength {
		return nil
	}
	if focus[1]-focus[0] < 1 { // narrow data spread
		middle := (focus[0] + focus[1]) / 2
		focus = [2]float64{middle - 0.5, middle + 0.5}
	}
	return w.Nested(focus)[1:]
}

// Near returns the last of the [Window.Inner] windows, or else itself.
func (w Window) Near(focus [2]float64) Window {
	if inner := w.Inner(focus); len(inner) > 0 {
		return inner[len(inner)-1]
	}
	return w
}

// Edges returns the ends of so many equal parts of it.
func (w Window) Edges(parts int) []float64 {
	edges := make([]float64, parts+1)
	for i := range parts {
		edges[i] = w.Left + w.Length()*float64(i)/float64(parts)
	}
	edges[parts] = w.Right
	return edges
}

// In returns the features in x of functions that do not depend on time. A nil finder knows of none.
func (find Finder) In(w Window, center float64, focus [2]float64) Set {
	if find == nil {
		return Set{}
	}
	return find(Box{Left: w.Left, Right: w.Right, Center: center, Focus: focus}).X
}
