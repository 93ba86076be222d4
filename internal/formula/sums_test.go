package formula

import (
	"math"
	"strings"
	"testing"
)

// The values are worked out for the point (1, −2, 3).
func TestCoordinatesAndTheirTerms(t *testing.T) {
	columns := [][]float64{{1}, {-2}, {3}}
	for _, c := range []struct {
		text      string
		want      float64
		separable bool
	}{
		{"sum(x^2)", 14, true},
		{"sum(x[i]^2) + sum(xi) + sum(x_i) + sum(x(i))", 20, true},
		{"x1 + 2*x_2 - x[d]", -6, true},
		{"x + y^2 + z", 8, true},
		{"x2", -2, true},
		{"7", 7, true},
		{"10*d + sum(x^2 - 10*cos(2*pi*x))", 14, true},
		{"-(sum(i*x)*3 - x1 + 1)/2", -9, true},
		{"mean(abs(x))", 2, true},
		{"sum(x, 2, d) + sum(x, 3, 2)", 1, true},
		{"prod(x)", -6, false},
		{"norm(x - 1)", math.Sqrt(13), false},
		{"max(abs(x)) + min(x)", 1, false},
		{"sum(x)^2", 4, false},
		{"1/(x1 + x3)", 0.25, false},
		{"sum(100*(x[i+1]-x^2)^2 + (1-x)^2)", 1009, false},
		{"1 + sum(x^2)/4000 - prod(cos(x/sqrt(i)))", 1.0035 - math.Cos(1)*math.Cos(math.Sqrt2)*math.Cos(math.Sqrt(3)), false},
		{"sum(sum(j, 1, i, x[j])^2)", 6, false},
		{"sum(x*(i<d ? x[i+1] : x1))", -5, false},
		{"sum((x - mean(x))^2)", 14 - 4.0/3, false},
	} {
		f, err := OfCoordinates("objective", c.text, 3)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		v := []float64{0}
		if f.Eval(v, columns); !near(v[0], c.want) {
			t.Errorf("%s = %v, want %v", c.text, v[0], c.want)
		}
		terms, sum := f.Terms(), 0.0
		for j, term := range terms {
			term(v, columns[j])
			sum += v[0]
		}
		if (terms != nil) != c.separable || c.separable && !near(sum, c.want) {
			t.Errorf("%s has %d terms that add up to %v", c.text, len(terms), sum)
		}
	}
}

func TestMistakesInCoordinates(t *testing.T) {
	for text, want := range map[string]string{
		"x^2":                    "position 1: x has 3 coordinates",
		"x4":                     "no coordinate 4",
		"x[0]":                   "no coordinate 0",
		"sum(x*x[7])":            "no coordinate 7",
		"sum(x[i+1], 1, d)":      "no coordinate 4",
		"x[1.5]":                 "whole number",
		"x[x1]":                  "whole number",
		"i":                      "the names are x1 to x3",
		"sum(x, 1)":              "write sum(term)",
		"sum(j, 1, 1e9, x1 + 1)": "more than 2000000 parts",
	} {
		if _, err := OfCoordinates("objective", text, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
