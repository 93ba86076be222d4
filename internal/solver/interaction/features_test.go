package interaction

import (
	"math"
	"testing"

	"fpsolve/internal/formula"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
)

// formulaKernel leaves out what the formula shows unless breaks is nil.
func formulaKernel(t *testing.T, text string, half float64, breaks []float64) *Kernel {
	k, err := formula.OfXZ("interaction", text)
	if err != nil {
		t.Fatal(err)
	}
	known := Known{Focus: [2]float64{-0.9, 0.9}, Breaks: breaks}
	if breaks == nil {
		known.Structure.Offsets, _ = formula.OffsetsOfXZ("interaction", text)
		known.Structure.Interaction, _ = formula.FeaturesOfXZ("interaction", text)
	}
	kernel, err := New(func(dst, x, z []float64) error { k(dst, x, z); return nil }, -half, half, known)
	if err != nil {
		t.Fatal(err)
	}
	return kernel
}

// The density is e^z on [−1, 1], and each spike picks out its value at a point.
func TestNarrowKernelsAreIntegrated(t *testing.T) {
	m := mesh.Uniform(-1, 1, 40)
	cells, masses, faces := profile.NewCells(m, flat{}, m.Breaks, nil), make([]float64, 40), m.Edges[1:40]
	for i := range masses {
		masses[i] = math.Exp(m.Edges[i+1]) - math.Exp(m.Edges[i])
	}
	f := func(z float64) float64 { return math.Exp(z) * max(math.Copysign(1, 1-math.Abs(z)), 0) }
	linear := func(x float64) float64 { return 2/math.E - 2*x*math.Sinh(1) }
	ring := func(x float64) float64 { return f(x+0.513) - f(x-0.513) }
	onDiagonal, onLine := func(x float64) float64 { return linear(x) + f(x) }, func(x float64) float64 { return linear(x) + f(0.313) }
	for _, c := range []struct {
		text     string
		breaks   []float64
		velocity func(x float64) float64
		odd      bool
	}{
		{"sign(z-x)*(abs(abs(z-x)-0.513)<1e-8/2)/1e-8", nil, ring, true},
		{"sign(z-x)*exp(-((abs(z-x)-0.513)/1e-9)^2)/(1e-9*sqrt(pi))", nil, ring, true},
		{"z-x+exp(-((z-x)/1e-8)^2)/(1e-8*sqrt(pi))", nil, onDiagonal, false},
		{"z-x+exp(-((z-x)/1e-8)^2)/(1e-8*sqrt(pi))", []float64{}, onDiagonal, false},
		{"z-x+exp(-((z-0.313)/1e-8)^2)/(1e-8*sqrt(pi))", nil, onLine, false},
		{"z-x+exp(-((z-0.313)/1e-8)^2)/(1e-8*sqrt(pi))", []float64{0.313}, onLine, false},
		{"exp(-((z+x/2-0.01)/1e-8)^2)/(1e-8*sqrt(pi))", nil, func(x float64) float64 { return f(0.01 - x/2) }, false},
	} {
		k := formulaKernel(t, c.text, 1, c.breaks)
		if k.Odd() != c.odd {
			t.Errorf("%s: odd is %v", c.text, k.Odd())
		}
		var field Field
		if err := field.Assemble(k, Geometry{Cells: cells, Map: mesh.Identity}, faces, 1e-8); err != nil {
			t.Fatal(err)
		}
		got := make([]float64, len(faces))
		field.SetMasses(masses)
		field.Velocity(got)
		for j, x := range faces {
			if want := c.velocity(x); !(math.Abs(got[j]-want) < 1e-6) {
				t.Errorf("%s with the breaks %v: the velocity at %v is %v, want %v", c.text, c.breaks, x, got[j], want)
				break
			}
		}
	}
}

func TestKernelsInAWideDomain(t *testing.T) {
	for text, c := range map[string]struct{ smooth, odd bool }{
		"z-x": {true, true}, "(z-x)*exp(-(z-x)^2)": {false, true}, "z-x+exp(-(z-x)^2)": {false, false},
	} {
		for _, breaks := range [][]float64{nil, {}} {
			if k := formulaKernel(t, text, 1e6, breaks); k.Smooth() != c.smooth || k.Odd() != c.odd || k.Size < 0.1 || k.Size > 200 {
				t.Errorf("%s: smooth is %v, odd is %v, and the size %v", text, k.Smooth(), k.Odd(), k.Size)
			}
		}
	}
}
