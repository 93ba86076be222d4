package steady_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"fpsolve/internal/feature"
	"fpsolve/internal/formula"
	"fpsolve/steady"
)

// Each spike has the integral 1 and the width W about A. As W → 0, one in the drift multiplies the density beyond it by e^(2/σ²),
// and one in 1/H² holds as much mass as a unit of length beside it.
func TestNarrowFeatures(t *testing.T) {
	const a = 0.7137
	gain, below := math.Exp(2), math.Erfc(-a)/2
	moment := below/2 - a*math.Exp(-a*a)/(2*math.SqrtPi)
	confined := (moment + gain*(0.5-moment)) / (below + gain*(1-below))
	for name, c := range map[string]struct {
		drift, h string
		domain   [2]float64
		radial   int
		v        float64
	}{
		"between walls":    {"S", "1", [2]float64{-3, 3}, 0, (a*a*a + 27 + gain*(27-a*a*a)) / 3 / (a + 3 + gain*(3-a))},
		"on the line":      {"S-x", "1", [2]float64{}, 0, confined},
		"in a wide domain": {"S-x", "1", [2]float64{-1e6, 1e6}, 0, confined},
		"in a ball":        {"S", "1", [2]float64{0, 3}, 3, 0.6 * (math.Pow(a, 5)*(1-gain) + 243*gain) / (a*a*a*(1-gain) + 27*gain)},
		"in H":             {"0", "1/sqrt(1+S)", [2]float64{-3, 3}, 0, (18 + a*a) / 7},
	} {
		for _, spike := range []string{"(abs(x-A)<W/2)/W", "exp(-((x-A)/W)^2)/(W*sqrt(pi))"} {
			for _, declared := range []bool{false, true} {
				const width = 1e-8
				spike := strings.NewReplacer("A", fmt.Sprint(a), "W", fmt.Sprint(width)).Replace(spike)
				texts := []string{strings.ReplaceAll(c.drift, "S", spike), strings.ReplaceAll(c.h, "S", spike)}
				p := steady.Problem{Sigma2: 1, Mass: 1, Domain: c.domain, Radial: c.radial, Terms: terms(t, steady.Ito, texts...)}
				switch {
				case !declared:
					p.Terms.Features = featuresOf(t, texts...)
				case strings.Contains(spike, "abs"):
					p.Terms.Breaks = []float64{a - width/2, a + width/2}
				default:
					p.Terms.Breaks = []float64{a}
				}
				s := solved(t, p)
				if miss := math.Abs(s.V/c.v - 1); !(miss < width/2+s.RelativeError && s.RelativeError < 1e-6) {
					t.Errorf("%s, %s, declared %v: V is %.12g with the error %.1g, want %.12g", name, spike, declared, s.V, s.RelativeError, c.v)
				}
			}
		}
	}
}

func featuresOf(t *testing.T, texts ...string) feature.Finder {
	find, err := formula.FeaturesOfXYT("term", strings.Join(texts, "+"))
	if err != nil {
		t.Fatal(err)
	}
	return find
}

// The spike lifts the density beyond x = 20 by e^500, and so takes all the mass there.
func TestNarrowFeatureFarOutOnTheLine(t *testing.T) {
	const drift = "-x+250*(20<x<20+1e-5)/1e-5"
	p := steady.Problem{Sigma2: 1, Mass: 1, Terms: terms(t, steady.Ito, drift)}
	p.Terms.Features = featuresOf(t, drift)
	want := 0.5 + 20*math.Exp(-400)/(math.SqrtPi*math.Erfc(20))
	if s := solved(t, p); !(math.Abs(s.V/want-1) < 1e-5) {
		t.Errorf("V is %v, want %v", s.V, want)
	}
}
