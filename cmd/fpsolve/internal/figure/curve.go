package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"fpsolve/internal/check"
)

const (
	// resolution is the narrowest feature worth drawing, about a dot of a printer.
	resolution vg.Length = 0.25
	// mostDots is the number of points beyond which dots would merge into a thick line.
	mostDots = 60
	// fewDots is the number of points up to which the lines between them only guide the eye, and are dotted.
	fewDots = 12
)

func (c Curve) hasDots() bool {
	return c.Style == Dots || c.Style == JoinedDots && len(c.X) <= mostDots
}

func (c Curve) line() draw.LineStyle {
	style := draw.LineStyle{Color: orBlack(c.Colour), Width: 1.1}
	switch c.Style {
	case Dashed:
		style.Dashes, style.Width = []vg.Length{3.5, 2}, 0.9
	case Dotted:
		style.Dashes = []vg.Length{1, 1.5}
	case JoinedDots:
		if len(c.X) <= fewDots {
			style.Dashes, style.Width = []vg.Length{1, 1.5}, 0.7
		}
	case Stairs:
		style.Width = 0.6
	case Thick:
		style.Width = 2
	}
	return style
}

func (c Curve) dot() draw.GlyphStyle {
	style := draw.GlyphStyle{Color: orBlack(c.Colour), Radius: 2, Shape: draw.CircleGlyph{}}
	if len(c.X) > mostDots {
		style.Radius = 1
	} else if len(c.X) > 15 {
		style.Radius = 1.5
	}
	return style
}

func (c Curve) draw(canvas draw.Canvas, x, y scale) {
	for _, stretch := range stretches(len(c.X), func(i int) bool { return check.IsFinite(x.place(c.X[i]) + y.place(c.Y[i])) }) {
		points := make([]vg.Point, 0, stretch.to-stretch.from)
		for i := stretch.from; i < stretch.to; i++ {
			points = append(points, pointAt(canvas, x.place(c.X[i]), y.place(c.Y[i]), 1e4))
		}
		points = thin(points)
		if c.Style != Dots && len(points) > 1 {
			canvas.StrokeLines(c.line(), canvas.ClipLinesXY(points)...)
		}
		if c.hasDots() || len(points) == 1 {
			for _, p := range points {
				canvas.DrawGlyph(c.dot(), p)
			}
		}
	}
}

func (c Curve) drawErrors(canvas draw.Canvas, x, y scale) {
	known := func(i int) bool { return check.IsFinite(x.place(c.X[i]) + c.Low[i] + y.place(c.High[i])) }
	for _, stretch := range stretches(len(c.Low), known) {
		var lower, upper []vg.Point
		for i := stretch.from; i < stretch.to; i++ {
			if at := x.place(c.X[i]); at >= 0 && at <= 1 {
				lower = append(lower, pointAt(canvas, at, y.place(c.Low[i]), 0))
				upper = append(upper, pointAt(canvas, at, y.place(c.High[i]), 0))
			}
		}
		if c.hasDots() {
			for i := range lower {
				canvas.StrokeLines(draw.LineStyle{Color: orBlack(c.Colour), Width: 0.7}, []vg.Point{lower[i], upper[i]})
			}
			continue
		}
		slices.Reverse(upper)
		canvas.FillPolygon(faint(c.Colour), append(thin(lower), thin(upper)...))
	}
}

func (c Curve) drawSample(canvas draw.Canvas) {
	if c.Low != nil && !c.hasDots() {
		fill(canvas, faint(c.Colour), canvas.Rectangle)
	}
	if c.Style != Dots {
		strokeAcross(canvas, c.line(), 0.5, true)
	}
	if c.hasDots() {
		canvas.DrawGlyph(c.dot(), canvas.Center())
	}
}

// pointAt converts places on the axes, which it keeps within the given distance of the panel.
func pointAt(c draw.Canvas, x, y, beyond float64) vg.Point {
	return vg.Point{X: c.X(min(max(x, -beyond), 1+beyond)), Y: c.Y(min(max(y, -beyond), 1+beyond))}
}

type stretch struct{ from, to int }

// stretches returns the longest runs of indices below n that are good.
func stretches(n int, good func(int) bool) (all []stretch) {
	for i := range n {
		if !good(i) {
			continue
		}
		if last := len(all) - 1; last >= 0 && all[last].to == i {
			all[last].to++
		} else {
			all = append(all, stretch{i, i + 1})
		}
	}
	return all
}

// thin keeps the first, lowest, highest and last of the points that share a column of dots, so no spike is lost.
func thin(points []vg.Point) (kept []vg.Point) {
	for len(points) > 0 {
		n, low, high := 1, 0, 0
		for ; n < len(points) && math.Abs(float64(points[n].X-points[0].X)) < float64(resolution); n++ {
			if points[n].Y < points[low].Y {
				low = n
			}
			if points[n].Y > points[high].Y {
				high = n
			}
		}
		for _, i := range slices.Compact([]int{0, min(low, high), max(low, high), n - 1}) {
			kept = append(kept, points[i])
		}
		points = points[n:]
	}
	return kept
}
