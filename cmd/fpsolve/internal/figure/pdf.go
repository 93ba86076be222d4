package figure

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas writes one page of PDF 1.4. Gonum's own turns faint colours grey, has no Greek, and adds 1.4 MB to the binary.
type pdfCanvas struct {
	width, height vg.Length
	drawing       bytes.Buffer
	opacities     []uint8
	pictures      []image.Image
}

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }

// do writes an operator after its operands, which PDF wants without exponents.
func (c *pdfCanvas) do(operator string, operands ...vg.Length) {
	for _, x := range operands {
		c.drawing.WriteString(strconv.FormatFloat(math.Round(1e3*float64(x))/1e3, 'f', -1, 64) + " ")
	}
	c.drawing.WriteString(operator + "\n")
}

func (c *pdfCanvas) Push()                    { c.do("q") }
func (c *pdfCanvas) Pop()                     { c.do("Q") }
func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.do("w", w) }
func (c *pdfCanvas) Translate(p vg.Point)     { c.do("cm", 1, 0, 0, 1, p.X, p.Y) }
func (c *pdfCanvas) Scale(x, y float64)       { c.do("cm", vg.Length(x), 0, 0, vg.Length(y), 0, 0) }
func (c *pdfCanvas) Stroke(p vg.Path)         { c.paint(p, "S") }
func (c *pdfCanvas) Fill(p vg.Path)           { c.paint(p, "f") }

func (c *pdfCanvas) FillString(face font.Face, pen vg.Point, line string) {
	c.Fill(outline(face, pen, line))
}

func (c *pdfCanvas) Rotate(angle float64) {
	u := direction(angle)
	c.do("cm", u.X, u.Y, -u.Y, u.X, 0, 0)
}

func direction(angle float64) vg.Point {
	return vg.Point{X: vg.Length(math.Cos(angle)), Y: vg.Length(math.Sin(angle))}
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.do("[")
	c.do("]", pattern...)
	c.do("d", offset)
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	plain := color.NRGBA{A: 0xff}
	if colour != nil {
		plain = color.NRGBAModel.Convert(colour).(color.NRGBA)
	}
	for _, operator := range []string{"rg", "RG"} {
		c.do(operator, vg.Length(plain.R)/0xff, vg.Length(plain.G)/0xff, vg.Length(plain.B)/0xff)
	}
	if !slices.Contains(c.opacities, plain.A) {
		c.opacities = append(c.opacities, plain.A)
	}
	c.do(fmt.Sprintf("/A%d gs", plain.A))
}

func (c *pdfCanvas) paint(path vg.Path, operator string) {
	if len(path) == 0 {
		return
	}
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.do("m", part.Pos.X, part.Pos.Y)
		case vg.LineComp:
			c.do("l", part.Pos.X, part.Pos.Y)
		case vg.CurveComp:
			c.cubic(part.Control[0], part.Control[1], part.Pos)
		case vg.ArcComp:
			c.arc(part)
		case vg.CloseComp:
			c.do("h")
		}
	}
	c.do(operator)
}

func (c *pdfCanvas) cubic(a, b, end vg.Point) { c.do("c", a.X, a.Y, b.X, b.Y, end.X, end.Y) }

// arc draws a cubic for each quarter of an arc that begins at the pen.
func (c *pdfCanvas) arc(a vg.PathComp) {
	step := a.Angle / 4
	handle := a.Radius * vg.Length(math.Tan(step/4)) * 4 / 3
	onTangent := func(angle float64, along vg.Length) vg.Point {
		return a.Pos.Add(direction(angle).Scale(a.Radius)).Add(direction(angle + math.Pi/2).Scale(along))
	}
	for i := range 4 {
		from := a.Start + float64(i)*step
		c.cubic(onTangent(from, handle), onTangent(from+step, -handle), onTangent(from+step, 0))
	}
}

// DrawImage takes the picture for opaque.
func (c *pdfCanvas) DrawImage(box vg.Rectangle, picture image.Image) {
	c.Push()
	c.do("cm", box.Size().X, 0, 0, box.Size().Y, box.Min.X, box.Min.Y)
	c.do(fmt.Sprintf("/P%d Do", len(c.pictures)))
	c.Pop()
	c.pictures = append(c.pictures, picture)
}

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	objects := []string{"<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>", "", pdfStream("", c.drawing.Bytes())}
	var opacities, pictures string
	for _, a := range c.opacities {
		opacities += fmt.Sprintf("/A%d<</ca %.3f/CA %.3[2]f>>", a, float64(a)/0xff)
	}
	for i, picture := range c.pictures {
		objects = append(objects, pdfPicture(picture))
		pictures += fmt.Sprintf("/P%d %d 0 R", i, len(objects))
	}
	objects[2] = fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 %.2f %.2f]/Contents 4 0 R/Resources<</ExtGState<<%s>>/XObject<<%s>>>>>>",
		c.width, c.height, opacities, pictures)

	file, index := []byte("%PDF-1.4\n%\xff\xff\xff\xff\n"), "0000000000 65535 f \n"
	for i, object := range objects {
		index += fmt.Sprintf("%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	file = fmt.Appendf(file, "xref\n0 %d\n%strailer\n<</Size %[1]d/Root 1 0 R>>\nstartxref\n%[3]d\n%%%%EOF\n", len(objects)+1, index, len(file))
	n, err := w.Write(file)
	return int64(n), err
}

func pdfPicture(picture image.Image) string {
	var pixels []byte
	box := picture.Bounds()
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			r, g, b, _ := picture.At(x, y).RGBA()
			pixels = append(pixels, byte(r>>8), byte(g>>8), byte(b>>8))
		}
	}
	return pdfStream(fmt.Sprintf("/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceRGB/BitsPerComponent 8", box.Dx(), box.Dy()), pixels)
}

func pdfStream(keys string, content []byte) string {
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed) // a buffer takes all it is given
	packer.Write(content)
	packer.Close()
	return fmt.Sprintf("<<%s/Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream", keys, packed.Len(), &packed)
}
