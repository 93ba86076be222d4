package main

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/gallery"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// figuresOf runs a command whose arguments have no spaces, and returns the figures of its result by name.
func figuresOf(t *testing.T, command string) map[string]figure.Figure {
	t.Helper()
	dir := t.TempDir()
	mustRun(t, append(strings.Fields(command), "--out", dir)...)
	r, err := stored.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	g, err := gallery.Of(r)
	if err != nil {
		t.Fatal(err)
	}
	figures := map[string]figure.Figure{}
	for _, f := range g.Figures {
		figures[f.Name] = f
	}
	return figures
}

// checkLine compares a curve with the truth halfway between its points, where a straight line is worst.
func checkLine(t *testing.T, name string, c figure.Curve, exact func(float64) float64, allowed float64) {
	t.Helper()
	if len(c.X) < 100 {
		t.Fatalf("%s has %d points", name, len(c.X))
	}
	for i := range len(c.X) - 1 {
		if x, y := (c.X[i]+c.X[i+1])/2, (c.Y[i]+c.Y[i+1])/2; !(math.Abs(y-exact(x)) <= allowed) {
			t.Fatalf("%s at %v is drawn as %v, and is %v", name, x, y, exact(x))
		}
	}
}

// The Ornstein–Uhlenbeck density stays normal, with mean e^(−t) and a variance that goes from 0.04 to σ²/2.
func TestCurvesAreTheSolutionBetweenRows(t *testing.T) {
	mean := func(t float64) float64 { return math.Exp(-t) }
	variance := func(t float64) float64 { return 0.125 - 0.085*math.Exp(-2*t) }
	density := func(t, x float64) float64 {
		return math.Exp(-math.Pow(x-mean(t), 2)/2/variance(t)) / math.Sqrt(2*math.Pi*variance(t))
	}
	figures := figuresOf(t, "solve --beta 0 --initial normal(1,0.2) --time 2 --at 0.1 --observe x --plot svg")
	checkLine(t, "V", figures["V"].Panels[0].Curves[0], func(t float64) float64 { return mean(t)*mean(t) + variance(t) }, 2e-4)
	checkLine(t, "the mean", figures["observed"].Panels[0].Curves[0], mean, 2e-4)
	checkLine(t, "the density", figures["density"].Panels[0].Curves[1], func(x float64) float64 { return density(0.1, x) }, 0.01)

	m := figures["spacetime"].Panels[0].Map
	for cell, f := range m.Values {
		i, j := cell%(len(m.XEdges)-1), cell/(len(m.XEdges)-1)
		if at, x := 0.02*float64(i), (m.YEdges[j]+m.YEdges[j+1])/2; !(math.Abs(f-density(at, x)) <= 0.02) {
			t.Fatalf("the map has f(%v, %v) = %v, not %v", at, x, f, density(at, x))
		}
	}
}

// From 0, dX = dt/2 + dB first reaches 1 with the inverse Gaussian density. Its peak lies before the first of 400 even rows.
func TestFirstPassageDensityIsDrawnThroughItsPeak(t *testing.T) {
	figures := figuresOf(t, "solve --drift 0.5 --sigma2 1 --walls reflect,absorb --domain -20,1 --initial delta(0) --time 200 --plot svg")
	flow := figures["passage"].Panels[0]
	checkLine(t, "the outflow", flow.Curves[0], func(t float64) float64 {
		return math.Exp(-math.Pow(1-t/2, 2)/2/t) / math.Sqrt(2*math.Pi*t*t*t)
	}, 0.01)
	if _, drawn := figures["condensate"]; drawn || flow.X.Max == 0 || flow.X.Max > 20 || flow.Y.Max != 0 {
		t.Errorf("the axes are %+v and %+v, in the figures %v", flow.X, flow.Y, slices.Collect(maps.Keys(figures)))
	}
	if y := figures["density"].Panels[1].Y; !(y.Min < y.Max && y.Max < 100) {
		t.Errorf("the point mass at the start has set the axis %+v", y)
	}
}

// The mean obeys m′ = −m + sin ωt. Each of the usual 100 rows finds it in the same phase.
func TestFastForcingIsFollowed(t *testing.T) {
	const omega = 200 * math.Pi
	figures := figuresOf(t, "solve --drift -x+200*sin(200*pi*t) --initial normal(0,0.35) --observe x --tol 1e-2 --plot svg")
	checkLine(t, "the mean", figures["observed"].Panels[0].Curves[0], func(t float64) float64 {
		return 200 * (math.Sin(omega*t) + omega*(math.Exp(-t)-math.Cos(omega*t))) / (1 + omega*omega)
	}, 0.01)
}

func TestSwingsThatTheTimesMissAreNotDrawn(t *testing.T) {
	figures := figuresOf(t, "solve --drift -x+60*sin(130*t) --initial normal(0,0.35) --snapshots 30 --tol 1e-2")
	if _, drawn := figures["spacetime"]; drawn || figures["V"].Panels[0].Curves[0].Style != figure.Dots {
		t.Errorf("V is %+v, in the figures %v", figures["V"].Panels[0].Curves[0], slices.Collect(maps.Keys(figures)))
	}
}

// A standard normal density is steady, and in 20 dimensions its radius has the χ distribution.
func TestRadialFiguresShowWhereTheMassIs(t *testing.T) {
	shells := figuresOf(t, "solve --radial 20 --beta 0 --sigma2 2 --domain 0,9 --initial normal(0,1)")["density"].Panels[2]
	chi := func(r float64) float64 { return math.Pow(r, 19) * math.Exp(-r*r/2) / 512 / math.Gamma(10) }
	if len(shells.Curves) != 3 || shells.X.Label != "radius r in 20 dimensions" {
		t.Fatalf("%d curves over %q", len(shells.Curves), shells.X.Label)
	}
	for _, c := range shells.Curves {
		checkLine(t, c.Label, c, chi, 0.003)
	}
}

// The drift x − x³ has its sinks at ±1, and by symmetry each holds half of the condensate.
func TestCondensatesStandAtTheirSinks(t *testing.T) {
	figures := figuresOf(t, "solve --drift x-x^3 --alpha 3 --mass 8 --time 0.1 --tol 1e-2 --plot svg")
	var places []float64
	for _, arrow := range figures["density"].Panels[0].Marks {
		places = append(places, math.Round(1e6*arrow.At)/1e6)
	}
	if slices.Sort(places); !slices.Equal(slices.Compact(places), []float64{-1, 1}) {
		t.Errorf("the arrows stand at %v", places)
	}
	last := func(c figure.Curve) float64 { return c.Y[len(c.Y)-1] }
	paths, masses := figures["spacetime"].Panels[0].Curves, figures["condensate"].Panels[0].Curves
	if len(paths) != 2 || len(masses) != 3 {
		t.Fatalf("%d paths and %d masses", len(paths), len(masses))
	}
	for k, x := range []float64{-1, 1} {
		if !(math.Abs(last(paths[k])-x) < 1e-6 && math.Abs(last(masses[k+1])/last(masses[0])-0.5) < 1e-3) {
			t.Errorf("%v of %v is drawn at %v", last(masses[k+1]), last(masses[0]), last(paths[k]))
		}
	}
}

// The attraction 0.3 (mean − x) moves those sinks to ±√0.7, where the series has no columns for them.
func TestCondensatesStandAtSinksThatAnInteractionShifts(t *testing.T) {
	figures := figuresOf(t, "solve --drift x-x^3 --interaction 0.3*(z-x)/8 --alpha 3 --mass 8 --time 0.1 --tol 1e-2 --plot svg")
	arrows, paths := figures["density"].Panels[0].Marks, figures["spacetime"].Panels[0].Curves
	if len(arrows) < 2 || len(paths) != 2 {
		t.Fatalf("%d arrows and %d paths", len(arrows), len(paths))
	}
	for k, x := range []float64{-math.Sqrt(0.7), math.Sqrt(0.7)} {
		if arrow, end := arrows[len(arrows)-2+k].At, paths[k].Y[len(paths[k].Y)-1]; !(math.Abs(arrow-x)+math.Abs(end-x) < 1e-4) {
			t.Errorf("the condensate at %v is drawn at %v and %v", x, arrow, end)
		}
	}
}

func TestFewRowsAreNeverJoined(t *testing.T) {
	for _, command := range []string{"solve --mass 12 --at 0.05,0.1,0.2", "particles --particles 1000 --at 0.1"} {
		if curves := figuresOf(t, command)["V"].Panels[0].Curves; len(curves) != 1 || curves[0].Style != figure.Dots {
			t.Errorf("%s: %+v", command, curves)
		}
	}
}

func TestFiguresChangeNoNumber(t *testing.T) {
	for _, command := range []string{"solve --mass 12 --at 0.1 --time 0.3", "particles --particles 1000 --at 0.1"} {
		args := append(strings.Fields(command), "--json")
		if numbersOf(mustRun(t, args...)) != numbersOf(mustRun(t, append(args, "--out", t.TempDir(), "--plot", "svg")...)) {
			t.Errorf("%s gives other numbers with --plot", command)
		}
	}
}

func contentsOf(t *testing.T, dir string) map[string]string {
	paths, _ := filepath.Glob(filepath.Join(dir, "[^.]*"))
	contents := map[string]string{}
	for _, path := range paths {
		contents[filepath.Base(path)] = readFile(t, path)
	}
	return contents
}

func TestPlotDrawsTheReleasedFolders(t *testing.T) {
	for name, drawn := range map[string]string{"solve": "V.svg", "sweep": "sweep.svg"} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS("testdata/schema1/"+name)); err != nil {
			t.Fatal(err)
		}
		before := contentsOf(t, dir)
		mustRun(t, "plot", dir, "--plot", "svg")
		mustRun(t, "plot", dir, "--plot", "html")
		after := contentsOf(t, dir)
		if !strings.Contains(after[drawn], "<path") || !strings.Contains(after["result.html"], "<img") {
			t.Errorf("%s has the files %v", name, slices.Collect(maps.Keys(after)))
		}
		for file, content := range before {
			if after[file] != content {
				t.Errorf("%s of %s has changed", file, name)
			}
		}
	}
}
