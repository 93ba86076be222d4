package objective

import (
	"math"
	"math/rand/v2"
	"testing"

	"fpsolve/internal/formula"
)

// textbook holds the functions as they are usually printed.
var textbook = map[string]string{
	"sphere":      "sum(x^2)",
	"ackley":      "-20*exp(-0.2*sqrt(mean(x^2))) - exp(mean(cos(2*pi*x))) + 20 + e",
	"rastrigin":   "10*d + sum(x^2 - 10*cos(2*pi*x))",
	"rosenbrock":  "sum(100*(x[i+1] - x^2)^2 + (1 - x)^2)",
	"griewank":    "1 + sum(x^2)/4000 - prod(cos(x/sqrt(i)))",
	"salomon":     "1 - cos(2*pi*norm(x)) + 0.1*norm(x)",
	"schwefel222": "sum(abs(x)) + prod(abs(x))",
}

func TestAgainstTextbookFormulas(t *testing.T) {
	const points, shift = 2*blockSize + 13, 0.73
	source := rand.New(rand.NewPCG(1, 2))
	for _, name := range Names() {
		for _, dim := range []int{1, 2, 7} {
			o, err := New(name, dim, shift)
			if (err != nil) != (name == "rosenbrock" && dim == 1) {
				t.Fatalf("%s in %d dimensions: %v", name, dim, err)
			} else if err != nil {
				continue
			}
			x, y := make([][]float64, dim), make([][]float64, dim)
			for j := range x {
				x[j], y[j] = []float64{o.Minimizer[j]}, []float64{o.Minimizer[j] - shift}
				for range points - 1 {
					v := 6*source.Float64() - 3
					x[j], y[j] = append(x[j], v), append(y[j], v-shift)
				}
			}
			f, _ := formula.OfCoordinates("objective", textbook[name], dim)
			got, want := make([]float64, points), make([]float64, points)
			o.Eval(got, x)
			f.Eval(want, y)
			if !(math.Abs(got[0]) < 1e-25) {
				t.Errorf("%s is %v at its minimiser", name, got[0])
			}
			requireNear(t, name, got, want)
			if terms := o.Terms(); terms != nil {
				requireNear(t, name+" by terms", sumOfTerms(terms, x), want)
			} else if f.Terms() != nil {
				t.Errorf("%s in %d dimensions has no terms", name, dim)
			}
		}
	}
}

func sumOfTerms(terms []func(dst, x []float64), x [][]float64) []float64 {
	sum := make([]float64, len(x[0]))
	for j, term := range terms {
		term(x[j], x[j])
		for i, v := range x[j] {
			sum[i] += v
		}
	}
	return sum
}

func requireNear(t *testing.T, name string, got, want []float64) {
	t.Helper()
	for i := range got {
		if !(math.Abs(got[i]-want[i]) <= 1e-13*(1+want[i])) {
			t.Fatalf("%s at point %d is %v, want %v", name, i, got[i], want[i])
		}
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]bool{"Ackley": true, "schwefel-2.22": true, "schwefel": true, "schwefel2.26": false, "x": false} {
		if _, err := New(name, 2, 0); Has(name) != want || (err == nil) != want {
			t.Errorf("%s: Has is %v and New gives %v", name, Has(name), err)
		}
	}
}

func TestFormulaIsTheFunctionOfOneCoordinate(t *testing.T) {
	for _, name := range Names() {
		if name == "rosenbrock" {
			continue
		}
		o, err := New(name, 1, -0.73)
		if err != nil {
			t.Fatal(err)
		}
		f, err := formula.OfX("objective", o.Formula())
		if err != nil {
			t.Fatal(err)
		}
		x, got, want := []float64{-2.9, -0.73, -0.7, 0, 1.4}, make([]float64, 5), make([]float64, 5)
		f(got, x)
		o.Terms()[0](want, x)
		for i := range x {
			if !(math.Abs(got[i]-want[i]) <= 1e-13*want[i]) {
				t.Errorf("%s at %v is %v, want %v", o.Formula(), x[i], got[i], want[i])
			}
		}
	}
}
