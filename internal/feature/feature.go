// Package feature describes where functions jump, kink or vary quickly, so that no mesh, step or quadrature passes over that.
package feature

import (
	"math"
	"slices"
)

// Scale says that a function changes by a fair part of its size over Length, anywhere between From and To.
type Scale struct{ From, To, Length float64 }

// Set is the features along one axis.
type Set struct {
	Breaks []float64 // where a function is not smooth, in order
	Scales []Scale   // in order, and apart
}

// Map is the features of functions of x, y = x − c and t.
type Map struct {
	X, T Set
	Y    Set // those that go with a centre which moves; it has no breaks

	MovingBreaks bool     // there are further ones, which move
	Crowded      bool     // there are too many in t to list
	Omitted      []Window // the parts of x, far from the focus, that have too many to list
}

// Box is where features are looked for.
type Box struct {
	Left, Right float64
	Center      float64    // NaN if it moves
	Start, End  float64    // of the time; they may be the same
	Focus       [2]float64 // where the mass is at first; of too many features, the nearest are kept
}

// Finder returns all features in a box.
type Finder func(Box) Map

// Structure is what is known for certain of a problem's functions. Those with a nil Finder can only be sampled.
type Structure struct {
	Coefficients Finder // of the drift, H and K, and of the interaction in each of its arguments alone
	// Offsets gives those of the interaction in z − x, as its X, for z between the box's ends and x at its Center.
	Offsets     Finder
	Interaction Finder // of the interaction in each of its arguments alone
	Objective   Finder
	Gamma       Finder // in t
	Observables Finder
}

// Join returns the finder of all that any of the given ones finds.
func Join(finders ...Finder) Finder {
	return func(b Box) (all Map) {
		for _, find := range finders {
			all.Add(find(b))
		}
		return all
	}
}

// Add takes in the features of another map.
func (m *Map) Add(other Map) {
	m.X.Add(other.X)
	m.Y.Add(other.Y)
	m.T.Add(other.T)
	m.MovingBreaks = m.MovingBreaks || other.MovingBreaks
	m.Crowded = m.Crowded || other.Crowded
	m.Omitted = slices.Concat(m.Omitted, other.Omitted)
}

// Add takes in those of another set, which need not be in order. Where scales overlap, the shortest length holds.
func (s *Set) Add(other Set) {
	if len(other.Breaks) > 0 {
		s.Breaks = slices.Concat(s.Breaks, other.Breaks)
		slices.Sort(s.Breaks)
		s.Breaks = slices.CompactFunc(s.Breaks, SameBreak)
	}
	if len(other.Scales) > 0 {
		s.Scales = envelope(slices.Concat(s.Scales, other.Scales))
	}
}

// SameBreak reports whether two differ only as two ways of rounding one formula do.
func SameBreak(a, b float64) bool { return math.Abs(a-b) <= 2e-14*math.Abs(a) }

// envelope cuts scales where they overlap, and joins neighbours that have about the same length.
func envelope(scales []Scale) (apart []Scale) {
	const alike = 1.25
	edges := make([]float64, 0, 2*len(scales))
	for _, s := range scales {
		edges = append(edges, s.From, s.To)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	lengths := slices.Repeat([]float64{math.Inf(1)}, len(edges))
	for _, s := range scales {
		for k, _ := slices.BinarySearch(edges, s.From); edges[k] < s.To; k++ {
			lengths[k] = min(lengths[k], s.Length)
		}
	}
	longest := 0.0 // that the last one stands for
	for k, length := range lengths {
		if math.IsInf(length, 1) {
			continue
		}
		if n := len(apart) - 1; n >= 0 && apart[n].To == edges[k] && max(longest, length) <= alike*min(apart[n].Length, length) {
			apart[n].To, apart[n].Length, longest = edges[k+1], min(apart[n].Length, length), max(longest, length)
			continue
		}
		apart, longest = append(apart, Scale{edges[k], edges[k+1], length}), length
	}
	return apart
}

// Gaps returns scales that put a few points between each two of the given increasing breaks.
func Gaps(breaks []float64) (gaps []Scale) {
	for k := 1; k < len(breaks); k++ {
		gaps = append(gaps, Scale{breaks[k-1], breaks[k], (breaks[k] - breaks[k-1]) / 4})
	}
	return gaps
}

// Knots returns increasing points among which no feature can hide: the breaks, one between each two, and one for each length
// of a scale. A scale that would need more than most gets that many.
func (s Set) Knots(most int) []float64 {
	knots := slices.Clone(s.Breaks)
	for k := 1; k < len(s.Breaks); k++ {
		knots = append(knots, (s.Breaks[k-1]+s.Breaks[k])/2)
	}
	for _, scale := range s.Scales {
		count := min(math.Ceil((scale.To-scale.From)/scale.Length), float64(most))
		for k := 0.0; k < count; k++ {
			knots = append(knots, scale.From+(scale.To-scale.From)*k/count)
		}
		knots = append(knots, scale.To)
	}
	slices.Sort(knots)
	return slices.Compact(knots)
}
