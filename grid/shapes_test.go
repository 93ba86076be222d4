package grid_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fpsolve/grid"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestOnlyADensityIsCutOff(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(float64) float64
		want float64
	}{
		"constant":    {func(float64) float64 { return 1 }, 0},
		"rising":      {func(x float64) float64 { return 1 + x*x }, 0},
		"arch":        {func(x float64) float64 { return 16 - x*x }, 0},
		"periodic":    {func(x float64) float64 { return 1 + math.Cos(x) }, 0},
		"exponential": {math.Exp, 0},
		"Laplace":     {func(x float64) float64 { return math.Exp(-math.Abs(x)) }, (math.Exp(-1) + math.Exp(-2)) / 2},
		"Cauchy":      {func(x float64) float64 { return 1 / (1 + x*x) }, 1 - (math.Atan(1)+math.Atan(2))/math.Pi},
	} {
		if got := on(t, grid.Func(c.f)).CutOff(); !(math.Abs(got-c.want) <= 1e-3*c.want) {
			t.Errorf("%s: %v is cut off, want %v", name, got, c.want)
		}
	}
}

func TestMixtureKeepsPointMassesAndFindsItsPeak(t *testing.T) {
	m := on(t, grid.Mixture(grid.Part{Weight: 3, Density: grid.Delta(1)}, grid.Part{Weight: 1, Density: grid.Delta(0)}))
	if m.OwnMass() != 4 || m.Quantile(0.2) != 0 || m.Quantile(0.3) != 1 {
		t.Errorf("mass %v in %v", m.OwnMass(), m.PointMasses())
	}
	m = on(t, grid.Mixture(grid.Part{Weight: 1, Density: grid.Normal(0.45, 0.1)}, grid.Part{Weight: 1, Density: grid.Normal(0.55, 0.1)}))
	if want := (distuv.Normal{Sigma: 0.1}).Prob(0.05); math.Abs(m.Max()/want-1) > 1e-12 {
		t.Errorf("the peak is %v, want %v", m.Max(), want)
	}
	if _, err := grid.Mixture(grid.Part{Weight: -1}).On(0, 1); err == nil {
		t.Error("a negative weight passed")
	}
}

func TestSamplesKeepTheirMomentsAndTheirPeaks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	x := make([]float64, 5000)
	for i := range x {
		x[i] = float64(i%2) + 0.1*random.NormFloat64()
	}
	m := on(t, grid.Samples(x))
	truth := on(t, grid.Mixture(grid.Part{Weight: 1, Density: grid.Normal(0, 0.1)}, grid.Part{Weight: 1, Density: grid.Normal(1, 0.1)}))
	var first, second, distance float64
	const h = 1e-3
	for at := -1 + h/2; at < 2; at += h {
		first, second, distance = first+h*at*m.At(at), second+h*at*at*m.At(at), distance+h*math.Abs(m.At(at)-truth.At(at))
	}
	mean, variance := stat.PopMeanVariance(x, nil)
	if math.Abs(first-mean) > 1e-6 || math.Abs((second-first*first)/variance-1) > 1e-5 || math.Abs(m.OwnMass()-1) > 1e-6 {
		t.Errorf("mass %v, mean %v and variance %v; want 1, %v and %v", m.OwnMass(), first, second-first*first, mean, variance)
	}
	if distance > 0.12 {
		t.Errorf("the estimate is %v from the truth", distance)
	}
}

func TestSamplesAtWallsAndOfNoSpread(t *testing.T) {
	x := make([]float64, 3000)
	for i := range x {
		x[i] = -1 + (float64(i)+0.5)/1000
	}
	m := on(t, grid.Samples(append(x, slices.Repeat([]float64{1e6}, 30)...)))
	if math.Abs(3*m.At(-1)-1) > 0.1 || math.Abs(m.CutOff()-1.0/101) > 1e-6 {
		t.Errorf("the density at the wall is %v, and %v is cut off", m.At(-1), m.CutOff())
	}
	if atoms := on(t, grid.Samples([]float64{1, 1})).PointMasses(); len(atoms) != 1 {
		t.Errorf("equal samples give %v", atoms)
	}
	for _, x := range [][]float64{{0, 1e-300}, {1, 9}, {-1, 2}} {
		if m := on(t, grid.Samples(x)); math.Abs(m.OwnMass()*2-math.Round(m.OwnMass()*2)) > 1e-4 {
			t.Errorf("%v have the mass %v", x, m.OwnMass())
		}
	}
	for _, x := range [][]float64{nil, {0, math.NaN()}, {0, math.Inf(1)}, {5, 6}} {
		if _, err := grid.Samples(x).On(-1, 2); err == nil {
			t.Errorf("%v passed", x)
		}
	}
}
