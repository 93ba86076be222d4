package profile

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"fpsolve/internal/vec"
)

// call runs a kernel with n results on random arguments, and returns all arrays, which are longer than it needs.
func call(kernel any, outputs, n int) (all []float64) {
	r := rand.New(rand.NewPCG(uint64(n), 0))
	var arrays [][]float64
	var args []reflect.Value
	for in := range reflect.TypeOf(kernel).Ins() {
		a := make([]float64, nodesPerPiece*n+width)
		for i := range a {
			a[i] = r.NormFloat64()
		}
		var arg any = a
		switch {
		case in.Kind() == reflect.Float64:
			arg = a[0]
		case in.Kind() == reflect.Pointer:
			arg = (*[width]float64)(a)
		case len(args) < outputs:
			arg = a[:n]
		}
		args, arrays = append(args, reflect.ValueOf(arg)), append(arrays, a)
	}
	reflect.ValueOf(kernel).Call(args)
	for _, a := range arrays {
		all = append(all, a...)
	}
	return all
}

func TestVectorKernelsMatchThePortableOnes(t *testing.T) {
	for _, path := range vec.Paths() {
		for name, k := range map[string]struct {
			vector, portable any
			outputs          int
		}{
			"correlate": {correlateByPath[path], correlate, 1},
			"fade":      {fadeByPath[path], fade, 1},
			"tally":     {tallyByPath[path], tally, 4},
		} {
			for n := range 71 {
				want := call(k.portable, k.outputs, n)
				for i, got := range call(k.vector, k.outputs, n) {
					if !(math.Abs(got-want[i]) <= 1e-13*(1+math.Abs(want[i]))) {
						t.Fatalf("%s on %v, length %d: value %d is %v, want %v", name, path, n, i, got, want[i])
					}
				}
			}
		}
	}
}
