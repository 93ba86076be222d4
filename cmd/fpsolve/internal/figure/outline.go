package figure

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outline returns the shapes of a line of text, for a file that has no fonts.
func outline(face font.Face, pen vg.Point, line string) (path vg.Path) {
	const em = 2048
	var buffer sfnt.Buffer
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
	return path
}
