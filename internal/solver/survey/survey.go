// Package survey finds what a mesh or a quadrature should be told of a function in advance: where it jumps, kinks or
// ceases to be finite, where it is least or changes its sign, and its power law at a point.
// It samples a few thousand points, so it can miss a narrower feature.
package survey

import (
	"cmp"
	"math"
	"slices"
)

// Function sets dst[i] to its value at x[i].
type Function = func(dst, x []float64)

// Samples are a function's values in the middles of equal steps, with +Inf for NaN.
type Samples struct {
	f           Function
	left, right float64
	values      []float64
	size        float64 // the mean of the finite ones, without their signs
}

const count = 4096

// Of samples f between left and right.
func Of(f Function, left, right float64) *Samples {
	const block = 256 // a few at a time touch less memory, here and in f
	s, x := &Samples{f: f, left: left, right: right, values: make([]float64, count)}, make([]float64, block)
	for i := 0; i < count; i += block {
		s.sample(s.values[i:i+block], x, s.x(i), s.x(i+block-1))
	}
	for _, v := range s.values {
		if size := math.Abs(v); size < math.Inf(1) {
			s.size += size / count
		}
	}
	return s
}

func (s *Samples) x(i int) float64 { return s.left + (s.right-s.left)*(float64(i)+0.5)/count }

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
	bends := make([]float64, count-4)
	for i := range bends {
		v := s.values[i : i+5]
		if bends[i] = math.Abs(v[0] + v[4] - 4*(v[1]+v[3]) + 6*v[2]); !(bends[i] < math.Inf(1)) {
			bends[i] = bend(v, 1, -4, 6, -4, 1)
		}
	}
	var rough []int
	for i, size := range bends {
		before, after := bends[max(i-apart, 0)], bends[min(i+apart, len(bends)-1)]
		if (size > standsOut*before || size > standsOut*after) && (size > 1e-11*math.Abs(s.values[i+2]) || math.IsInf(size, 1)) {
			near := bends[max(i-apart, 0):min(i+apart+1, len(bends))]
			if max(i-apart, 0)+slices.Index(near, slices.Max(near)) == i {
				rough = append(rough, i)
			}
		}
	}
	slices.SortStableFunc(rough, func(i, j int) int { return cmp.Compare(bends[j], bends[i]) })
	var breaks []float64
	for _, i := range rough[:min(len(rough), most)] {
		x := s.zoom(s.x(i), s.x(i+4), func(v []float64) float64 { return bend(v, 1, -2, 1) })
		if s.x(1) < x && x < s.x(count-2) {
			breaks = append(breaks, x)
		}
	}
	slices.Sort(breaks)
	return breaks
}

// Wells returns the local least points, the deepest first and at most so many.
func (s *Samples) Wells(most int) []float64 {
	var lows []int
	last := count - 1
	for i, v := range s.values {
		if v < math.Inf(1) && (i == 0 || v < s.values[i-1]) && v <= s.values[min(i+1, last)] {
			lows = append(lows, i)
		}
	}
	slices.SortStableFunc(lows, func(i, j int) int { return cmp.Compare(s.values[i], s.values[j]) })
	wells, step := make([]float64, min(len(lows), most)), (s.right-s.left)/count
	for k := range wells {
		x := s.x(lows[k])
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
