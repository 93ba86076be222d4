package grid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func radially(t testing.TB, d Density, dimensions int, left, right float64) *Measure {
	t.Helper()
	m, err := d.Radial(dimensions).On(left, right)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func within(t *testing.T, what string, dimensions int, got, want, rtol float64) {
	t.Helper()
	if !(math.Abs(got-want) <= rtol*math.Abs(want)) {
		t.Errorf("d = %d: %s is %.16g, want %.16g", dimensions, what, got, want)
	}
}

// The squared radius of an isotropic Gaussian has the chi-squared distribution.
func TestGaussianShells(t *testing.T) {
	for _, d := range []int{2, 3, 4, 7, 20, 100} {
		const sd = 0.3
		half := float64(d) / 2
		m := radially(t, Normal(0, sd), d, 0, 1e5)
		within(t, "the peak", d, m.Peak(), math.Pow(2*math.Pi*sd*sd, -half), 2e-13)
		within(t, "f(0)", d, m.Density(0), m.Peak(), 0)
		within(t, "the mode's height", d, m.Max(), m.At(sd*math.Sqrt(float64(d-1))), 1e-12)
		for _, z := range []float64{0.1, 1, 3, 10, 30} {
			within(t, "a ball", d, m.Between(0, z*sd), mathext.GammaIncReg(half, z*z/2), 3e-13)
			within(t, "a tail", d, m.Between(z*sd, 1e5), mathext.GammaIncRegComp(half, z*z/2), 3e-13)
		}
		within(t, "the cut", d, radially(t, Normal(0, sd), d, 0, 10*sd).CutOff(), mathext.GammaIncRegComp(half, 50), 1e-12)
		if d < 10 {
			core := m.Peak() * Sphere(d, 1e-30) * 1e-30 / float64(d)
			within(t, "the second cell", d, m.CellMasses(0, []float64{0, 1e-30, 2e-30})[1], core*(math.Pow(2, float64(d))-1), 2e-13)
		}
	}
}

func TestFormulaShells(t *testing.T) {
	for _, d := range []int{2, 3, 100} {
		m := radially(t, Func(func(r float64) float64 { return math.Exp(-r * r / 2) }), d, 0, 11)
		inside := mathext.GammaIncReg(float64(d)/2, 60.5)
		within(t, "the mass", d, m.OwnMass(), math.Pow(2*math.Pi, float64(d)/2)*inside, 1e-11)
		within(t, "f(0)", d, m.Density(0)*m.OwnMass(), 1, 1e-12)
		if d == 100 {
			within(t, "the cut", d, m.CutOff(), 1-inside, 1e-3)
		}
	}
	singular := radially(t, Func(func(r float64) float64 { return 1 / (r * r) }), 3, 0, 2)
	within(t, "the mass of 1/r²", 3, singular.OwnMass(), 8*math.Pi, 1e-10)
	if peak := singular.Peak(); !math.IsInf(peak, 1) {
		t.Errorf("the peak of 1/r² is %v", peak)
	}
	if _, err := Func(func(r float64) float64 { return 1 / (r * r) }).Radial(2).On(0, 2); err == nil {
		t.Error("1/r² has a finite mass in the plane")
	}
}

func TestEvenShell(t *testing.T) {
	for _, d := range []int{2, 3, 100} {
		volume := func(r float64) float64 { return math.Pow(r, float64(d)) }
		m := radially(t, Uniform(1, 2), d, 0, 3)
		within(t, "a part", d, m.Between(0, 1.5), (volume(1.5)-1)/(volume(2)-1), 1e-13)
		within(t, "the cut", d, radially(t, Uniform(1, 2), d, 1.5, 3).CutOff(), (volume(1.5)-1)/(volume(2)-1), 1e-13)
		if !slices.Equal(m.Jumps(), []float64{1, 2}) {
			t.Errorf("d = %d: the jumps are %v", d, m.Jumps())
		}
	}
}

// Averages of a parabola over shells give that parabola back, and any averages keep their masses.
func TestShellAverages(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, d := range []int{2, 3, 30} {
		edges, n := []float64{0, 1e-3}, float64(d)
		for edges[len(edges)-1] < 1 {
			edges = append(edges, edges[len(edges)-1]*(1.1+random.Float64()))
		}
		moment := func(i int, k float64) float64 { return (math.Pow(edges[i+1], n+k) - math.Pow(edges[i], n+k)) / (n + k) }
		var smooth, rough []float64
		for i := range edges[1:] {
			smooth, rough = append(smooth, 5-moment(i, 2)/moment(i, 0)), append(rough, math.Exp(9*random.NormFloat64()))
		}
		m := radially(t, Cells(edges, smooth), d, 0, edges[len(edges)-1])
		within(t, "f(0.7)", d, m.Density(0.7)*m.OwnMass(), 5-0.49, 1e-12)
		m = radially(t, Cells(edges, rough), d, 0, edges[len(edges)-1])
		for i, mass := range m.CellMasses(0, edges) {
			within(t, "a shell", d, mass*m.OwnMass(), rough[i]*Sphere(d, 1)*moment(i, 0), 1e-13)
		}
	}
}

func TestRadialQuantiles(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		d, a := 2+random.IntN(99), 2*random.Float64()
		shapes := []Density{Normal(a-0.5, math.Exp(-4*random.Float64())), Uniform(a, a+0.5), Points([]float64{0, a, 3}, []float64{0, 1, 0})}
		for _, shape := range append(shapes, Mixture(Part{1, shapes[0]}, Part{1, shapes[1]})) {
			m, u := radially(t, shape, d, 0, 3), math.Pow(random.Float64(), 4)
			within(t, "the mass within a quantile", d, m.Between(0, m.Quantile(u)), u, 1e-9+1e-14/u)
		}
	}
}

func TestSampledRadii(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	radii := make([]float64, 20000)
	for i := range radii {
		radii[i] = math.Hypot(random.NormFloat64(), math.Hypot(random.NormFloat64(), random.NormFloat64()))
	}
	m := radially(t, Samples(radii), 3, 0, 8)
	within(t, "a ball", 3, m.Between(0, 1.5), mathext.GammaIncReg(1.5, 1.125), 0.02)
	within(t, "the peak", 3, m.Peak(), math.Pow(2*math.Pi, -1.5), 0.4)
}

func BenchmarkCellMasses(b *testing.B) {
	edges := make([]float64, 301)
	for i := range edges {
		edges[i] = 3 * math.Sinh(float64(i)/20) / math.Sinh(15)
	}
	for name, d := range map[string]int{"line": 0, "ball": 3} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				radially(b, Normal(0, 0.5), d, 0, 3).CellMasses(0, edges)
			}
		})
	}
}

func TestShellMass(t *testing.T) {
	within(t, "a stretch", 0, ShellMass(0, -1, 2, 0.5), 1.5, 0)
	within(t, "a disc", 2, ShellMass(2, 0, 2, 0.5), 2*math.Pi, 1e-15)
	within(t, "a shell", 3, ShellMass(3, 1, 2, 3), 28*math.Pi, 1e-15)
	within(t, "a thin shell", 3, ShellMass(3, 1, 1+0x1p-50, 1), 4*math.Pi*0x1p-50, 1e-14)
	// The ball's volume alone is below the smallest float64.
	within(t, "a small ball", 100, ShellMass(100, 0, 1e-3, 1e300), math.Pow(math.Pi, 50)/math.Gamma(51), 1e-13)
}

// Across these shells a Gaussian in 100 dimensions falls by e^2.5, which no parabola follows.
func TestSteepShells(t *testing.T) {
	const d = 100
	ball := func(r float64) float64 { return mathext.GammaIncReg(d/2, r*r/2) }
	edges, f := []float64{0}, []float64{}
	for a := 0.0; a < 14; a += 0.25 {
		edges, f = append(edges, a+0.25), append(f, (ball(a+0.25)-ball(a))/ShellMass(d, a, a+0.25, 1))
	}
	m := radially(t, Cells(edges, f), d, 0, 14)
	within(t, "the mass", d, m.OwnMass(), ball(14), 1e-13)
	for _, r := range []float64{9.375, 9.875, 10.625} {
		if miss := math.Abs(m.Between(0, r) - ball(r)); !(miss < 0.005*(ball(r+0.125)-ball(r-0.125))) {
			t.Errorf("the ball to the middle of the shell at %v is off by %.1e, over 0.5%% of that shell", r, miss)
		}
	}
}
