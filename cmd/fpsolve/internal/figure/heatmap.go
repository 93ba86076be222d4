package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"fpsolve/internal/check"
)

const colourBarRoom vg.Length = 42

// shades is the number of steps in the colours of numbers.
const shades = 64

// heatMap colours the cells of a grid by a number or by a class. Cells without a result stay white.
type heatMap struct {
	xEdges, yEdges []float64
	cells          []heatCell // row by row
	values         scale
	classes        []string // what the values 0, 1, 2, … stand for; nil for numbers
	missing        string   // what a result without a value means
}

type heatCell struct {
	value float64
	done  bool
}

// colourOf returns nil for a cell that is not drawn.
func (h *heatMap) colourOf(cell heatCell) color.Color {
	switch at := h.values.place(cell.value); {
	case !cell.done:
		return nil
	case !check.IsFinite(at):
		return missingGrey
	case h.classes != nil:
		return Distinct(int(cell.value))
	default:
		return shade(math.Round(at*shades) / shades)
	}
}

func (h *heatMap) draw(c draw.Canvas, x, y scale) {
	// Each cell reaches a little under the next, or viewers would show seams.
	const overlap = 0.002
	width := len(h.xEdges) - 1
	for j := range len(h.yEdges) - 1 {
		row := h.cells[j*width:][:width]
		for from, to := 0, 0; from < width; from = to {
			colour := h.colourOf(row[from])
			for to < width && h.colourOf(row[to]) == colour {
				to++
			}
			if colour != nil {
				fill(c, colour, vg.Rectangle{
					Min: pointAt(c, x.place(h.xEdges[from]), y.place(h.yEdges[j]), 0),
					Max: pointAt(c, x.place(h.xEdges[to])+overlap, y.place(h.yEdges[j+1])+overlap, 0),
				})
			}
		}
	}
}

// drawBar draws the key to the colours on the right of the data.
func (h *heatMap) drawBar(data draw.Canvas) {
	if h.values.empty {
		return
	}
	left, right := data.Max.X+6, data.Max.X+14
	for i := range shades {
		bottom := vg.Point{X: left, Y: data.Y(float64(i) / shades)}
		fill(data, shade((float64(i)+0.5)/shades), vg.Rectangle{Min: bottom, Max: vg.Point{X: right, Y: data.Max.Y}})
	}
	style := textStyle(tickSize)
	style.YAlign = text.YCenter
	for _, tick := range h.values.ticks(6) {
		if y := data.Y(tick.Value); !tick.IsMinor() {
			data.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 0.5}, right, y, right+2, y)
			data.FillText(style, vg.Point{X: right + 4, Y: y + 1}, tick.Label)
		}
	}
}

func (h *heatMap) entries() (entries []entry) {
	add := func(label string, colour color.Color) {
		if slices.ContainsFunc(h.cells, func(cell heatCell) bool { return h.colourOf(cell) == colour }) {
			entries = append(entries, entry{label, func(c draw.Canvas) { fill(c, colour, c.Rectangle) }})
		}
	}
	for i, class := range h.classes {
		add(class, Distinct(i))
	}
	add(h.missing, missingGrey)
	if slices.ContainsFunc(h.cells, func(cell heatCell) bool { return !cell.done }) {
		entries = append(entries, entry{"failed or not run", func(c draw.Canvas) {
			c.SetLineStyle(draw.LineStyle{Color: markGrey, Width: 0.5})
			c.Stroke(c.Rectangle.Path())
		}})
	}
	return entries
}
