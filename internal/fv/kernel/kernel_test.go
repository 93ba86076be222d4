package kernel

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"fpsolve/internal/vec"
)

// arguments draws a kernel's arguments, and returns every array among them. Each has one element to spare.
func arguments(kernel reflect.Type, n int, seed uint64, draw func(*rand.Rand) float64) (args []reflect.Value, arrays [][]float64) {
	r := rand.New(rand.NewPCG(seed, 0))
	array := func() []float64 {
		a := make([]float64, n+1)
		for i := range a {
			a[i] = draw(r)
		}
		arrays = append(arrays, a)
		return a[:n]
	}
	for in := range kernel.Ins() {
		var arg any
		switch reflect.Zero(in).Interface().(type) {
		case float64:
			arg = 0.1 + r.Float64()
		case []float64:
			arg = array()
		case *[Orders]float64:
			arg = &[Orders]float64{draw(r), draw(r), draw(r), draw(r), draw(r)}
		default:
			arg = &[Orders][]float64{array(), array(), array(), array(), array()}
		}
		args = append(args, reflect.ValueOf(arg))
	}
	return args, arrays
}

func TestVectorKernelsMatchThePortableOnes(t *testing.T) {
	for field := range reflect.TypeFor[Set]().Fields() {
		draw := func(r *rand.Rand) float64 { return 2*r.Float64() - 1 }
		if field.Name == "Density" || field.Name == "Rise" || field.Name == "Flux" {
			draw = func(r *rand.Rand) float64 { return 0.01 + 0.9*r.Float64() }
		}
		call := func(set *Set, n int) (all []float64) {
			args, arrays := arguments(field.Type, n, uint64(n), draw)
			for _, result := range reflect.ValueOf(*set).FieldByIndex(field.Index).Call(args) {
				all = append(all, result.Float())
			}
			for _, a := range arrays {
				all = append(all, a...)
			}
			return all
		}
		for _, path := range vec.Paths() {
			for n := range 70 {
				want := call(&portable, n)
				for i, got := range call(&sets[path], n) {
					if !(math.Abs(got-want[i]) <= 1e-11*(1+math.Abs(want[i]))) {
						t.Fatalf("%s on %v, length %d: value %d is %v, want %v", field.Name, path, n, i, got, want[i])
					}
				}
			}
		}
	}
}

// For a linear drift the flux is Scharfetter and Gummel's.
func TestLinearFlux(t *testing.T) {
	for _, p := range []float64{1e-6, 0.3, 5, 800} {
		one, zero, moved := []float64{1}, []float64{0}, []float64{0}
		spare := func() []float64 { return []float64{0} }
		flux(moved, spare(), spare(), spare(), []float64{3}, []float64{2}, zero, zero, one, one, []float64{math.Expm1(p)}, zero, zero,
			one, one, []float64{p}, zero, zero, zero, one, zero, 0, 1, 1, 0)
		if want := -p/math.Expm1(-p)*2 - p/math.Expm1(p)*3; math.Abs(moved[0]-want) > 1e-12*(1+p) {
			t.Errorf("Péclet number %v: got %v, want %v", p, moved[0], want)
		}
	}
}
