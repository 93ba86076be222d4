package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"fpsolve/internal/arith"
	"fpsolve/internal/check"
)

func near(got, want float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got-want) <= 1e-14*(1+math.Abs(want)) && !math.IsInf(want, 0)
}

func TestValuesAtOnePoint(t *testing.T) {
	const x = 3.0
	for text, want := range map[string]float64{
		"-2^2": -4, "2^3^2": 512, "2^-1": 0.5, "1/2": 0.5, "2**3**2": 512, "-x^2": -9, "x^-2*3": 1.0 / 3, "2^-x^2": 1.0 / 512,
		"8/4/2": 1, "1-2-x": -4, "x": 3, "+x": 3, "--x": 3, "x^0": 1, "x^13": 1594323, "(-x)^17": -129140163, "2^x": 8,
		"x^0.5": math.Sqrt(3), "x^1.5": math.Sqrt(27), "(-x)^1.5": math.NaN(), "e^x": math.Exp(3), "pow(x,2)": 9, "010": 10,
		"cos(pi*x)": -1, "ln(e)+log10(1000)+log2(8)": 7, "abs(-x)*sign(-x)": -3, "mod(-x,2)": 1, "-x%2": 1, "1e-3*x": 0.003,
		"min(x,5,-1)": -1, "max(x,1)": 3, "max(x,0/0)": math.NaN(), "hypot(x,4)": 5, "1/(x-3)": math.Inf(1), "gamma(x+1)": 6,
		"x>2?.5:1": 0.5, "x<2 ? 1 : x<4 ? 2 : 3": 2, "1<x<2": 0, "1<x<=3": 1, "x>=3 and x!=4": 1, "x==1 || !(x>5)": 1,
		"x>0 ? x : sqrt(-x)": 3, "sqrt(-x) ? 1 : 2": math.NaN(), "x>5 ? 0 : inf": math.Inf(1),
		"tanh(x/5)": math.Tanh(0.6), "tanh(1e3*x)-tanh(-1e3*x)": 2, "1e20*tanh(-1e-20*x)": -3, "x && 2": 1,
		"x>1 & x<2": 0, "(x>1)&(x<4)": 1, "x<1 | x>2": 1, "!(x<1)*2": 2, "1+not (!(x>1) | x>5)*3": 4, "(1<x)==1": 1, "x==3 && 1<x": 1,
		"x~=3": 0, "x²\u00a0–\u202f1 ≥ 8": 1, "x*10000000000000000000": 3e19, "0.12345678901234567890123": 0.12345678901234567890123, "2e+1*x": 60,
		"x.^2./3.*2": 6, "2×x − π": 6 - math.Pi,
	} {
		f, err := OfX("objective", text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		v := slices.Repeat([]float64{x}, 11)
		if f(v, v); !near(v[0], want) || !near(v[10], want) {
			t.Errorf("%s = %v, want %v", text, v, want)
		}
	}
}

func TestMistakesNameTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"":            "is empty",
		"x + y":       `position 5: unknown name "y"; the names are x, pi, e`,
		"π+foo(x)":    `position 3: unknown function "foo"; the functions are abs,`,
		"x>0?.5:q":    "position 8: unknown name",
		"1>0 ? x : q": "position 11: unknown name",
		"2x":          "position 2: bad number",
		"2 (x)":       `position 3: unexpected "("; a product needs`,
		"x +":         "position 4: the formula ends too soon",
		"sin(x":       "position 4: this bracket is never closed",
		"x)":          `position 2: unexpected ")"`,
		"x @ 2":       "position 3: unrecognized",
		"x//2":        "position 2",
		"x | abs()":   "abs takes 1 argument",
		"1-|x|":       "position 3: \"|\" stands between two conditions",
		"|x|":         "write abs(x)",
		"x>0 & q":     "position 7: unknown name",
		"1<x==2":      "position 4: == and != do not chain",
		"x==1==2":     "do not chain",
		"2e^x":        "position 2: unexpected \"e\"; a product needs a *",
		"2e-x":        "a product needs a *",
		"!(x<1":       "never closed",
		"x; 1":        "position 2",
		"sin":         "is a function",
		"log(x,2)":    "takes 1 argument, not 2",
		"max(x)":      "2 or more",
		"not x > 1":   "needs a comparison",
		"x ?: 1":      "a value is missing",
		"x ?? 1":      "not an operator",
		"1..2":        "not an operator",
		"len(x)":      "unknown function",
		"sum(x)":      "unknown function",
		`"a"`:         "made of numbers",
		"[x]":         "made of numbers",
		"x.y":         "made of numbers",
		"true":        "made of numbers",
		"1e999":       "out of range",
	} {
		_, err := OfX("initial", text)
		if e, ok := errors.AsType[*check.Error](err); !ok || e.Name != "initial" || !strings.Contains(e.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestMixture(t *testing.T) {
	forms := map[string]string{"normal": "normal(mean,sd)"}
	shapes, rest, err := Mixture("initial", "Normal(-1,1/4) + (normal(1,2)*3 + x)/2 + 2*x^2", forms)
	if err != nil || fmt.Sprint(shapes) != "[{1 normal [-1 0.25]} {1.5 normal [1 2]}]" {
		t.Fatal(shapes, err)
	}
	v := []float64{3}
	if rest.Eval(v, v); v[0] != 19.5 {
		t.Errorf("the rest is %v", v[0])
	}
	for text, want := range map[string]string{
		"normal(x,1)": "write normal(mean,sd)", "normal(1)": "write normal(mean,sd)", "normal(0,1)+q": "position 13: unknown name",
		"x*normal(0,1)": "can only be added", "1/normal(0,1)": "can only be added", "1-normal(0,1)": "can only be added",
	} {
		if _, _, err := Mixture("initial", text, forms); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	for _, wrap := range [][2]string{{"(", ")"}, {"sin(", ")"}, {"-", ""}, {"x^", ""}, {"1+x*(", ")"}} {
		for _, levels := range []int{200, 201, 10001} {
			_, err := OfX("H", strings.Repeat(wrap[0], levels)+"x"+strings.Repeat(wrap[1], levels))
			if (err == nil) != (levels == 200) || err != nil && (!strings.Contains(err.Error(), "200 levels") || len(err.Error()) > 250) {
				t.Errorf("%d levels of %s: %v", levels, wrap[0], err)
			}
		}
	}
	long := " x" + strings.Repeat("+x", maxBytes/2-1)
	f, err := OfX("H", long)
	if err != nil {
		t.Fatal(err)
	}
	v := []float64{1}
	if f(v, v); v[0] != maxBytes/2 {
		t.Errorf("the longest sum is %v", v[0])
	}
	if _, err := OfX("H", long+" "); err == nil {
		t.Error("accepted more than 64 KiB")
	}
}

// randomFormula draws a formula in x and y together with the same function in Go.
func randomFormula(t *rapid.T, depth int) (string, func(x, y float64) float64) {
	kind := rapid.IntRange(0, min(11, 2+9*depth)).Draw(t, "kind")
	switch kind {
	case 0:
		return "x", func(x, _ float64) float64 { return x }
	case 1:
		return "y", func(_, y float64) float64 { return y }
	case 2:
		c := float64(rapid.IntRange(1, 8).Draw(t, "constant")) / 4
		return fmt.Sprint(c), func(_, _ float64) float64 { return c }
	}
	form := []struct {
		text string
		f    func(a, b float64) float64
	}{
		{"(%s+%s)", func(a, b float64) float64 { return a + b }},
		{"(%s-%s)", func(a, b float64) float64 { return a - b }},
		{"(%s*%s)", func(a, b float64) float64 { return a * b }},
		{"(%s/(1+abs(%s)))", func(a, b float64) float64 { return a / (1 + math.Abs(b)) }},
		{"(-%s^2*%s)", func(a, b float64) float64 { return -(a * a) * b }},
		{"min(%s,%s)", math.Min},
		{"max(%s,%s)", math.Max},
		{"(%s<%s ? %[1]s : %[2]s)", math.Min},
		{"(%s>=%s)", func(a, b float64) float64 { return arith.Truth(a >= b) }},
	}[kind-3]
	left, a := randomFormula(t, depth-1)
	right, b := randomFormula(t, depth-1)
	return fmt.Sprintf(form.text, left, right), func(x, y float64) float64 { return form.f(a(x, y), b(x, y)) }
}

func TestRandomFormulasMatchGo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, want := randomFormula(t, 5)
		f, _, err := OfXYOrT("H", text)
		if err != nil {
			t.Fatal(err)
		}
		n := rapid.IntRange(0, 3*maxBlock).Draw(t, "points")
		x, y, got := make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range x {
			x[i], y[i] = 2*math.Sin(float64(i)), math.Cos(float64(3*i))
		}
		f(got, x, y)
		for i := range x {
			if got[i] != want(x[i], y[i]) {
				t.Fatalf("%s at %v, %v is %v, want %v", text, x[i], y[i], got[i], want(x[i], y[i]))
			}
		}
	})
}

func TestConcurrentCalls(t *testing.T) {
	f, _ := OfX("objective", "(x+1)*(x+2)")
	var group sync.WaitGroup
	for k := range 8 {
		group.Go(func() {
			x, got := slices.Repeat([]float64{float64(k)}, 5000), make([]float64, 5000)
			for range 200 {
				if f(got, x); slices.Min(got) != slices.Max(got) || got[0] != float64((k+1)*(k+2)) {
					t.Errorf("goroutine %d got another's values", k)
					return
				}
			}
		})
	}
	group.Wait()
}

func TestCallsDoNotAllocate(t *testing.T) {
	f, _, _ := OfXYOrT("H", "sqrt(1+y^2)*cos(x)")
	v := make([]float64, 2000)
	// The least of several tries, because the race detector makes sync.Pool drop items at random.
	least := math.Inf(1)
	for range 20 {
		least = min(least, testing.AllocsPerRun(1, func() { f(v, v, v) }))
	}
	if least != 0 {
		t.Errorf("%v allocations a call", least)
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{"x^2+2.5*(1-cos(2*pi*x))", "sum(j,1,i,x[j])", "x>0?.5:y", "{a:1}", "max(abs(x))", "\xff(", "let a=1", "x?.[1]", "!(x|1)&2e"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		Mixture("initial", text, map[string]string{"max": "max(a)"})
		formula, err := OfCoordinates("objective", text, 3)
		if err != nil {
			if _, ok := errors.AsType[*check.Error](err); !ok {
				t.Fatalf("error of type %T: %v", err, err)
			}
			return
		}
		got := make([]float64, 2)
		formula.Eval(got, [][]float64{{1, 1}, {-2, -2}, {0.5, 0.5}})
		if !near(got[0], got[1]) {
			t.Fatalf("one point has the values %v", got)
		}
		formula.Terms()
	})
}

func BenchmarkEval(b *testing.B) {
	for _, text := range []string{"x^2+2.5*(1-cos(2*pi*x))", "(x^2-1)^2+0.3*x", "abs(x)^0.75", "x<0 ? -x : x^2"} {
		b.Run(text, func(b *testing.B) {
			f, _ := OfX("objective", text)
			x, dst := make([]float64, 4096), make([]float64, 4096)
			for i := range x {
				x[i] = 3 * math.Sin(float64(i*i))
			}
			for b.Loop() {
				f(dst, x)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(x)), "ns/point")
		})
	}
}

func TestTimeIsSharedByAllPoints(t *testing.T) {
	f, err := OfXYT("observe", "x + t*(y<0)")
	if err != nil {
		t.Fatal(err)
	}
	x, y := make([]float64, 2*maxBlock+3), make([]float64, 2*maxBlock+3)
	for i := range x {
		x[i], y[i] = float64(i), float64(i%2)-1
	}
	f(y, x, y, 0.5)
	for i, got := range y {
		if want := float64(i) + 0.5*float64(1-i%2); got != want {
			t.Fatalf("point %d is %v, want %v", i, got, want)
		}
	}
}
