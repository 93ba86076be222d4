package figure

import (
	"image/color"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	labelSize vg.Length = 9
	tickSize  vg.Length = 8
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

var fonts = sync.OnceValue(func() *font.Cache {
	face, _ := sfnt.Parse(liberationsansregular.TTF) // it is built in, and every test draws with it
	return font.NewCache(font.Collection{{Font: sans, Face: face}})
})

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.From(sans, size), Handler: typesetter{text.Plain{Fonts: fonts()}}}
}

func aligned(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	style := textStyle(size)
	style.XAlign, style.YAlign = x, y
	return style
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

// Draw aligns text as text.Plain does.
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
		pen.X += r.face.Width(r.text)
		visible := strings.TrimLeft(r.text, " ") // SVG would drop those spaces and shift the rest
		c.FillString(r.face, vg.Point{X: pen.X - r.face.Width(visible), Y: pen.Y + r.rise}, visible)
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

// Number writes a value for a label, with at most the given digits.
func Number(x float64, digits int) string {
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
