package stiff

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"fpsolve/internal/vec"
)

// call runs a kernel on random arguments, and returns its results and all arrays, with the entry that follows each.
func call(kernel any, n int) (all []float64) {
	r := rand.New(rand.NewPCG(uint64(n), 0))
	var arrays [][]float64
	array := func(n int) []float64 {
		a := make([]float64, n+1)
		for i := range a {
			a[i] = r.NormFloat64()
		}
		arrays = append(arrays, a)
		return a[:n]
	}
	var args []reflect.Value
	for in := range reflect.TypeOf(kernel).Ins() {
		var arg any
		switch reflect.Zero(in).Interface().(type) {
		case []float64:
			arg = array(n)
		case *[maxOrder]float64:
			arg = (*[maxOrder]float64)(array(maxOrder))
		default:
			arg = &[maxOrder][]float64{array(n), array(n), array(n), array(n), array(n)}
		}
		args = append(args, reflect.ValueOf(arg))
	}
	for _, result := range reflect.ValueOf(kernel).Call(args) {
		all = append(all, result.Float())
	}
	for _, a := range arrays {
		all = append(all, a...)
	}
	return all
}

func (k *kernels) byName() map[string]any {
	return map[string]any{"combine": k.combine, "source": k.source, "norm": k.norm, "add": k.add, "miss": k.miss, "push": k.push}
}

func TestVectorKernelsMatchThePortableOnes(t *testing.T) {
	if len(portable.byName()) != reflect.TypeFor[kernels]().NumField() {
		t.Fatal("byName lacks a kernel")
	}
	for _, path := range vec.Paths() {
		for name, kernel := range byPath[path].byName() {
			tol := 1e-12
			if name == "add" || name == "source" { // these carry rounding errors, which any tolerance would hide
				tol = 0
			}
			for n := range 71 {
				want := call(portable.byName()[name], n)
				for i, got := range call(kernel, n) {
					if !(math.Abs(got-want[i]) <= tol*(1+math.Abs(want[i]))) {
						t.Fatalf("%s on %v, length %d: value %d is %v, want %v", name, path, n, i, got, want[i])
					}
				}
			}
		}
	}
}
