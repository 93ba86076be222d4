package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The axes are drawn here because package gonum.org/v1/plot, which has its own, links twelve fonts.

const (
	tickLength vg.Length = 3.5
	tickRoom             = tickLength + 2.5 // from an axis to its numbers
	lineHeight vg.Length = 13
	slant                = math.Pi / 6
)

var axisLine = draw.LineStyle{Color: color.Black, Width: 0.5}

// margins is the room that a panel needs about its data.
type margins struct{ left, right, bottom, top vg.Length }

func (p *drawnPanel) margins() margins {
	m := margins{pageMargin + tickRoom + widest(p.yTicks), 2.5 * pageMargin, pageMargin + p.heightOfXTicks(), 1.5 * pageMargin}
	if p.Y.Label != "" {
		m.left += lineHeight
	}
	if p.X.Label != "" {
		m.bottom += lineHeight
	}
	if p.Title != "" {
		m.top += lineHeight
	}
	if p.Map != nil && p.Map.Classes == nil {
		m.right = pageMargin + barRoom + widest(p.shading.ticks(barTicks))
	}
	return m
}

func widest(ticks []tick) (width vg.Length) {
	for _, t := range ticks {
		width = max(width, textStyle(tickSize).Width(t.label))
	}
	return width
}

// slantsNames reports whether the categories of the x axis are too long to stand side by side.
func (p *drawnPanel) slantsNames() bool {
	return p.X.Names != nil && widest(p.xTicks)*vg.Length(len(p.xTicks)) > 0.6*narrowWidth
}

func (p *drawnPanel) heightOfXTicks() vg.Length {
	if p.slantsNames() {
		return tickRoom + tickSize + widest(p.xTicks)*vg.Length(math.Sin(slant))
	}
	return tickRoom + tickSize + 1
}

// drawAxes draws all that lies about the data in c.
func (p *drawnPanel) drawAxes(c draw.Canvas) {
	c.StrokeLines(axisLine, []vg.Point{{X: c.Min.X, Y: c.Max.Y}, c.Min, {X: c.Max.X, Y: c.Min.Y}})
	below := aligned(tickSize, text.XCenter, text.YTop)
	if p.slantsNames() {
		below.Rotation, below.XAlign = slant, text.XRight
	}
	for _, t := range p.xTicks {
		c.StrokeLine2(axisLine, c.X(t.at), c.Min.Y, c.X(t.at), c.Min.Y-t.length())
		c.FillText(below, vg.Point{X: c.X(t.at), Y: c.Min.Y - tickRoom + 1}, t.label)
	}
	for _, t := range p.yTicks {
		c.StrokeLine2(axisLine, c.Min.X, c.Y(t.at), c.Min.X-t.length(), c.Y(t.at))
		c.FillText(aligned(tickSize, text.XRight, text.YCenter), vg.Point{X: c.Min.X - tickRoom, Y: c.Y(t.at) + 1}, t.label)
	}
	middle, size := c.Center(), c.Size()
	above, upright := aligned(labelSize, text.XCenter, text.YBottom), aligned(labelSize, text.XCenter, text.YBottom)
	upright.Rotation = math.Pi / 2
	c.FillText(above, vg.Point{X: middle.X, Y: c.Max.Y + 5}, shorten(p.Title, above, size.X+25))
	c.FillText(above, vg.Point{X: middle.X, Y: c.Min.Y - p.heightOfXTicks() - lineHeight + 2}, shorten(p.X.Label, above, size.X+25))
	c.FillText(upright, vg.Point{X: c.Min.X - tickRoom - widest(p.yTicks) - 5, Y: middle.Y}, shorten(p.Y.Label, above, size.Y+15))
}

func (p *drawnPanel) drawGrid(c draw.Canvas) {
	for i, ticks := range [][]tick{p.xTicks, p.yTicks} {
		for _, t := range slices.DeleteFunc(slices.Clone(ticks), tick.isMinor) {
			strokeAcross(c, draw.LineStyle{Color: gridGrey, Width: 0.4}, t.at, i == 1)
		}
	}
}

// tick stands at a place between 0 and 1. One without a label is minor.
type tick struct {
	at    float64
	label string
}

func (t tick) isMinor() bool { return t.label == "" }

func (t tick) length() vg.Length {
	if t.isMinor() {
		return tickLength / 2
	}
	return tickLength
}
