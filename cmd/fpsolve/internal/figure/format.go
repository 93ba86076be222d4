package figure

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"regexp"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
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
		canvas = vgsvg.New(l.width, l.height)
	case "pdf":
		canvas = pdfCanvas{vgpdf.New(l.width, l.height)}
	default:
		return nil, errors.New("the format of a figure must be png, svg or pdf")
	}
	l.draw(draw.New(canvas))
	var content bytes.Buffer
	if _, err := canvas.WriteTo(&content); err != nil {
		return nil, fmt.Errorf("drawing %s.%s: %w", f.Name, format, err)
	}
	if format == "svg" {
		return mendSVG(content.Bytes()), nil
	}
	return content.Bytes(), nil
}

var pictureAsJPEG = regexp.MustCompile(`(<image [^>]*"data:image/)jpg`)

func mendSVG(svg []byte) []byte {
	// Few machines outside Linux have this font; the others have the same widths.
	svg = bytes.ReplaceAll(svg, []byte(`"font-family:Liberation Sans;`), []byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
	return pictureAsJPEG.ReplaceAll(svg, []byte("${1}png")) // gonum mislabels it
}

// pdfCanvas mends the colours and the text of gonum's canvas.
type pdfCanvas struct{ vg.CanvasWriterTo }

// SetColor keeps the opacity out of red, green and blue. Gonum would apply it twice, and bands would be grey.
func (c pdfCanvas) SetColor(colour color.Color) {
	if plain, ok := colour.(color.NRGBA); ok {
		colour = color.RGBA(plain)
	}
	c.CanvasWriterTo.SetColor(colour)
}

// FillString draws text as shapes, since gonum's PDF fonts have only Western European letters and no Greek.
func (c pdfCanvas) FillString(face font.Face, pen vg.Point, line string) {
	const em = 2048
	var buffer sfnt.Buffer
	var path vg.Path
	for i, r := range line {
		glyph, _ := face.Face.GlyphIndex(&buffer, r)                         // a missing glyph is drawn as a box
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, fixed.I(em), nil) // fails only for bitmap fonts
		origin := pen.X + face.Width(line[:i]+string(r)) - face.Width(string(r))
		point := func(p fixed.Point26_6) vg.Point {
			unit := face.Font.Size / (64 * em)
			return vg.Point{X: origin + unit*vg.Length(p.X), Y: pen.Y - unit*vg.Length(p.Y)}
		}
		var last vg.Point
		for _, s := range segments {
			next := point(s.Args[0])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(next)
			case sfnt.SegmentOpLineTo:
				path.Line(next)
			default: // TrueType curves are quadratic, and those of PDF cubic
				control := next.Scale(2.0 / 3)
				next = point(s.Args[1])
				path.CubeTo(last.Scale(1.0/3).Add(control), next.Scale(1.0/3).Add(control), next)
			}
			last = next
		}
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
