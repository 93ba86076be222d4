// Package survey finds what a mesh or a quadrature should be told of a function in advance: where it jumps, kinks or
// ceases to be finite, and where it is least. It samples a few thousand points, so it can miss a narrower feature.
package survey

import (
	"cmp"
	"math"
	"slices"
)

// Function sets dst[i] to its value at x[i].
type Function = func(dst, x []float64)

// Samples are a function's values at equal steps, with +Inf for NaN.
type Samples struct {
	f           Function
	left, right float64
	X, Values   []float64
}

// Of samples f between left and right.
func Of(f Function, left, right float64) *Samples {
	const count = 4096
	s := &Samples{f: f, left: left, right: right, X: make([]float64, count), Values: make([]float64, count)}
	step := (right - left) / count
	s.sample(s.Values, s.X, left+step/2, right-step/2)
	return s
}

func (s *Samples) sample(values, x []float64, from, to float64) {
	for i := range x {
		x[i] = from + (to-from)*float64(i)/float64(len(x)-1)
	}
	s.f(values, x)
	for i, v := range values {
		if math.IsNaN(v) {
			values[i] = math.Inf(1)
		}
	}
}

// bend is the size of the difference of the given weights, and +Inf where some of its values are finite and some are not.
func bend(v []float64, weights ...float64) float64 {
	sum, infinite := 0.0, 0
	for k, weight := range weights {
		if sum += weight * v[k]; math.IsInf(v[k], 0) {
			infinite++
		}
	}
	switch infinite {
	case 0:
		return math.Abs(sum)
	case len(weights):
		return 0
	}
	return math.Inf(1)
}

// Breaks returns the points inside the interval at which the function is not smooth, in order: at most so many, the
// roughest. There the fourth difference stands out from those nearby, and from rounding.
func (s *Samples) Breaks(most int) []float64 {
	const apart, standsOut = 5, 30
	bends := make([]float64, len(s.X)-4)
	for i := range bends {
		bends[i] = bend(s.Values[i:], 1, -4, 6, -4, 1)
	}
	var rough []int
	for i, size := range bends {
		before, after := bends[max(i-apart, 0)], bends[min(i+apart, len(bends)-1)]
		if size > standsOut*min(before, after) && (size > 1e-11*math.Abs(s.Values[i+2]) || math.IsInf(size, 1)) {
			near := bends[max(i-apart, 0):min(i+apart+1, len(bends))]
			if max(i-apart, 0)+slices.Index(near, slices.Max(near)) == i {
				rough = append(rough, i)
			}
		}
	}
	slices.SortStableFunc(rough, func(i, j int) int { return cmp.Compare(bends[j], bends[i]) })
	var breaks []float64
	for _, i := range rough[:min(len(rough), most)] {
		x := s.zoom(s.X[i], s.X[i+4], func(v []float64) float64 { return bend(v, 1, -2, 1) })
		if s.X[1] < x && x < s.X[len(s.X)-2] {
			breaks = append(breaks, x)
		}
	}
	slices.Sort(breaks)
	return breaks
}

// Wells returns the local least points, the deepest first and at most so many.
func (s *Samples) Wells(most int) []float64 {
	var lows []int
	last := len(s.X) - 1
	for i, v := range s.Values {
		if v < math.Inf(1) && (i == 0 || v < s.Values[i-1]) && v <= s.Values[min(i+1, last)] {
			lows = append(lows, i)
		}
	}
	slices.SortStableFunc(lows, func(i, j int) int { return cmp.Compare(s.Values[i], s.Values[j]) })
	wells, step := make([]float64, min(len(lows), most)), s.X[1]-s.X[0]
	for k := range wells {
		x := s.X[lows[k]]
		wells[k] = s.zoom(max(x-step, s.left), min(x+step, s.right), func(v []float64) float64 { return -v[1] })
	}
	return wells
}

// zoom closes in on the point about which three neighbouring values score highest. Of equal scores it takes the middle.
func (s *Samples) zoom(from, to float64, score func(v []float64) float64) float64 {
	var x, values [33]float64
	for range 12 {
		s.sample(values[:], x[:], from, to)
		first, last, best := 0, 0, math.Inf(-1)
		for i := range len(x) - 2 {
			if v := score(values[i:]); v > best {
				first, last, best = i, i, v
			} else if v == best {
				last = i
			}
		}
		from, to = x[first], x[last+2]
	}
	return (from + to) / 2
}
