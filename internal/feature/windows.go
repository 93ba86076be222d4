package feature

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/sorted"
)

// Window is an interval that is sampled at equal steps.
type Window struct{ Left, Right float64 }

// Length is its own.
func (w Window) Length() float64 { return w.Right - w.Left }

// About returns the part of it that has at most the given length about x.
func (w Window) About(x, length float64) Window {
	return Window{max(w.Left, x-length/2), min(w.Right, x+length/2)}
}

// Nested returns a window and ever smaller parts of it, until one is not far wider than the focus. A point counts as a focus of
// ordinary size.
func (w Window) Nested(focus [2]float64) []Window {
	const shrink, wide, ordinary = 32, 64, 0.25
	width := cmp.Or(focus[1]-focus[0], ordinary)
	nested := []Window{w}
	for length := w.Length(); length > wide*width; {
		length = max(length/shrink, wide*width/4)
		nested = append(nested, w.About((focus[0]+focus[1])/2, length))
	}
	return nested
}

// Windows returns some within a wider one, about the features that a few thousand samples of that would not resolve. The
// narrowest features come first, and there are at most so many windows.
func (s Set) Windows(within Window, most int) []Window {
	const resolved = 1.0 / 1000 // of a window's length
	type cluster struct {
		window Window
		finest float64
	}
	var clusters []cluster
	for _, scale := range envelope(slices.Concat(s.Scales, Gaps(s.Breaks))) {
		if scale.Length >= resolved*within.Length() {
			continue
		}
		w := Window{max(scale.From-4*scale.Length, within.Left), min(scale.To+4*scale.Length, within.Right)}
		if n := len(clusters) - 1; n >= 0 && min(clusters[n].finest, scale.Length) >= resolved*(w.Right-clusters[n].window.Left) && w.Left <= clusters[n].window.Right {
			clusters[n].window = Window{min(w.Left, clusters[n].window.Left), max(w.Right, clusters[n].window.Right)}
			clusters[n].finest = min(clusters[n].finest, scale.Length)
		} else if w.Length() > 0 {
			clusters = append(clusters, cluster{w, scale.Length})
		}
	}
	sorted.By(clusters, func(a cluster) float64 { return a.finest })
	windows := make([]Window, min(len(clusters), most))
	for k := range windows {
		windows[k] = clusters[k].window
	}
	return windows
}

// Zoom returns ever smaller windows about each of the points at which a caller has declared a feature of unknown width.
func (w Window) Zoom(points []float64) (windows []Window) {
	const shrink, levels = 256, 4
	for _, x := range points {
		length := w.Length()
		for range levels {
			length /= shrink
			if part := w.About(x, length); part.Length() > 1e-11*math.Abs(x) {
				windows = append(windows, part)
			}
		}
	}
	return windows
}
