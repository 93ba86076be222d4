package interaction

import (
	"math"
	"testing"

	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
)

type flat struct{}

func (flat) At(float64) float64           { return 1 }
func (flat) Between(a, b float64) float64 { return b - a }

func kernelOf(t *testing.T, k func(x, z float64) float64) *Kernel {
	kernel, err := New(func(dst, x, z []float64) error {
		for i := range dst {
			dst[i] = k(x[i], z[i])
		}
		return nil
	}, -1, 1, Known{})
	if err != nil {
		t.Fatal(err)
	}
	return kernel
}

// The density is e^z on [−1, 1].
func TestVelocityIsTheIntegral(t *testing.T) {
	m := mesh.Uniform(-1, 1, 40)
	cells, masses, faces := profile.NewCells(m, flat{}, m.Breaks, nil), make([]float64, 40), m.Edges[1:40]
	for i := range masses {
		masses[i] = math.Exp(m.Edges[i+1]) - math.Exp(m.Edges[i])
	}
	for name, c := range map[string]struct {
		k        func(x, z float64) float64
		velocity func(x float64) float64
		terms    int // 0 for a rough kernel
		odd      bool
	}{
		"linear":  {func(x, z float64) float64 { return z - x }, func(x float64) float64 { return 2/math.E - 2*x*math.Sinh(1) }, 2, true},
		"product": {func(x, z float64) float64 { return math.Exp(x + z) }, func(x float64) float64 { return math.Exp(x) * math.Sinh(2) }, 1, false},
		"a jump at z = x": {
			func(x, z float64) float64 { return math.Copysign(1, z-x) },
			func(x float64) float64 { return 2*math.Cosh(1) - 2*math.Exp(x) }, 0, true,
		},
		"a jump inside cells": {
			func(x, z float64) float64 { return max(math.Copysign(1, 0.33-math.Abs(z-x)), 0) },
			func(x float64) float64 { return math.Exp(min(x+0.33, 1)) - math.Exp(max(x-0.33, -1)) }, 0, false,
		},
	} {
		k := kernelOf(t, c.k)
		if k.Smooth() != (c.terms > 0) || k.Smooth() && len(k.terms) != c.terms || k.Odd() != c.odd {
			t.Errorf("%s: smooth is %v with %d terms, and odd is %v", name, k.Smooth(), len(k.terms), k.Odd())
		}
		var f Field
		if err := f.Assemble(k, Geometry{Cells: cells, Map: mesh.Identity}, faces, 1e-11); err != nil {
			t.Fatal(err)
		}
		got := make([]float64, len(faces))
		f.SetMasses(masses)
		f.Velocity(got)
		for j, x := range faces {
			if want := c.velocity(x); !(math.Abs(got[j]-want) < 1e-9) {
				t.Fatalf("%s: the velocity at %v is %v, want %v", name, x, got[j], want)
			}
		}
		if want := c.velocity(0.123); k.Smooth() && !(math.Abs(f.At(0.123, faces)-want) < 1e-9) {
			t.Errorf("%s: between the faces it is %v, want %v", name, f.At(0.123, faces), want)
		}
	}
}
