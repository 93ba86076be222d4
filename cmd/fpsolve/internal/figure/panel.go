package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawnPanel is a panel with its scales.
type drawnPanel struct {
	Panel
	x, y           scale
	xTicks, yTicks []tick
	shading        shading // of its map
}

func newDrawnPanel(p Panel) *drawnPanel {
	var xs, ys [][]float64
	xMargin, yMargin := 0.0, 0.05
	for _, c := range p.Curves {
		xs, ys = append(xs, c.X), append(ys, c.Y)
		if c.hasDots() {
			xMargin = 0.03
		}
		if c.hasDots() || !p.Y.Log { // a band's lower edge can be anywhere on a log axis
			ys = append(ys, c.Low, c.High)
		}
	}
	for _, m := range p.Marks {
		if m.Level {
			ys = append(ys, []float64{m.At})
		}
	}
	d := &drawnPanel{Panel: p}
	if p.Map != nil {
		xs, ys, xMargin, yMargin = [][]float64{p.Map.XEdges}, [][]float64{p.Map.YEdges}, 0, 0
		d.shading = shading{p.Map, newScale(p.Map.Colours, 0, p.Map.Values)}
	}
	d.x, d.y = newScale(p.X, xMargin, xs...), newScale(p.Y, yMargin, ys...)
	d.xTicks, d.yTicks = d.x.ticks(6), d.y.ticks(7)
	if p.Y.Names != nil { // each needs only one line
		d.yTicks = d.y.ticks(14)
	}
	return d
}

// drawIn draws the data in c, and the axes about it.
func (p *drawnPanel) drawIn(c draw.Canvas) {
	defer p.drawAxes(c)
	if p.x.empty || p.y.empty {
		style := aligned(labelSize, text.XCenter, text.YBottom)
		style.Color = Grey
		c.FillText(style, c.Center(), "no finite values")
		return
	}
	if p.Map != nil {
		p.shading.draw(c, p.x, p.y)
	} else {
		p.drawGrid(c)
	}
	for _, curve := range p.Curves {
		curve.drawErrors(c, p.x, p.y)
	}
	for _, curve := range p.Curves {
		curve.draw(c, p.x, p.y)
	}
	for _, m := range p.shownMarks() {
		m.draw(c, p.placeOf(m), m.Level)
	}
}

func (m Mark) draw(c draw.Canvas, at float64, level bool) {
	if !m.Arrow {
		strokeAcross(c, draw.LineStyle{Color: orBlack(m.Colour), Width: 0.7, Dashes: []vg.Length{4, 1.5, 0.8, 1.5}}, at, level)
		return
	}
	tip := vg.Point{X: c.X(at), Y: c.Max.Y}
	c.StrokeLine2(draw.LineStyle{Color: orBlack(m.Colour), Width: 1}, tip.X, c.Min.Y, tip.X, tip.Y-4)
	c.FillPolygon(orBlack(m.Colour), []vg.Point{tip, tip.Add(vg.Point{X: -2.5, Y: -5}), tip.Add(vg.Point{X: 2.5, Y: -5})})
}

func (p *drawnPanel) placeOf(m Mark) float64 {
	if m.Level {
		return p.y.place(m.At)
	}
	return p.x.place(m.At)
}

func (p *drawnPanel) shownMarks() []Mark {
	return slices.DeleteFunc(slices.Clone(p.Marks), func(m Mark) bool { return !(math.Abs(p.placeOf(m)-0.5) <= 0.5) })
}

func strokeAcross(c draw.Canvas, style draw.LineStyle, at float64, level bool) {
	if level {
		c.StrokeLine2(style, c.Min.X, c.Y(at), c.Max.X, c.Y(at))
	} else {
		c.StrokeLine2(style, c.X(at), c.Min.Y, c.X(at), c.Max.Y)
	}
}

func fill(c draw.Canvas, colour color.Color, box vg.Rectangle) {
	c.SetColor(colour)
	c.Fill(box.Path())
}

func (p *drawnPanel) entries() (entries []entry) {
	for _, curve := range p.Curves {
		entries = append(entries, entry{curve.Label, curve.drawSample})
	}
	for _, m := range p.shownMarks() {
		entries = append(entries, entry{m.Label, func(c draw.Canvas) { m.draw(c, 0.5, true) }})
	}
	if p.Map != nil {
		entries = append(entries, p.shading.entries()...)
	}
	return entries
}
