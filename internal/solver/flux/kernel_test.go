package flux

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"fpsolve/internal/vec"
)

// A signature has a letter for each argument of a kernel, which says how to draw it.
var draws = map[rune]func(r *rand.Rand) float64{
	'o': (*rand.Rand).NormFloat64, // an output, or a value of either sign
	'p': func(r *rand.Rand) float64 { return 0.1 + 2*r.Float64() },
	's': func(r *rand.Rand) float64 { return float64(2*r.IntN(2) - 1) },
	'r': func(r *rand.Rand) float64 { return float64(r.IntN(2)) },
	't': func(r *rand.Rand) float64 { return []float64{0, 1, r.Float64()}[r.IntN(3)] },
	'g': func(r *rand.Rand) float64 { // a density, with empty cells and steep tails
		return []float64{1, 1, 1, 1, 0, 1e-200, 1e-20, 1e3}[r.IntN(8)] * (0.1 + r.Float64())
	},
	'w': func(r *rand.Rand) float64 { // a Péclet number, in each range that has its own formula
		return []float64{1, 1, 0, 1e-7, 30, 1e4}[r.IntN(6)] * r.NormFloat64()
	},
}

type signed struct {
	kernel    any
	signature string
}

func (k *kernels) byName() map[string]signed {
	return map[string]signed{
		"density": {k.density, "ogpp"}, "byMass": {k.byMass, "ogpp"}, "power": {k.power, "oopp"}, "power of tails": {k.power, "ogpp"},
		"balancedPeclet": {k.balancedPeclet, "ooogswppppp"}, "flatPeclet": {k.flatPeclet, "ooogswpp"},
		"twoPoint": {k.twoPoint, "ooogpswpp"}, "recenter": {k.recenter, "oogpswpppp"}, "smoothness": {k.smoothness, "og"},
		"roughness": {k.roughness, "oogprrr"}, "stencil": {k.stencil, "ooorrr"}, "faceValue": {k.faceValue, "oop"},
		"blend": {k.blend, "oootoppoopoopp"}, "jacobian": {k.jacobian, "ooooooooootoppopprrr"},
	}
}

// call runs a kernel on n faces, and returns all arrays, which are longer than it needs.
func (k signed) call(n int) (all []float64) {
	r := rand.New(rand.NewPCG(uint64(n), 0))
	var arrays [][]float64
	var args []reflect.Value
	for place, letter := range k.signature {
		a := make([]float64, n+2*pad)
		for i := range a {
			a[i] = draws[letter](r)
		}
		var arg any = a
		if place == 0 {
			arg = a[:n]
		} else if reflect.TypeOf(k.kernel).In(place).Kind() == reflect.Float64 {
			arg = a[0]
		}
		args, arrays = append(args, reflect.ValueOf(arg)), append(arrays, a)
	}
	reflect.ValueOf(k.kernel).Call(args)
	for _, a := range arrays {
		all = append(all, a...)
	}
	return all
}

func TestVectorKernelsMatchThePortableOnes(t *testing.T) {
	for field := range reflect.TypeFor[kernels]().Fields() {
		if _, listed := portable.byName()[field.Name]; !listed {
			t.Errorf("byName lacks %s", field.Name)
		}
	}
	for _, path := range vec.Paths() {
		for name, kernel := range byPath[path].byName() {
			t.Run(name+" on "+path.String(), func(t *testing.T) {
				for n := range 71 {
					want := portable.byName()[name].call(n)
					for i, got := range kernel.call(n) {
						if !(math.Abs(got-want[i]) <= 1e-11*(1+math.Abs(want[i]))) {
							t.Fatalf("length %d: entry %d of argument %d is %v, want %v", n, i%(n+2*pad), i/(n+2*pad), got, want[i])
						}
					}
				}
			})
		}
	}
}
