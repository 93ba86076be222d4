package figure

import (
	"bytes"
	"encoding/xml"
	"flag"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/compare"
	"fpsolve/fp"
	"fpsolve/particle"
	"fpsolve/particle/optimize"
)

var gallery = flag.String("gallery", "", "write the figures of awkward results to this folder, to look at")

func render(t interface{ Fatal(...any) }, f Figure, format string) []byte {
	var content bytes.Buffer
	if err := f.write(&content, format); err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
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
			if !slices.Contains([]string{"svg", "g", "path", "text"}, token.Name.Local) {
				t.Fatal(f.Name, "has an element", token.Name.Local)
			}
			for _, a := range token.Attr {
				if strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf") {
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

func sweepRows(xs, ys []any, status string) (rows []record.Object) {
	for i, x := range xs {
		for j, y := range ys {
			row := record.Object{}.With("mass", x).With("initial", y).With("V", math.Pow10(i-j)).With("V_error", 0.1).With("status", "ok")
			if rows = append(rows, row.With("blowup_time", []any{nil, 0.5, 0.2}[(i+j)%3])); i+j == 1 {
				rows[len(rows)-1].With("status", status)
			}
		}
	}
	return rows
}

func awkwardResults() map[string][]Figure {
	p, nan := fp.DefaultProblem(), math.NaN()
	many := &fp.Result{Blowup: &fp.Blowup{Time: 0.20393123, Error: 2e-5}}
	for i := range 100_001 {
		t := float64(i) / 100_000
		many.Series = append(many.Series, fp.Row{T: t, V: math.Exp(-900 * t), VError: nan, Condensate: max(0, t-0.2), CondensateError: 0.02})
		if i%1000 == 0 {
			many.Snapshots = append(many.Snapshots, bell(t, 1e12*t, 1e-5))
		}
	}
	blank := fp.Snapshot{Edges: []float64{-3, 0, 3}, F: []float64{nan, nan}, Center: nan}
	stalled := optimize.Run{History: []optimize.Sample{{Evaluations: 20, Value: math.Inf(1)}, {Iterations: 1, Evaluations: 40, Value: -3}}}
	shown := []string{"blowup_time", "V"}
	return map[string][]Figure{
		"many":    Solution(p, many),
		"one-row": Solution(p, &fp.Result{Series: []fp.Row{{V: 3}}, Snapshots: []fp.Snapshot{{Edges: []float64{-3, 3}, F: []float64{1}}}}),
		"zeros":   Solution(p, &fp.Result{Series: []fp.Row{{}, {T: 1e-9}}, Snapshots: []fp.Snapshot{{Edges: []float64{-3, 1, 3}, F: []float64{0, 0}}}}),
		"nan":     Particles(p, &particle.Result{Series: []particle.Row{{V: nan}, {T: 1, V: nan}}, Snapshots: []fp.Snapshot{blank}}),
		"empty":   slices.Concat(Solution(fp.Problem{}, &fp.Result{}), Optimization(&optimize.Result{})),
		"one-run": Comparison(&compare.Result{PDE: &fp.Result{Series: many.Series[:2], Snapshots: many.Snapshots[:2]},
			Runs:   []*particle.Result{{Series: []particle.Row{{V: 1, VError: 1}}, Snapshots: many.Snapshots[:2]}},
			Checks: []compare.Check{{Name: compare.Variance, Verdict: compare.Disagree, PDE: 1}}}),
		"marginals": Marginals(append(slices.Repeat([]*fp.Result{{Series: many.Series[:900]}}, 19), many)),
		"negative":  Optimization(&optimize.Result{Runs: []optimize.Run{stalled}, Best: optimize.Run{Value: -3}}),
		"point":     Sweep([]string{"mass", "initial"}, shown, sweepRows([]any{2.0}, []any{"uniform"}, "ok")),
		"text":      Sweep([]string{"mass", "initial"}, shown, sweepRows([]any{0.01, 0.1, 1.0, 10.0}, []any{"uniform", "normal(0,0.5)", strings.Repeat("x+", 900)}, "failed")),
	}
}

func TestAwkwardResultsAreDrawn(t *testing.T) {
	for name, figures := range awkwardResults() {
		for _, f := range figures {
			texts := textsOf(t, f)
			if label := f.Panels[0].X.Label; label == "" || !slices.Contains(texts, label) {
				t.Errorf("%s %s has no label on its x axis", name, f.Name)
			}
			if size := len(render(t, f, "svg")); size > 500_000 {
				t.Errorf("%s %s takes %d bytes", name, f.Name, size)
			}
			if *gallery != "" {
				if err := os.WriteFile(filepath.Join(*gallery, name+"-"+f.Name+".png"), render(t, f, "png"), 0o666); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
}

// Two swarms on different bins: the mean is 2 and 3, and t(0.995, 1) = 63.66 sets the band.
func TestMeanHistogram(t *testing.T) {
	runs := []*particle.Result{
		{Snapshots: []fp.Snapshot{{Edges: []float64{0, 1, 2}, F: []float64{1, 3}}}},
		{Snapshots: []fp.Snapshot{{Edges: []float64{-1, 0.5, 1.5}, F: []float64{0, 6}}}},
	}
	if got := meanHistogram(runs, 0); !slices.Equal(got.F, []float64{2, 3}) || math.Abs(got.Errors[0]-63.66) > 0.01 || got.Errors[1] != 0 {
		t.Errorf("%+v", got)
	}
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
		c := Curve{X: values.Draw(t, "x"), Y: values.Draw(t, "y"), Style: Style(rapid.IntRange(0, 4).Draw(t, "style"))}
		textsOf(t, Figure{"any", []Panel{{X: axis(), Y: axis(), Curves: []Curve{c.WithErrors(values.Draw(t, "errors"))},
			Marks: []Mark{{At: value.Draw(t, "mark"), Level: true}}}}})
	})
}

func TestUsersTextStaysText(t *testing.T) {
	const text = `</text><script a="&">$x^2$`
	f := Figure{"text", []Panel{{Title: "\x00\x1b\uffff\xff", Curves: []Curve{{Label: text}}}}}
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
	picture, err := png.Decode(bytes.NewReader(render(t, Figure{"levels", []Panel{panel}}, "png")))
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
			labels = append(labels, tick.Label)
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
	f := Figure{"V", []Panel{{X: TimeAxis, Y: VAxis, Title: "α = ½"}}}
	for format, magic := range map[string]string{"svg": "<?xml", "pdf": "%PDF"} {
		files, err := Files(format, f)
		var content bytes.Buffer
		if err != nil || files[0].Name != "V."+format || files[0].Write(&content) != nil || !strings.HasPrefix(content.String(), magic) {
			t.Errorf("%s: %v", format, err)
		}
	}
	if _, err := Files("gif", f); err == nil {
		t.Error("gif was accepted")
	}
}
