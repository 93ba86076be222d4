package gallery

import (
	"math"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
)

const distanceLabel = "Wasserstein-1 distance"

// differences are the outcomes of a sweep of comparisons.
func differences(at, by string) []outcome {
	return []outcome{
		{"wasserstein", -1, distanceLabel + at, "no value"},
		{"V_difference", -1, "V" + at + ", particles − equation", "no value"},
		{"center_difference", -1, "centre" + at + ", particles − equation", "no value"},
		{"particle_blowup", -1, "blow-up time, from the particles alone", "no blow-up" + by},
	}
}

// addSamplingLaw gives the distance against N log axes, and a line of the slope −½ from its first point.
func addSamplingLaw(panels []figure.Panel) {
	p := &panels[0]
	if !strings.HasPrefix(p.Y.Label, distanceLabel) {
		return
	}
	x, y := p.Curves[0].X, p.Curves[0].Y
	p.X.Log, p.Y.Log = true, true
	p.Curves = append(p.Curves, figure.Curve{
		Label: "1/√N", X: x, Y: figure.Column(x, func(n float64) float64 { return y[0] * math.Sqrt(x[0]/n) }), Style: figure.Dashed, Colour: figure.Grey,
	})
	for i := range panels[1:] {
		other := &panels[i+1]
		other.X.Log = true
		if strings.HasSuffix(other.Title, "− equation") {
			other.Y.Log, other.Marks = false, []figure.Mark{{At: 0, Level: true, Colour: figure.Grey}}
		}
	}
}
