// Package figure describes the figures of each kind of result, and draws them as PNG, SVG or PDF.
// Any numbers may be given: what an axis cannot show, such as NaN or a zero on a log axis, leaves a gap.
package figure

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"fpsolve/cmd/fpsolve/internal/folder"
)

// Figure is a grid of panels, two to a row, above one legend. Curves with the same label share an entry in it.
type Figure struct {
	Name   string // of its file, without the extension
	Panels []Panel
}

// Panel is one pair of axes.
type Panel struct {
	Title  string
	X, Y   Axis
	Curves []Curve
	Marks  []Mark
	heat   *heatMap
}

// Axis says how to show one coordinate.
type Axis struct {
	Label    string
	Log      bool     // falls back to linear if no value is above 0
	Min, Max float64  // equal ends leave the range to the data
	Whole    bool     // ticks stand only at whole numbers
	Names    []string // of the values 0, 1, 2, …, for categories
}

// Style is the way a curve is drawn.
type Style int

// The styles. Where a curve has Low and High, lines get a band and dots get bars.
const (
	Solid Style = iota
	Dashed
	Dotted
	Dots
	JoinedDots
)

// Curve is a series of points.
type Curve struct {
	Label     string // "" keeps it out of the legend
	X, Y      []float64
	Low, High []float64 // may be nil
	Style     Style
	Colour    color.Color // nil is black
}

// Mark is a line across a panel, upright unless it is Level. One beyond the axes is left out.
type Mark struct {
	Label  string
	At     float64
	Level  bool
	Colour color.Color // nil is black
}

// Files draws each figure in a format: png, svg or pdf.
func Files(format string, figures ...Figure) ([]folder.File, error) {
	var files []folder.File
	for _, f := range figures {
		var content bytes.Buffer
		if err := f.write(&content, format); err != nil {
			return nil, fmt.Errorf("drawing %s.%s: %w", f.Name, format, err)
		}
		files = append(files, folder.Bytes(f.Name+"."+format, content.Bytes()))
	}
	return files, nil
}

const dotsPerInch = 300

func (f Figure) write(w io.Writer, format string) error {
	page := newPage(f)
	var canvas vg.CanvasWriterTo
	switch format {
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(page.width, page.height), vgimg.UseDPI(dotsPerInch))}
	case "svg":
		canvas = vgsvg.New(page.width, page.height)
	case "pdf":
		canvas = outlinedText{vgpdf.New(page.width, page.height)}
	default:
		return errors.New("the format must be png, svg or pdf")
	}
	page.draw(draw.New(canvas))
	if format != "svg" {
		_, err := canvas.WriteTo(w)
		return err
	}
	var text bytes.Buffer
	if _, err := canvas.WriteTo(&text); err != nil {
		return err
	}
	// Few machines outside Linux have this font; the others have the same widths.
	_, err := w.Write(bytes.ReplaceAll(text.Bytes(), []byte(`"font-family:Liberation Sans;`), []byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)))
	return err
}

// column collects one number of each row.
func column[Row any](rows []Row, value func(Row) float64) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = value(row)
	}
	return values
}

// WithErrors returns the curve with a band or bars of the given half-widths.
func (c Curve) WithErrors(margins []float64) Curve {
	c.Low, c.High = make([]float64, len(c.Y)), make([]float64, len(c.Y))
	for i, y := range c.Y {
		c.Low[i], c.High[i] = y-margins[i], y+margins[i]
	}
	return c
}
