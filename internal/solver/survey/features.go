package survey

import (
	"math"
	"slices"

	"fpsolve/internal/feature"
)

// Features returns those that samples of a function show within some windows, and then within narrower ones about what those
// do not resolve. A change counts if it is above the given share of the function's size.
func Features(f Function, windows []feature.Window, share float64) (found feature.Set) {
	const mostBreaks, mostCloser = 1000, 16
	add := func(w feature.Window) (rough feature.Set, train bool) {
		samples := Of(f, w.Left, w.Right)
		breaks := samples.Breaks(mostBreaks)
		train = samples.spikes(share) > 1
		rough.Scales = samples.scales(1, share, nil)
		found.Add(feature.Set{Breaks: distinct(breaks, found.Breaks, w)})
		var scales []feature.Scale
		for stride := 1; stride <= count/64; stride *= 2 {
			scales = append(scales, samples.scales(stride, share, found.Breaks)...)
		}
		found.Add(feature.Set{Scales: scales})
		return rough, train
	}
	for _, w := range slices.Backward(windows) { // the narrowest places a kink best
		rough, train := add(w)
		closer := rough.Windows(w, mostCloser)
		for k := 0; train && k < mostCloser; k++ { // parts that overlap
			closer = append(closer, w.About(w.Left+w.Length()*(float64(k)+0.5)/mostCloser, 1.1*w.Length()/mostCloser))
		}
		for _, part := range closer {
			add(part)
		}
	}
	return found
}

// spikes counts the single samples that stand out from a straight line by a share of the function's size. Those have met a narrow
// feature by chance, so that several are a sign of more.
func (s *Samples) spikes(share float64) (spikes int) {
	for i := 2; i+2 < count; i++ {
		v := s.values[i-2 : i+3]
		height, beside := math.Abs(v[2]-(v[1]+v[3])/2), math.Abs(v[0]+v[4]-v[1]-v[3])
		if height > share*s.size && height > 10*beside && height > math.Abs(v[3]-v[1]) {
			spikes++
		}
	}
	return spikes
}

// distinct returns the breaks of a window that are none of the known ones, as far as its samples can place a kink.
func distinct(breaks, known []float64, w feature.Window) []float64 {
	return slices.DeleteFunc(breaks, func(x float64) bool {
		k, _ := slices.BinarySearch(known, x-resolution*w.Length())
		return k < len(known) && known[k] < x+resolution*w.Length()
	})
}

// resolution is the share of a window's length to which its samples place a kink.
const resolution = 1e-7

// scales returns where a cubic through samples that are two strides apart misses the one between by more than a share of the
// function's size. No cubic crosses one of the given breaks.
func (s *Samples) scales(stride int, share float64, breaks []float64) (scales []feature.Scale) {
	length := 2 * float64(stride) * (s.right - s.left) / count
	for i := 3 * stride; i+3*stride < count; i += max(stride/2, 1) {
		v := s.values[i-3*stride:]
		miss := math.Abs(v[3*stride] - (9*(v[2*stride]+v[4*stride])-v[0]-v[6*stride])/16)
		if !(miss > share*s.size && miss > share*math.Abs(v[3*stride])) {
			continue
		}
		if k, _ := slices.BinarySearch(breaks, s.x(i-3*stride-1)); k < len(breaks) && breaks[k] <= s.x(i+3*stride+1) {
			continue
		}
		from, to := s.x(i-stride), s.x(i+stride)
		if n := len(scales) - 1; n >= 0 && scales[n].To >= from {
			scales[n].To = to
		} else {
			scales = append(scales, feature.Scale{From: from, To: to, Length: length})
		}
	}
	return scales
}

// Points returns increasing ones among which no feature of a set hides: its knots, and so many equal steps in each window. They
// lie inside the first window, and the steps are offset so as to miss round numbers.
func Points(s feature.Set, windows []feature.Window, steps int) []float64 {
	const mostInScale = 256
	points := s.Knots(mostInScale)
	if n := len(s.Breaks); n > 0 { // a layer on a wall has only one break
		points = append(points, (windows[0].Left+s.Breaks[0])/2, (s.Breaks[n-1]+windows[0].Right)/2)
	}
	points = slices.DeleteFunc(points, func(x float64) bool {
		_, onBreak := slices.BinarySearch(s.Breaks, x)
		return onBreak || x <= windows[0].Left || x >= windows[0].Right
	})
	for _, w := range windows {
		for i := range steps {
			points = append(points, w.Left+w.Length()*(float64(i)+1/math.Pi)/float64(steps))
		}
	}
	slices.Sort(points)
	return points
}
