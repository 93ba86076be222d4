package figure

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A panel is as wide as a journal's column.
const (
	panelWidth            = 3.5 * vg.Inch
	panelHeight           = 2.6 * vg.Inch
	pageMargin  vg.Length = 5
	legendLine  vg.Length = 12
	sampleWidth vg.Length = 18
	legendGap   vg.Length = 12
)

// page is the layout of a figure. The legend has a strip of its own, so it cannot hide data.
type page struct {
	width, height vg.Length
	columns       int
	panels        []*drawnPanel
	legend        [][]entry // line by line
}

// entry is an item of the legend.
type entry struct {
	label  string
	sample func(c draw.Canvas)
}

func (e entry) width() vg.Length { return sampleWidth + 4 + textStyle(tickSize).Width(e.label) }

func newPage(f Figure) *page {
	p := &page{columns: min(max(len(f.Panels), 1), 2)}
	p.width = vg.Length(p.columns) * panelWidth
	room := p.width - 2*pageMargin
	var labels []string
	var used vg.Length
	for _, panel := range f.Panels {
		drawn := newDrawnPanel(panel)
		p.panels = append(p.panels, drawn)
		for _, e := range drawn.entries() {
			if e.label == "" || slices.Contains(labels, e.label) {
				continue
			}
			labels = append(labels, e.label)
			e.label = shorten(e.label, textStyle(tickSize), room-2*sampleWidth)
			if p.legend == nil || used+e.width() > room {
				p.legend, used = append(p.legend, nil), 0
			}
			last := len(p.legend) - 1
			p.legend[last], used = append(p.legend[last], e), used+e.width()+legendGap
		}
	}
	p.height = vg.Length(p.rows())*panelHeight + p.legendHeight()
	return p
}

func (p *page) rows() int { return max(1, (len(p.panels)+p.columns-1)/p.columns) }

func (p *page) legendHeight() vg.Length {
	if p.legend == nil {
		return 0
	}
	return vg.Length(len(p.legend))*legendLine + pageMargin
}

func (p *page) draw(c draw.Canvas) {
	plots := make([][]*plot.Plot, p.rows())
	for i := range plots {
		plots[i] = make([]*plot.Plot, p.columns)
	}
	for i, panel := range p.panels {
		plots[i/p.columns][i%p.columns] = panel.plot()
	}
	tiles := draw.Tiles{Rows: p.rows(), Cols: p.columns, PadX: 12, PadY: 8, PadTop: pageMargin, PadBottom: pageMargin, PadLeft: pageMargin, PadRight: 2 * pageMargin}
	places := plot.Align(plots, tiles, draw.Crop(c, 0, 0, p.legendHeight(), 0))
	for i, panel := range p.panels {
		panel.drawIn(places[i/p.columns][i%p.columns])
	}
	p.drawLegend(c)
}

func (p *page) drawLegend(c draw.Canvas) {
	style := textStyle(tickSize)
	style.YAlign = text.YCenter
	for i, line := range p.legend {
		x, y := (p.width+legendGap)/2, p.legendHeight()-(vg.Length(i)+0.5)*legendLine
		for _, e := range line {
			x -= (e.width() + legendGap) / 2
		}
		for _, e := range line {
			box := vg.Rectangle{Min: vg.Point{X: x, Y: y - 3.5}, Max: vg.Point{X: x + sampleWidth, Y: y + 3.5}}
			e.sample(draw.Canvas{Canvas: c.Canvas, Rectangle: box})
			c.FillText(style, vg.Point{X: x + sampleWidth + 4, Y: y + 1}, e.label)
			x += e.width() + legendGap
		}
	}
}
