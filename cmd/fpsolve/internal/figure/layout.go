package figure

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A panel is as wide as a journal's column, unless three share a row.
const (
	panelWidth            = 3.5 * vg.Inch
	narrowWidth           = 2.9 * vg.Inch
	panelHeight           = 2.6 * vg.Inch
	pageMargin  vg.Length = 5
	legendLine  vg.Length = 12
	sampleWidth vg.Length = 18
	legendGap   vg.Length = 12
)

// layout places a figure's panels and its legend. The legend has a strip of its own, so it cannot hide data.
type layout struct {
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

// Columns returns the number of panels in a row.
func (f Figure) Columns() int {
	if n := len(f.Panels); f.ThreeAcross || n > 1 && n%2 == 1 {
		return 3
	}
	return min(max(len(f.Panels), 1), 2)
}

func newLayout(f Figure) *layout {
	l := &layout{columns: f.Columns()}
	if l.width = vg.Length(l.columns) * panelWidth; l.columns == 3 {
		l.width = 3 * narrowWidth
	}
	var entries []entry
	for _, panel := range f.Panels {
		drawn := newDrawnPanel(panel)
		l.panels = append(l.panels, drawn)
		for _, e := range drawn.entries() {
			if e.label != "" && !slices.ContainsFunc(entries, func(known entry) bool { return known.label == e.label }) {
				entries = append(entries, e)
			}
		}
	}
	rank := func(e entry) uint { return uint(slices.Index(f.Order, e.label)) } // −1 comes last
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(rank(a), rank(b)) })
	l.wrap(entries)
	l.height = vg.Length(l.rows())*panelHeight + l.legendHeight()
	return l
}

func (l *layout) wrap(entries []entry) {
	room := l.width - 2*pageMargin
	var used vg.Length
	for _, e := range entries {
		e.label = shorten(e.label, textStyle(tickSize), room-sampleWidth-4)
		if l.legend == nil || used+e.width() > room {
			l.legend, used = append(l.legend, nil), 0
		}
		last := len(l.legend) - 1
		l.legend[last], used = append(l.legend[last], e), used+e.width()+legendGap
	}
}

func (l *layout) rows() int { return max(1, (len(l.panels)+l.columns-1)/l.columns) }

func (l *layout) legendHeight() vg.Length {
	if l.legend == nil {
		return 0
	}
	return vg.Length(len(l.legend))*legendLine + pageMargin
}

// draw gives all panels the same size, and centres a last row that is not full.
func (l *layout) draw(c draw.Canvas) {
	var m margins
	for _, panel := range l.panels {
		own := panel.margins()
		m = margins{max(m.left, own.left), max(m.right, own.right), max(m.bottom, own.bottom), max(m.top, own.top)}
	}
	width := l.width / vg.Length(l.columns)
	for i, panel := range l.panels {
		row, column := i/l.columns, i%l.columns
		absent := max(0, (row+1)*l.columns-len(l.panels))
		corner := vg.Point{X: (vg.Length(column) + vg.Length(absent)/2) * width, Y: l.height - vg.Length(row+1)*panelHeight}
		tile := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: width, Y: panelHeight})}}
		panel.drawIn(draw.Crop(tile, m.left, -m.right, m.bottom, -m.top))
	}
	l.drawLegend(c)
}

func (l *layout) drawLegend(c draw.Canvas) {
	for i, line := range l.legend {
		x, y := (l.width+legendGap)/2, l.legendHeight()-(vg.Length(i)+0.5)*legendLine
		for _, e := range line {
			x -= (e.width() + legendGap) / 2
		}
		for _, e := range line {
			box := vg.Rectangle{Min: vg.Point{X: x, Y: y - 3.5}, Max: vg.Point{X: x + sampleWidth, Y: y + 3.5}}
			e.sample(draw.Canvas{Canvas: c.Canvas, Rectangle: box})
			c.FillText(aligned(tickSize, text.XLeft, text.YCenter), vg.Point{X: x + sampleWidth + 4, Y: y + 1}, e.label)
			x += e.width() + legendGap
		}
	}
}
