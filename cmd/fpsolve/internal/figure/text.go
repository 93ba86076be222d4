package figure

import (
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	labelSize vg.Length = 9
	tickSize  vg.Length = 8
)

func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color:   color.Black,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: typesetter{text.Plain{Fonts: font.DefaultCache}},
	}
}

// The font lacks some of these, so they are set as small ordinary characters.
const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
	ordinary     = "0123456789−"
	scriptScale  = 0.72
)

func translate(s, from, to string) string {
	targets := []rune(to)
	return strings.Map(func(r rune) rune {
		if i := strings.IndexRune(from, r); i >= 0 {
			return targets[len([]rune(from[:i]))]
		}
		return r
	}, s)
}

// powerOfTen writes 10ⁿ.
func powerOfTen(n int) string { return "10" + translate(strconv.Itoa(n), "0123456789-", superscripts) }

// typesetter sets one line of text. It knows no markup, so a user's text is drawn as it is.
type typesetter struct{ text.Plain }

// run is text of one size.
type run struct {
	text string
	face font.Face
	rise vg.Length
}

func (t typesetter) runs(line string, f font.Font) (runs []run) {
	// Control characters and non-characters would make an SVG file invalid.
	line = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, line)
	for raised := false; line != ""; raised = !raised {
		end := strings.IndexFunc(line, func(r rune) bool { return strings.ContainsRune(superscripts, r) != raised })
		if end < 0 {
			end = len(line)
		}
		if raised {
			runs = append(runs, run{translate(line[:end], superscripts, ordinary), t.Fonts.Lookup(f, scriptScale*f.Size), 0.38 * f.Size})
		} else if end > 0 {
			runs = append(runs, run{line[:end], t.Fonts.Lookup(f, f.Size), 0})
		}
		line = line[end:]
	}
	return runs
}

func (typesetter) Lines(line string) []string { return []string{line} }

func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	for _, r := range t.runs(line, f) {
		width += r.face.Width(r.text)
	}
	extents := t.Extents(f)
	return width, extents.Ascent, extents.Descent
}

// Draw aligns text as text.Plain does, which gonum's axes rely on.
func (t typesetter) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
	}
	width, height, depth := t.Box(line, style.Font)
	pen := vg.Point{X: vg.Length(style.XAlign) * width, Y: vg.Length(style.YAlign)*(height+depth) + style.Font.Size - height}
	for _, r := range t.runs(line, style.Font) {
		c.FillString(r.face, vg.Point{X: pen.X, Y: pen.Y + r.rise}, r.text)
		pen.X += r.face.Width(r.text)
	}
}

// shorten cuts a text that is wider than the room for it.
func shorten(line string, style text.Style, room vg.Length) string {
	runes := []rune(line)
	for n := min(len(runes), 200); n > 0 && (len(line) > 800 || style.Width(line) > room); n-- {
		line = string(runes[:n-1]) + "…"
	}
	return line
}

// outlinedText draws text as shapes, since gonum's PDF fonts have only Western European letters and no Greek.
type outlinedText struct{ vg.CanvasWriterTo }

func (c outlinedText) FillString(face font.Face, pen vg.Point, line string) {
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

// number writes a value for a label, with at most the given digits.
func number(x float64, digits int) string {
	written := strconv.FormatFloat(x+0, 'e', digits-1, 64)
	mantissa, exponent, _ := strings.Cut(written, "e")
	rounded, _ := strconv.ParseFloat(written, 64)
	if size := math.Abs(rounded); size == 0 || size >= 1e-3 && size < 1e5 || exponent == "" {
		return strings.Replace(strconv.FormatFloat(rounded, 'f', -1, 64), "-", "−", 1)
	}
	n, _ := strconv.Atoi(exponent)
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	if mantissa == "1" {
		return powerOfTen(n)
	}
	return strings.Replace(mantissa, "-", "−", 1) + "×" + powerOfTen(n)
}
