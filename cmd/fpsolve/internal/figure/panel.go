package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawnPanel is a panel with its scales. It is a plot.Plotter.
type drawnPanel struct {
	Panel
	x, y scale
}

func newDrawnPanel(p Panel) *drawnPanel {
	var xs, ys [][]float64
	xMargin, yMargin := 0.0, 0.05
	for _, c := range p.Curves {
		xs, ys = append(xs, c.X), append(ys, c.Y)
		if c.hasDots() {
			xMargin = 0.05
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
	if p.heat != nil {
		xs, ys, yMargin = [][]float64{p.heat.xEdges}, [][]float64{p.heat.yEdges}, 0
	}
	return &drawnPanel{p, newScale(p.X, xMargin, xs...), newScale(p.Y, yMargin, ys...)}
}

func (p *drawnPanel) xTicks() plot.ConstantTicks { return p.x.ticks(6) }
func (p *drawnPanel) yTicks() plot.ConstantTicks { return p.y.ticks(7) }

func (p *drawnPanel) plot() *plot.Plot {
	axes := plot.New()
	axes.BackgroundColor = nil
	axes.Title.TextStyle.Font, axes.Title.TextStyle.Handler = textStyle(labelSize).Font, textStyle(labelSize).Handler
	axes.Title.Text, axes.Title.Padding = shorten(p.Title, axes.Title.TextStyle, panelWidth-25), 3
	styleAxis(&axes.X, p.X.Label, p.xTicks())
	styleAxis(&axes.Y, p.Y.Label, p.yTicks())
	labels := &axes.X.Tick.Label
	labels.YAlign = -1.2 // room for exponents
	if slices.ContainsFunc(p.X.Names, func(name string) bool { return labels.Width(name)*vg.Length(min(8, len(p.X.Names))) > 0.7*panelWidth }) {
		labels.Rotation, labels.XAlign, labels.YAlign = math.Pi/6, text.XRight, text.YTop
	}
	axes.Add(p)
	return axes
}

func styleAxis(a *plot.Axis, label string, ticks plot.ConstantTicks) {
	large, small := textStyle(labelSize), textStyle(tickSize)
	a.Min, a.Max, a.Padding = 0, 1, 0
	a.Label.Text, a.Label.Padding = shorten(label, large, panelHeight-30), 3
	a.Label.TextStyle.Font, a.Label.TextStyle.Handler = large.Font, large.Handler
	a.Tick.Label.Font, a.Tick.Label.Handler = small.Font, small.Handler
	a.Tick.Marker, a.Tick.Length = ticks, 3.5
}

func (p *drawnPanel) drawIn(c draw.Canvas) {
	axes := p.plot()
	if p.heat != nil && p.heat.classes == nil {
		c = draw.Crop(c, 0, -colourBarRoom, 0, 0)
		p.heat.drawBar(axes.DataCanvas(c))
	}
	axes.Draw(c)
}

// Plot draws the data.
func (p *drawnPanel) Plot(c draw.Canvas, _ *plot.Plot) {
	if p.x.empty || p.y.empty {
		style := textStyle(labelSize)
		style.XAlign, style.Color = text.XCenter, markGrey
		c.FillText(style, c.Center(), "no finite values")
		return
	}
	if p.heat != nil {
		p.heat.draw(c, p.x, p.y)
		return
	}
	grid := draw.LineStyle{Color: gridGrey, Width: 0.4}
	for _, tick := range slices.DeleteFunc(p.xTicks(), plot.Tick.IsMinor) {
		strokeAcross(c, grid, tick.Value, false)
	}
	for _, tick := range slices.DeleteFunc(p.yTicks(), plot.Tick.IsMinor) {
		strokeAcross(c, grid, tick.Value, true)
	}
	for _, curve := range p.Curves {
		curve.drawErrors(c, p.x, p.y)
	}
	for _, curve := range p.Curves {
		curve.draw(c, p.x, p.y)
	}
	for _, m := range p.shownMarks() {
		strokeAcross(c, m.line(), p.placeOf(m), m.Level)
	}
}

func (m Mark) line() draw.LineStyle {
	return draw.LineStyle{Color: orBlack(m.Colour), Width: 0.7, Dashes: []vg.Length{4, 1.5, 0.8, 1.5}}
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
		entries = append(entries, entry{m.Label, func(c draw.Canvas) { strokeAcross(c, m.line(), 0.5, true) }})
	}
	if p.heat != nil {
		entries = append(entries, p.heat.entries()...)
	}
	return entries
}
