package figure

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// svgCanvas mends what gonum's canvas writes, for viewers that lack the font.
type svgCanvas struct {
	vg.CanvasWriterTo
	widths []vg.Length // of the texts so far
}

func (c *svgCanvas) FillString(face font.Face, pen vg.Point, line string) {
	if line = strings.TrimRight(line, " "); line != "" {
		c.widths = append(c.widths, face.Width(line))
		c.CanvasWriterTo.FillString(face, pen, line)
	}
}

var pictureAsJPEG = regexp.MustCompile(`(<image [^>]*"data:image/)jpg`)

func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var written bytes.Buffer
	if _, err := c.CanvasWriterTo.WriteTo(&written); err != nil {
		return 0, err
	}
	// Arial and Helvetica have the same widths. Any other font is squeezed to them, or its texts would collide.
	parts := strings.Split(written.String(), "<text ")
	for i, width := range c.widths {
		parts[i+1] = fmt.Sprintf(`textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, width) +
			strings.Replace(parts[i+1], "Liberation Sans;", "Liberation Sans,Arial,Helvetica,sans-serif;", 1)
	}
	n, err := io.WriteString(w, pictureAsJPEG.ReplaceAllString(strings.Join(parts, "<text "), "${1}png")) // gonum mislabels it
	return int64(n), err
}
