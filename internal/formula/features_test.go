package formula

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"

	"gonum.org/v1/gonum/floats"
)

func find(t *testing.T, text string, half, center, end float64) feature.Map {
	t.Helper()
	finder, err := FeaturesOfXYT("drift", text)
	if err != nil {
		t.Fatal(err)
	}
	return finder(feature.Box{Left: -half, Right: half, Center: center, End: end, Focus: [2]float64{-1, 1}})
}

func lengthAt(s feature.Set, x float64) float64 {
	for _, scale := range s.Scales {
		if scale.From <= x && x <= scale.To {
			return scale.Length
		}
	}
	return math.Inf(1)
}

func TestEnclosuresHoldEveryValue(t *testing.T) {
	all := slices.Concat(slices.Collect(maps.Values(functions)), slices.Collect(maps.Values(operators)), []*operation{choose, fixedPower})
	random := rand.New(rand.NewPCG(1, 2))
	for _, op := range all {
		enclose := behaviours()[op].enclose
		for range 2000 {
			var panels [3]interval
			v := make([]float64, 4)
			for k := range panels {
				lo, width := math.Round(16*random.NormFloat64())/4, math.Floor(3*random.Float64())*random.ExpFloat64()
				if op == fixedPower && k == 1 {
					width = 0
				}
				panels[k], v[k+1] = interval{lo, lo + width}, lo+width*random.Float64()
			}
			op.run(v[:1], v[1:2], v[2:3], v[3:])
			if got := enclose(panels[0], panels[1], panels[2]); check.IsFinite(v[0]) && !(got.distance(v[0]) <= 1e-12*(1+math.Abs(v[0]))) {
				t.Fatalf("%v at %v lies outside %v, from %v", v[0], v[1:], got, panels)
			}
		}
	}
}

func TestBreaksAreExact(t *testing.T) {
	for text, want := range map[string][]float64{
		"(0.7137<x<0.7137+1e-9)/1e-9":    {0.7137, 0.7137 + 1e-9},
		"abs(y)+max(x,-2)":               {-2, 0.5},
		"sign(x^2-2)":                    {-math.Sqrt2, math.Sqrt2},
		"sqrt(abs(x))*(1+t)":             {0},
		"floor(x/4e5)":                   {-8e5, -4e5, 0, 4e5, 8e5},
		"x-x^3+sqrt(1+x^2)":              nil,
		"sqrt(x^2-2*x+1.5)+(x-x>1e-300)": nil,
		"abs((x-3)*cos(t))":              {3},
	} {
		if got := find(t, text, 1e6, 0.5, 1).X.Breaks; !floats.EqualApprox(got, want, 1e-15) {
			t.Errorf("%s has the breaks %v, want %v", text, got, want)
		}
	}
}

func TestEachPulseOfATrainIsFound(t *testing.T) {
	got := find(t, "x*(0.5<mod(t,1)<0.5001)", 3, 0, 1000).T
	for _, at := range []float64{0.5, 0.5001, 777.5, 999.5001} {
		if !hasBreak(got, at) {
			t.Errorf("none of %d breaks is at %v", len(got.Breaks), at)
		}
	}
	if !find(t, "mod(t,1e-6)", 3, 0, 1000).Crowded {
		t.Error("a billion breaks cannot all be listed")
	}
}

// Each has the width 1e-5, in a domain of ±1e6 and beside a far larger term.
func TestNarrowFeaturesHaveTheirLength(t *testing.T) {
	for _, shape := range []string{"exp(-#^2)", "1/(1+#^2)", "tanh(#)", "1/cosh(#)^2", "1/(1+exp(#))", "#/sqrt(1+#^2)", "erf(#)", "2^(-#^2)", "atan(#)"} {
		for variable, center := range map[string]float64{"x": 0, "y": math.NaN(), "t": 0} {
			m := find(t, "1e9*x+"+strings.ReplaceAll(shape, "#", "(("+variable+"-0.7137)/1e-5)"), 1e6, center, 1e6)
			set := map[string]feature.Set{"x": m.X, "y": m.Y, "t": m.T}[variable]
			if near, far := lengthAt(set, 0.7137+5e-6), lengthAt(set, 0.8); !(2e-6 < near && near < 2.5e-5 && far > 5e-3) || len(set.Breaks) > 0 {
				t.Errorf("%s in %s has the lengths %v and %v, and the breaks %v", shape, variable, near, far, set.Breaks)
			}
		}
	}
}

func TestPowerLawsAndWavesHaveFewScales(t *testing.T) {
	for text, most := range map[string]int{"abs(x)^0.4": 0, "1/x^2": 0, "sqrt(9-x^2)": 0, "sin(1e4*x)": 1} {
		if got := find(t, text, 3, 0, 1).X.Scales; len(got) > most {
			t.Errorf("%s has the scales %v", text, got)
		}
	}
}

func TestPulseInSpaceAndTimeTogether(t *testing.T) {
	for _, text := range []string{"exp(-((x-0.3)/1e-3)^2-((t-47)/1e-3)^2)", "(x-0.3)^2+(t-47)^2<1e-6"} {
		m := find(t, text, 300, 0, 100)
		if x, time := lengthAt(m.X, 0.3), lengthAt(m.T, 47); !(x < 3e-3 && time < 3e-3) {
			t.Errorf("%s has the lengths %v in x and %v in t", text, x, time)
		}
	}
}

func TestAFactorOfZeroHidesFeatures(t *testing.T) {
	for text, last := range map[string]float64{
		"exp(-t)*sin(t)":                     746,
		"(t<1)*sin(1e3*t)":                   1,
		"t>2 ? 0 : sign(sin(100*t))":         2,
		"(t>=1)*(t<=1.5)*(1+x*cos(1e3*t))":   1.5,
		"(t<1)*sin(1e3*t)+sin(1e3*t)":        1e6,
		"(abs(x)>1)*sin(1e3*t)":              1e6,
		"exp(-t/1e4)*sin(t)*exp(t/1e4)*1e-9": 1e6,
	} {
		found := find(t, text, 3, 0, 1e6)
		end := slices.Max(append(found.T.Breaks, 0))
		for _, s := range found.T.Scales {
			if s.Length < 2 {
				end = max(end, s.To)
			}
		}
		if found.Crowded || math.Abs(end/last-1) > 0.01 {
			t.Errorf("%s has features up to %v, want %v; crowded is %v", text, end, last, found.Crowded)
		}
	}
	if got := find(t, "(t>=1)*(t<=1.5)", 3, 0, 1e6).T.Breaks; !slices.Equal(got, []float64{1, 1.5}) {
		t.Errorf("two factors hide each other's breaks: %v", got)
	}
}

// The bump passes a point in the time that it takes to move by its width.
func TestAMovingBumpHasTheTimeScaleOfItsPassage(t *testing.T) {
	for text, want := range map[string]float64{"exp(-((x-sin(t))/1e-2)^2)": 1e-2, "exp(-((x-2-t/100)/1e-3)^2)": 0.1} {
		scales := find(t, text, 3, 0, 2).T.Scales
		if len(scales) == 0 || finestOf(scales).Length < want/10 || finestOf(scales).Length > 2*want {
			t.Errorf("%s: got %v, want about %v", text, scales, want)
		}
	}
}
