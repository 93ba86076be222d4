package gallery

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/fp"
)

// galleryOf takes the keys of a summary, and the names and texts of other files.
func galleryOf(command, keys string, files ...string) (*Gallery, error) {
	all := []folder.File{folder.Bytes(folder.Summary, fmt.Appendf(nil, `{"schema": 1, "command": %q, %s}`, command, keys))}
	for i := 0; i < len(files); i += 2 {
		all = append(all, folder.Bytes(files[i], []byte(files[i+1])))
	}
	r, err := stored.Of(all)
	if err != nil {
		return nil, err
	}
	return Of(r)
}

const (
	noSettings = `"settings": {}`
	cells      = "t,x_left,x_right,f\n"
)

func TestAwkwardResultsAreDrawn(t *testing.T) {
	many := []byte("t,V,V_error,condensate,condensate_error,center,outflow_left,absorbed_left\n")
	for i := range 100_001 {
		at := float64(i) / 100_000
		many = fmt.Appendf(many, "%v,%v,,%v,0.02,0,%v,%v\n", at, math.Exp(-900*at), max(0, at-0.2), 1/(at+1e-9), at)
	}
	var rows []string
	for i, initial := range []string{"uniform", "normal(0,0.5)", strings.Repeat("x+", 900)} {
		for j := range 4 {
			rows = append(rows, fmt.Sprintf(`{"mass": %v, "initial": %q, "V": %v, "regime": "", "blowup_time": null, "status": %q}`,
				math.Pow10(j-2), initial, math.Pow10(i-j), []string{"ok", "failed"}[i*j%2]))
		}
	}
	const vary = `"settings": {"vary": ["mass=", "initial="]}, "rows": `
	for name, result := range map[string][]string{
		"many":     {"solve", noSettings, "series.csv", string(many), "density.csv", cells + "0,-3,3,1\n1,-3,3,1\n"},
		"one row":  {"solve", noSettings, "series.csv", "t,V\n0,3\n", "density.csv", cells + "0,-3,3,1\n"},
		"zeros":    {"solve", noSettings, "series.csv", "t,V\n0,0\n1e-9,0\n", "density.csv", cells + "0,-3,1,0\n0,1,3,0\n"},
		"nan":      {"particles", noSettings, "series.csv", "t,V\n0,\n1,\n", "density.csv", cells + "0,-3,0,\n0,0,3,\n"},
		"empty":    {"solve", noSettings, "series.csv", "t\n", "density.csv", cells},
		"no runs":  {"optimize", noSettings, "history.csv", "run,iterations,evaluations,value,variance\n"},
		"negative": {"optimize", noSettings + `, "best": {"value": -3}`, "history.csv", "run,iterations,evaluations,value,variance\n1,0,20,,1\n1,1,40,-3,0\n"},
		"one run": {"compare", noSettings + `, "checks": [{"name": "V", "verdict": "disagree", "pde": 1}, null]`,
			"series.csv", "t,condensate,center\n0,0,0\n1,2,0\n", "density.csv", cells + "0,-3,3,1\n1,-3,3,1\n",
			"particles.csv", "run,t,V,V_standard_error\n1,0,1,1\n", "histograms.csv", "run," + cells + "1,1,-3,3,1\n"},
		"marginals": {"marginals", noSettings + `, "blowup": [null, {"time": 0.5}]`, "series.csv", "t,V1\n0,1\n1,2\n", "density.csv", cells},
		"point":     {"sweep", vary + "[" + rows[0] + "]"},
		"texts":     {"sweep", vary + "[" + strings.Join(rows, ",") + "]"},
	} {
		g, err := galleryOf(result[0], result[1], result[2:]...)
		if err != nil || len(g.Figures) == 0 {
			t.Fatal(name, err)
		}
		for _, f := range g.Figures {
			svg, err := f.Draw("svg")
			if err != nil || len(svg) > 500_000 || bytes.Contains(svg, []byte("NaN")) || f.Panels[0].X.Label == "" {
				t.Errorf("%s %s: %d bytes, %v", name, f.Name, len(svg), err)
			}
		}
	}
}

func TestDamagedFilesAreNamed(t *testing.T) {
	for want, files := range map[string][2]string{
		`series.csv: on line 3, V is "x"`:              {"t,V\n0,1\n1,x\n", cells},
		"series.csv: its first line must name":         {"t;V\n0;1\n", cells},
		"series.csv: record on line 3":                 {"t,V\n0,1\n1\n", cells},
		`series.csv: on line 2, t is ""`:               {"t,V\n,1\n", cells},
		`series.csv: its first line has "V error"`:     {"t,V error\n", cells},
		"density.csv: it is empty":                     {"t\n", ""},
		"density.csv: its cells at t = 0 are out of":   {"t\n", cells + "0,0,1,1\n0,2,3,1\n"},
		"density.csv: its cells at t = 0.5 are out of": {"t\n", cells + "1,0,1,1\n0.5,0,1,1\n"},
	} {
		if _, err := galleryOf("solve", noSettings, "series.csv", files[0], "density.csv", files[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// Two swarms on different bins: the mean is 2 and 3, and t(0.995, 1) = 63.66 sets the band.
func TestMeanHistogram(t *testing.T) {
	swarms := []figure.Profile{
		{Snapshot: fp.Snapshot{Edges: []float64{0, 1, 2}, F: []float64{1, 3}}},
		{Snapshot: fp.Snapshot{Edges: []float64{-1, 0.5, 1.5}, F: []float64{0, 6}}},
	}
	got := meanHistogram(swarms[0], swarms, "")
	if !slices.Equal(got.F, []float64{2, 3}) || math.Abs(got.Errors[0]-63.66) > 0.01 || got.Errors[1] != 0 {
		t.Errorf("%+v", got)
	}
}

// For σ² = 2 and α = 4 on the whole line, the critical mass is ∫ (e^(2x²) − 1)^(−1/4) dx. With x = u² that has a smooth
// and even integrand, which the midpoint rule sums to many digits.
func TestPhaseMapHasTheCriticalMass(t *testing.T) {
	const step = 0.01
	want := 0.0
	for u := step / 2; u < 4; u += step {
		want += 4 * u * step * math.Pow(math.Expm1(2*math.Pow(u, 4)), -0.25)
	}
	g, err := galleryOf("sweep", `"settings": {"of": "steady", "sigma2": 2, "vary": ["alpha=2.5,3.5", "mass=1,9"]}, "rows": [
		{"alpha": 2.5, "mass": 1, "V": 1, "status": "ok"}, {"alpha": 3.5, "mass": 9, "V": 2, "status": "ok"}]`)
	if err != nil {
		t.Fatal(err)
	}
	c := g.Figures[1].Panels[0].Curves[0]
	if last := len(c.X) - 1; c.X[last] != 4 || math.Abs(c.Y[last]/want-1) > 1e-8 {
		t.Errorf("the curve ends at α = %v with %v, not %v", c.X[last], c.Y[last], want)
	}
}

// For the drift −a x, σ² = 2 and α = 1 the critical mass in d dimensions is (2π/a)^(d/2) ζ(d/2).
func TestPhaseMapKnowsConstantsAndDimensions(t *testing.T) {
	const zeta = 2.612375348685488 // ζ(3/2)
	for name, c := range map[string]struct {
		settings string
		want     func(float64) float64
	}{
		"a": {`"radial": 3, "drift": "-b*x", "param": ["b=a"]`, func(a float64) float64 { return math.Pow(2*math.Pi/a, 1.5) * zeta }},
		"radial": {`"lambda": 1`, func(d float64) float64 {
			return math.Pow(2*math.Pi, d/2) * map[float64]float64{3: zeta, 4: math.Pi * math.Pi / 6}[d]
		}},
	} {
		g, err := galleryOf("sweep", fmt.Sprintf(`"settings": {"of": "steady", "sigma2": 2, "alpha": 1, %s, "vary": ["%s=3,4", "mass=1,9"]}, "rows": [
			{"%[2]s": 3, "mass": 1, "V": 1, "status": "ok"}, {"%[2]s": 4, "mass": 9, "V": 2, "status": "ok"}]`, c.settings, name))
		if err != nil || len(g.Figures[1].Panels[0].Curves) != 1 {
			t.Fatal(name, "has no curve", err)
		}
		curve := g.Figures[1].Panels[0].Curves[0]
		for i, x := range curve.X {
			if !(math.Abs(curve.Y[i]/c.want(x)-1) < 1e-8) {
				t.Fatalf("at %s = %v the curve has %v, not %v", name, x, curve.Y[i], c.want(x))
			}
		}
	}
}
