package figure

import (
	"bytes"
	"image"
	"image/png"
	"os/exec"
	"testing"
)

// brightness returns the mean red, green and blue of a square of 30 dots, from 0 to 255.
func brightness(picture image.Image, left, top int) (mean [3]int) {
	for i := range 900 {
		r, g, b, _ := picture.At(left+i%30, top+i/30).RGBA()
		mean = [3]int{mean[0] + int(r), mean[1] + int(g), mean[2] + int(b)}
	}
	return [3]int{mean[0] / 900 >> 8, mean[1] / 900 >> 8, mean[2] / 900 >> 8}
}

// Poppler must read the PDF without complaint, and see what gonum draws as PNG: bands in colour, dots, text and a picture.
func TestPDFLooksLikePNG(t *testing.T) {
	if _, err := exec.LookPath("pdftoppm"); err != nil {
		t.Skip("pdftoppm is not installed")
	}
	m := &Map{}
	for i := range 61 {
		m.XEdges, m.YEdges = append(m.XEdges, float64(i)), append(m.YEdges, float64(i))
	}
	for i := range 60 * 60 {
		m.Values = append(m.Values, float64(i/60+2*(i%60)))
	}
	band := Curve{Label: "α = ½", X: []float64{0, 1}, Y: []float64{1, 2}, Style: Dashed, Colour: Distinct(0)}.WithErrors([]float64{0.2, 0.2})
	dots := Curve{X: []float64{0.2, 0.5}, Y: []float64{1.8, 1}, Style: Dots, Colour: Distinct(1)}
	f := Figure{Panels: []Panel{{X: TimeAxis, Y: VAxis, Curves: []Curve{band, dots}}, {Map: m}}}

	var complaints bytes.Buffer
	poppler := exec.Command("pdftoppm", "-png", "-r", "300")
	poppler.Stdin, poppler.Stderr = bytes.NewReader(render(t, f, "pdf")), &complaints
	seen, err := poppler.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatal(err, &complaints)
	}
	got, errGot := png.Decode(bytes.NewReader(seen))
	want, errWant := png.Decode(bytes.NewReader(render(t, f, "png")))
	if errGot != nil || errWant != nil {
		t.Fatal(errGot, errWant)
	}
	for top := 0; top+30 < want.Bounds().Dy(); top += 30 {
		for left := 0; left+30 < want.Bounds().Dx(); left += 30 {
			a, b := brightness(got, left, top), brightness(want, left, top)
			for k := range a {
				if max(a[k]-b[k], b[k]-a[k]) > 20 { // a shift by two dots changes a square by 17
					t.Errorf("at (%d, %d) the PDF has %v, and the PNG %v", left, top, a, b)
				}
			}
		}
	}
}
