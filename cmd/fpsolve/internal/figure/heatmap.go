package figure

import (
	"image"
	"image/color"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"fpsolve/internal/check"
)

const (
	barRoom  = vg.Length(18) // from the data to the numbers of the colour bar
	barTicks = 6
	shades   = 128 // steps in the colours of numbers
	// mostShapes is the number of cells beyond which a map is a picture, since a vector file would be huge.
	mostShapes = 3000
)

// Map colours the cells of a grid by a number or by a class.
type Map struct {
	XEdges, YEdges []float64 // increasing
	Values         []float64 // row by row
	Absent         []bool    // marks the cells without a result, which stay white; may be nil
	Colours        Axis      // values beyond its ends get the colours of those
	Classes        []string  // what the values 0, 1, 2, … stand for; nil for numbers
	Missing        string    // what NaN means
}

// shading is a map with the scale of its colours.
type shading struct {
	*Map
	scale
}

var white = color.NRGBA{0xff, 0xff, 0xff, 0xff}

func (s shading) colourOf(cell int) color.NRGBA {
	switch value := s.Values[cell]; {
	case s.Absent != nil && s.Absent[cell]:
		return white
	case !check.IsFinite(value):
		return missingGrey
	case s.Classes != nil:
		return Distinct(int(value))
	default:
		return shade(math.Round(s.place(value)*shades) / shades)
	}
}

func (s shading) draw(c draw.Canvas, x, y scale) {
	if len(s.Values) > mostShapes {
		s.drawPicture(c, x, y)
	} else {
		s.drawShapes(c, x, y)
	}
	if s.Classes == nil && !s.empty {
		s.drawBar(c)
	}
}

func (s shading) drawShapes(c draw.Canvas, x, y scale) {
	// Each cell reaches a little under the next, or viewers would show seams.
	const overlap = 0.002
	width := len(s.XEdges) - 1
	for j := range len(s.YEdges) - 1 {
		for from, to := 0, 0; from < width; from = to {
			colour := s.colourOf(j*width + from)
			for to < width && s.colourOf(j*width+to) == colour {
				to++
			}
			fill(c, colour, vg.Rectangle{
				Min: pointAt(c, x.place(s.XEdges[from]), y.place(s.YEdges[j]), 0),
				Max: pointAt(c, x.place(s.XEdges[to])+overlap, y.place(s.YEdges[j+1])+overlap, 0),
			})
		}
	}
}

func (s shading) drawPicture(c draw.Canvas, x, y scale) {
	cellsAt := func(length vg.Length, axis scale, edges []float64) []int {
		cells := make([]int, max(1, int(length.Dots(dotsPerInch))))
		for k := range cells {
			at := (float64(k) + 0.5) / float64(len(cells))
			cells[k] = sort.Search(len(edges)-2, func(i int) bool { return axis.place(edges[i+1]) > at })
		}
		return cells
	}
	columns, rows := cellsAt(c.Size().X, x, s.XEdges), cellsAt(c.Size().Y, y, s.YEdges)
	picture := image.NewNRGBA(image.Rect(0, 0, len(columns), len(rows)))
	for v, j := range rows {
		for u, i := range columns {
			picture.SetNRGBA(u, len(rows)-1-v, s.colourOf(j*(len(s.XEdges)-1)+i))
		}
	}
	c.DrawImage(c.Rectangle, picture)
}

// drawBar draws the key to the colours on the right of the data.
func (s shading) drawBar(data draw.Canvas) {
	left, right := data.Max.X+6, data.Max.X+barRoom-4
	for i := range shades {
		bottom := vg.Point{X: left, Y: data.Y(float64(i) / shades)}
		fill(data, shade((float64(i)+0.5)/shades), vg.Rectangle{Min: bottom, Max: vg.Point{X: right, Y: data.Max.Y}})
	}
	for _, t := range slices.DeleteFunc(s.ticks(barTicks), tick.isMinor) {
		data.StrokeLine2(axisLine, right, data.Y(t.at), right+2, data.Y(t.at))
		data.FillText(aligned(tickSize, text.XLeft, text.YCenter), vg.Point{X: right + 4, Y: data.Y(t.at) + 1}, t.label)
	}
}

func (s shading) entries() (entries []entry) {
	used := map[color.NRGBA]bool{}
	for cell := range s.Values {
		used[s.colourOf(cell)] = true
	}
	add := func(label string, colour color.NRGBA) {
		if used[colour] {
			entries = append(entries, entry{label, func(c draw.Canvas) {
				fill(c, colour, c.Rectangle)
				c.SetLineStyle(draw.LineStyle{Color: Grey, Width: 0.3})
				c.Stroke(c.Rectangle.Path())
			}})
		}
	}
	for i, class := range s.Classes {
		add(class, Distinct(i))
	}
	add(s.Missing, missingGrey)
	add("failed or not run", white)
	return entries
}
