package figure

import (
	"bytes"
	"encoding/xml"
	"flag"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"fpsolve/fp"
)

func render(t interface{ Fatal(...any) }, f Figure, format string) []byte {
	content, err := f.Draw(format)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// textsOf draws a figure as SVG, checks that it is well formed and has only finite coordinates, and returns its texts.
func textsOf(t interface{ Fatal(...any) }, f Figure) (texts []string) {
	decoder := xml.NewDecoder(bytes.NewReader(render(t, f, "svg")))
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts
		} else if err != nil {
			t.Fatal(f.Name, err)
		}
		switch token := token.(type) {
		case xml.CharData:
			texts = append(texts, string(token))
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text", "image"}, token.Name.Local) {
				t.Fatal(f.Name, "has an element", token.Name.Local)
			}
			for _, a := range token.Attr {
				if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf")) {
					t.Fatal(f.Name, a)
				}
			}
		}
	}
}

func bell(t, height, width float64) fp.Snapshot {
	s := fp.Snapshot{T: t, Edges: []float64{-3}}
	for i := range 400 {
		s.Edges = append(s.Edges, 3*math.Pow(float64(i-199)/200, 5))
		x := s.Edges[i]/2 + s.Edges[i+1]/2
		s.F = append(s.F, math.Exp(-(x-t)*(x-t))+height*math.Exp(-x*x/width/width))
	}
	return s
}

func TestAnyNumbersAreDrawn(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	value := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, 1 + 1e-9, 5e-324, math.NaN(), math.Inf(1), -math.MaxFloat64, math.MaxFloat64}))
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(value, 3, 3)
		axis := func() Axis {
			return Axis{Log: rapid.Bool().Draw(t, "log"), Min: value.Draw(t, "min"), Max: value.Draw(t, "max")}
		}
		c := Curve{X: values.Draw(t, "x"), Y: values.Draw(t, "y"), Style: Style(rapid.IntRange(0, int(Thick)).Draw(t, "style"))}
		textsOf(t, Figure{Panels: []Panel{{X: axis(), Y: axis(), Curves: []Curve{c.WithErrors(values.Draw(t, "errors"))},
			Marks: []Mark{{At: value.Draw(t, "mark"), Level: true}}}}})
	})
}

func TestUsersTextStaysText(t *testing.T) {
	const text = `</text><script a="&">$x^2$`
	f := Figure{Panels: []Panel{{Title: "\x00\x1b\uffff\xff", Curves: []Curve{{Label: text}}}}}
	if texts := textsOf(t, f); !slices.Contains(texts, text) {
		t.Errorf("got %q", texts)
	}
}

// A level line at 100 on a log axis from 1 to 1000 lies twice as far from one at 1 as a line at 10 does.
func TestCurvesLandWhereTheyShould(t *testing.T) {
	panel := Panel{Y: Axis{Log: true}}
	for i, y := range []float64{1, 10, 100, 1000} {
		panel.Curves = append(panel.Curves, Curve{X: []float64{0, 1}, Y: []float64{y, y}, Colour: Distinct(i)})
	}
	picture, err := png.Decode(bytes.NewReader(render(t, Figure{Panels: []Panel{panel}}, "png")))
	if err != nil {
		t.Fatal(err)
	}
	var rows [3]int
	for y := range picture.Bounds().Dy() {
		r, g, b, _ := picture.At(picture.Bounds().Dx()/2, y).RGBA()
		for i := range rows {
			if c := okabeIto[i]; uint8(r>>8) == c.R && uint8(g>>8) == c.G && uint8(b>>8) == c.B {
				rows[i] = y
			}
		}
	}
	if step := rows[0] - rows[1]; step < 100 || math.Abs(float64(rows[1]-rows[2]-step)) > 2 {
		t.Errorf("the lines are in the rows %v", rows)
	}
}

func TestTickLabels(t *testing.T) {
	for want, s := range map[string]scale{
		"0 0.2 0.4 0.6 0.8 1":         newScale(Axis{}, 0, []float64{0, 1}),
		"−2×10⁻⁹ 0 2×10⁻⁹":            newScale(Axis{}, 0, []float64{-3e-9, 3e-9}),
		"10⁻³⁰⁰ 10⁻²⁰⁰ 10⁻¹⁰⁰ 10⁰":    newScale(Axis{Log: true}, 0, []float64{0, 1e-305, 1e60}),
		"1 2 5 10 20":                 newScale(Axis{Log: true}, 0, []float64{0.9, 36}),
		"1000.1 1000.2 1000.3 1000.4": newScale(Axis{}, 0, []float64{1000.05, 1000.41}),
	} {
		var labels []string
		for _, tick := range s.ticks(6) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(strings.Fields(strings.Join(labels, " ")), " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestThinningKeepsASpike(t *testing.T) {
	points := make([]vg.Point, 100_000)
	for i := range points {
		points[i].X = vg.Length(i) / 500
	}
	points[54_321].Y = 7
	if kept := thin(points); len(kept) > 2000 || !slices.Contains(kept, points[54_321]) {
		t.Errorf("%d points are kept", len(kept))
	}
}

func TestFormats(t *testing.T) {
	f := Figure{Panels: []Panel{{X: TimeAxis, Y: VAxis, Title: "α = ½"}}}
	for format, magic := range map[string]string{"svg": "<?xml", "pdf": "%PDF", "png": "\x89PNG"} {
		if content := render(t, f, format); !bytes.HasPrefix(content, []byte(magic)) {
			t.Errorf("%s begins with %.8q", format, content)
		}
	}
	if _, err := f.Draw("gif"); err == nil {
		t.Error("gif was accepted")
	}
}

func TestLegendFollowsTheOrder(t *testing.T) {
	f := Figure{Order: []string{"51", "201"}, Panels: []Panel{{Curves: []Curve{{Label: "201"}, {Label: "other"}}}, {Curves: []Curve{{Label: "51"}}}}}
	var labels []string
	for _, e := range newLayout(f).legend[0] {
		labels = append(labels, e.label)
	}
	if !slices.Equal(labels, []string{"51", "201", "other"}) {
		t.Errorf("the legend has %q", labels)
	}
}

// A map of many cells is drawn as a picture. Its one bright quarter, at large x and y, must be at the top right.
func TestLargeMapIsUpright(t *testing.T) {
	const n = 100
	m := &Map{}
	for i := range n + 1 {
		m.XEdges, m.YEdges = append(m.XEdges, float64(i)), append(m.YEdges, float64(i))
	}
	for cell := range n * n {
		m.Values = append(m.Values, float64(min(cell%n, cell/n)/(n/2)))
	}
	f := Figure{Panels: []Panel{{Map: m}}}
	picture, err := png.Decode(bytes.NewReader(render(t, f, "png")))
	if err != nil {
		t.Fatal(err)
	}
	for corner, want := range map[[2]int]uint8{{3, 3}: 68, {7, 3}: 253, {3, 7}: 68, {7, 7}: 68} {
		if red, _, _, _ := picture.At(picture.Bounds().Dx()*corner[0]/10, picture.Bounds().Dy()*corner[1]/10).RGBA(); uint8(red>>8) != want {
			t.Errorf("at %v tenths the red is %d", corner, red>>8)
		}
	}
	if svg := render(t, f, "svg"); len(svg) > 100_000 || !bytes.Contains(svg, []byte("data:image/png")) {
		t.Errorf("the SVG has %d bytes", len(svg))
	}
}

func TestAwkwardDensitiesAreDrawn(t *testing.T) {
	nan := math.NaN()
	for name, s := range map[string]fp.Snapshot{
		"sharp": bell(0.5, 1e12, 1e-5), "one cell": {Edges: []float64{-3, 3}, F: []float64{1}},
		"zeros": {Edges: []float64{-3, 1, 3}, F: []float64{0, 0}}, "nan": {Edges: []float64{-3, 0, 3}, F: []float64{nan, nan}, Center: nan},
	} {
		for _, style := range []Style{Solid, Stairs, Dots} {
			profiles := []Profile{{Snapshot: s, Style: style, Points: []PointMass{{-3, 1}, {0, 1}, {3, 1}}}}
			f := Figure{Name: name, Panels: []Panel{DensityPanel(profiles), LogLogPanel(profiles), TailsPanel(profiles), DensityPanel(nil)}}
			if !slices.Contains(textsOf(t, f), "position x") {
				t.Errorf("%s has no label", name)
			}
		}
	}
}

// An empty sliver at a wall and a crowded one inside join their neighbours, and the mass stays.
func TestSliversAreJoined(t *testing.T) {
	p := Profile{Snapshot: fp.Snapshot{Edges: []float64{0, 0.125, 1, 2, 2.125, 3, 4}, F: []float64{0, 8, 7, 21, 5, 7}}}.WithoutSlivers()
	if !slices.Equal(p.Edges, []float64{0, 1, 2, 3, 4}) || !slices.Equal(p.F, []float64{7, 7, 7, 7}) {
		t.Errorf("%+v", p.Snapshot)
	}
}

func TestCellsOfACondensateMakeNoDip(t *testing.T) {
	s := fp.Snapshot{Edges: []float64{-3, -3e-3, -2e-3, -1e-3, 0, 1e-3, 2e-3, 3e-3, 3}, F: []float64{1, 90, 40, 0, 0, 40, 90, 1}}
	if c := (Profile{Snapshot: s, Points: []PointMass{{0, 2}}, Style: Dots}).Curve(); !slices.Equal(c.Y, Values{1, 90, 90, 1}) {
		t.Errorf("f is drawn as %v", c.Y)
	}
}

func TestMassOfAShell(t *testing.T) {
	p := Profile{Snapshot: fp.Snapshot{Edges: []float64{0, 1, 3}, F: []float64{0, 3}}, Radial: 3}
	if got := p.MassBetween(-2, 2); math.Abs(got-28*math.Pi) > 1e-12 {
		t.Errorf("the mass is %v, not 3 · 4π/3 · (8 − 1)", got)
	}
}

func TestStoredFiguresLookTheSame(t *testing.T) {
	c := Curve{Label: "a", X: []float64{1, 2, 3}, Y: []float64{0.5, math.NaN(), 4}, Style: JoinedDots, Colour: Distinct(2)}
	f := Figure{Name: "f", Panels: []Panel{{Y: VAxis, Curves: []Curve{c, c.WithErrors([]float64{0.25, 1, 1})}, Marks: []Mark{{At: 2}}}}}
	var text bytes.Buffer
	if err := Encode(&text, []Figure{f}); err != nil {
		t.Fatal(err)
	}
	if again, err := Decode(&text); err != nil || !bytes.Equal(render(t, again[0], "svg"), render(t, f, "svg")) {
		t.Errorf("%+v, %v", again, err)
	}
	if _, err := Decode(strings.NewReader(`[{"Panels": [{"Curves": [{"X": [1]}]}]}]`)); err == nil {
		t.Error("a curve without Y was accepted")
	}
}
