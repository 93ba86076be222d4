package figure

import (
	"bytes"
	"errors"
	"fmt"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const dotsPerInch = 300

// Draw returns the figure as a file in a format: png, svg or pdf.
func (f Figure) Draw(format string) ([]byte, error) {
	l := newLayout(f)
	var canvas vg.CanvasWriterTo
	switch format {
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(l.width, l.height), vgimg.UseDPI(dotsPerInch))}
	case "svg":
		canvas = &svgCanvas{CanvasWriterTo: vgsvg.New(l.width, l.height)}
	case "pdf":
		canvas = &pdfCanvas{width: l.width, height: l.height}
	default:
		return nil, errors.New("the format of a figure must be png, svg or pdf")
	}
	l.draw(draw.New(canvas))
	var content bytes.Buffer
	if _, err := canvas.WriteTo(&content); err != nil {
		return nil, fmt.Errorf("drawing %s.%s: %w", f.Name, format, err)
	}
	return content.Bytes(), nil
}
