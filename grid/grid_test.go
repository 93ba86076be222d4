package grid_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"fpsolve/grid"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"
)

func on(t *testing.T, d grid.Density) *grid.Measure {
	t.Helper()
	m, err := d.On(-1, 2)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func step(x float64) float64 { return max(math.Copysign(1, x), 0) }

// Each density on [−1, 2] with an antiderivative.
var known = map[string]struct {
	density   grid.Density
	primitive func(float64) float64
	jumps     []float64
}{
	"uniform":    {grid.Density{}, func(x float64) float64 { return x }, nil},
	"box":        {grid.Uniform(0.3, 5), func(x float64) float64 { return max(x, 0.3) }, []float64{0.3}},
	"normal":     {grid.Normal(1.5, 0.4), distuv.Normal{Mu: 1.5, Sigma: 0.4}.CDF, nil},
	"far normal": {grid.Normal(-6, 1), func(x float64) float64 { return -distuv.Normal{Mu: -6, Sigma: 1}.Survival(x) }, nil},
	"smooth":     {grid.Func(math.Exp), math.Exp, nil},
	"jump": {grid.Func(func(x float64) float64 { return 1 + step(x-0.123) }),
		func(x float64) float64 { return x + max(x, 0.123) }, []float64{0.123}},
	"singular": {grid.Func(func(x float64) float64 { return 1 / math.Sqrt(math.Abs(x)) }),
		func(x float64) float64 { return math.Copysign(math.Sqrt(math.Abs(x)), x) }, nil},
	"points": {grid.Points([]float64{-2, 0, 3}, []float64{0, 2, 5}), func(x float64) float64 { return (x + 2) * (x + 2) }, nil},
	"mixture": {grid.Mixture(grid.Part{Weight: 2, Density: grid.Normal(-0.5, 0.1)}, grid.Part{Weight: 0.5, Density: grid.Uniform(0.3, 5)}),
		func(x float64) float64 { return 2*distuv.Normal{Mu: -0.5, Sigma: 0.1}.CDF(x) + max(x, 0.3)/2 }, []float64{0.3}},
	"cells of a parabola": {grid.Cells([]float64{-1, 0, 0.5, 2}, []float64{4 + 1.0/3, 4 + 1.0/12, 5.75}),
		func(x float64) float64 { return 4*x + x*x*x/3 }, nil},
}

func TestMassesAndQuantiles(t *testing.T) {
	for name, c := range known {
		t.Run(name, func(t *testing.T) {
			m := on(t, c.density)
			if name != "singular" && !floats.EqualApprox(m.Jumps(), c.jumps, 1e-12) {
				t.Errorf("jumps at %v", m.Jumps())
			}
			rapid.Check(t, func(t *rapid.T) {
				x := rapid.Float64Range(-1, 2).Draw(t, "x")
				want := (c.primitive(x) - c.primitive(-1)) / (c.primitive(2) - c.primitive(-1))
				if got := m.Between(-1, x); !(math.Abs(got-want) < 1e-9) {
					t.Fatalf("mass %v, want %v", got, want)
				}
				if got := m.Between(-1, m.Quantile(want)); !(math.Abs(got-want) < 1e-7) {
					t.Fatalf("the quantile of %v has %v on its left", want, got)
				}
			})
		})
	}
}

func TestPointMasses(t *testing.T) {
	m := on(t, grid.Uniform(0, 1).WithPointMass(0.5, 3))
	got := []float64{m.OwnMass(), m.Quantile(0.1), m.Quantile(0.5), m.Quantile(0.9), m.Between(0.5, 2)}
	got = append(got, m.CellMasses(0.5, []float64{-1.5, -1e-30, 0, 1.5})...)
	if want := []float64{4, 0.4, 0.5, 0.6, 0.875, 0.125, 0.375, 0.5}; !floats.EqualApprox(got, want, 1e-12) || !math.IsInf(m.Max(), 1) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCellsNarrowerThanRoundingGetTheirMass(t *testing.T) {
	m := on(t, grid.Normal(1, 0.1))
	if got := m.CellMasses(1, []float64{1e-40, 2e-40})[0]; math.Abs(got/(1e-40*m.At(1))-1) > 1e-12 {
		t.Errorf("got %v", got)
	}
}

func TestInvalidDensities(t *testing.T) {
	for want, d := range map[string]grid.Density{
		"the smaller first": grid.Uniform(1, 0),
		"no mass":           grid.Uniform(3, 4),
		"deviation above 0": grid.Normal(0, 0),
		"must lie in":       grid.Delta(math.NaN()),
		"not negative":      grid.Func(math.Sin),
		"is NaN":            grid.Func(math.Sqrt),
		"too strong":        grid.Func(func(x float64) float64 { return 1 / math.Abs(x-0.3) }),
		"too rough":         grid.Func(func(x float64) float64 { return 2 + math.Sin(1e9*x) }),
		"increasing":        grid.Points([]float64{1, 0}, []float64{1, 1}),
		"a value for each":  grid.Cells([]float64{0, 1}, nil),
	} {
		if _, err := d.On(-1, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGradingFollowsItsDensity(t *testing.T) {
	g, err := grid.NewGrading(0, -3, func(x float64) float64 { return 1 / math.Hypot(x, 1e-20) })
	if err != nil {
		t.Fatal(err)
	}
	coarse, fine := g.AppendEdges(nil, 50), g.AppendEdges(nil, 100)
	for i, x := range coarse {
		if want := -1e-20 * math.Sinh(math.Asinh(3e20)*float64(i+1)/50); math.Abs(x/want-1) > 1e-3 || fine[2*i+1] != x {
			t.Errorf("edge %d is %v and %v, want %v", i, x, fine[2*i+1], want)
		}
	}
}

func TestRemapKeepsMassAndSign(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mesh := func(name string) []float64 {
			return slices.Sorted(slices.Values(append(rapid.SliceOfN(rapid.Float64Range(0, 1), 0, 20).Draw(t, name), 0, 1)))
		}
		from, to := mesh("from"), mesh("to")
		masses := rapid.SliceOfN(rapid.Float64Range(0, 1), len(from)-1, len(from)-1).Draw(t, "masses")
		got, err := grid.Remap(from, masses, to)
		if err != nil || !(floats.Min(got) >= 0 && math.Abs(floats.Sum(got)-floats.Sum(masses)) < 1e-13) {
			t.Fatal(got, err)
		}
	})
}

func ExampleDensity_On() {
	half, _ := grid.Normal(0, 1).On(0, 10)
	fmt.Printf("cut off %.2f, median %.4f\n", half.CutOff(), half.Quantile(0.5))
	// Output: cut off 0.50, median 0.6745
}

// The density 3x² is moved without error.
func ExampleRemap() {
	masses, _ := grid.Remap([]float64{1, 2, 3, 4}, []float64{7, 19, 37}, []float64{1, 2.5, 4})
	fmt.Printf("%.3f\n", masses)
	// Output: [14.625 48.375]
}

func TestMaxIsInfiniteOnlyAtSingularities(t *testing.T) {
	for name, c := range map[string]struct {
		f        func(float64) float64
		singular bool
	}{
		"logarithm":     {func(x float64) float64 { return 2 - math.Log(math.Abs(x-0.3)) }, true},
		"cusp":          {func(x float64) float64 { return 2 - math.Sqrt(math.Abs(x-0.3)) }, false},
		"top of a jump": {func(x float64) float64 { return (x + 2) * step(0.3-x) }, false},
	} {
		if peak := on(t, grid.Func(c.f)).Max(); math.IsInf(peak, 1) != c.singular {
			t.Errorf("%s: maximum %v", name, peak)
		}
	}
}
