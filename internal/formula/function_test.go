package formula

import (
	"math"
	"slices"
	"strings"
	"testing"

	"fpsolve/internal/feature"
)

func problemNames(t *testing.T, objective string) []Named {
	t.Helper()
	f, err := Function("F", "objective", objective)
	if err != nil {
		t.Fatal(err)
	}
	return []Named{MovingCenter("c"), f, {Name: "F", Value: 10}}
}

func TestFunctionsCentresAndStableForms(t *testing.T) {
	named := problemNames(t, "(x-1)^2")
	for _, c := range []struct {
		text       string
		x, y, want float64
	}{
		{"c", 3, 1, 2},
		{"F(x) - F(c)", 4, 1, 5},
		{"F*F(F(x) + F(0))", 3, 0, 160},
		{"x - c", 3, 1e-30, 1e-30},
		{"c - x", 3, 1e-30, -1e-30},
		{"(x > c) + 2*(x <= c) + 4*(c >= x)", 3, 1e-30, 1},
		{"exp(x) - 1", 1e-20, 0, 1e-20},
		{"-1 + e^x", 1e-20, 0, 1e-20},
		{"1 - exp(x)", 1e-20, 0, -1e-20},
		{"exp(x)/(1 + exp(x))", 800, 0, 1},
		{"-x*exp(2*x)/(exp(2*x) + 3)", 800, 0, -800},
		{"-x*exp(2*x)/(exp(2*x) + 3)", 0.5, 0, -0.5 * math.E / (math.E + 3)},
	} {
		f, err := OfXYT("drift", c.text, named...)
		if err != nil {
			t.Fatal(err)
		}
		got := []float64{0}
		if f(got, []float64{c.x}, []float64{c.y}, 0); !near(got[0]/c.want, 1) {
			t.Errorf("%s at x = %v, y = %v is %v, want %v", c.text, c.x, c.y, got[0], c.want)
		}
	}
}

func TestFeaturesAreFoundThroughFunctionsAndCentres(t *testing.T) {
	finder, err := FeaturesOfXYT("drift", "F(x) > F(c)", problemNames(t, "abs(x-1)")...)
	if err != nil {
		t.Fatal(err)
	}
	box := feature.Box{Left: -3, Right: 3, Center: 0.25, Focus: [2]float64{-1, 1}}
	if got, want := finder(box).X.Breaks, []float64{0.25, 1, 1.75}; !slices.EqualFunc(got, want, near) {
		t.Errorf("the breaks are %v, want %v", got, want)
	}
	box.Center = math.NaN()
	if found := finder(box); !found.MovingBreaks || !slices.Equal(found.X.Breaks, []float64{1}) {
		t.Errorf("with a centre that moves: %+v", found)
	}
}

func TestMistakesInCalls(t *testing.T) {
	long := strings.Repeat("sin(x)+x*", 5000) + "x"
	for _, c := range []struct {
		text  string
		named []Named
		want  string
	}{
		{"F(x, y)", problemNames(t, "x"), "F takes 1 argument, not 2"},
		{"F(x)", []Named{Unavailable("F", "there is none")}, "position 1: there is none"},
		{strings.Repeat("F(x)+", 1000) + "x", problemNames(t, long), "more than 2000000 parts"},
	} {
		if _, err := OfXYT("drift", c.text, c.named...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestOfT(t *testing.T) {
	_, gamma, finder, err := OfT("gamma", "t < 0.3 ? 1 : a*t", Named{Name: "a", Value: 20})
	if err != nil {
		t.Fatal(err)
	}
	if found := finder(feature.Box{End: 1}); gamma(0) != 1 || gamma(0.5) != 10 || !slices.Equal(found.T.Breaks, []float64{0.3}) {
		t.Errorf("γ(0) = %v, γ(0.5) = %v, and its features are %+v", gamma(0), gamma(0.5), found)
	}
	if constant, varying, _, _ := OfT("gamma", "2*a", Named{Name: "a", Value: 20}); constant != 40 || varying != nil {
		t.Errorf("2*a is %v, and varies: %v", constant, varying != nil)
	}
}
