// Package arith does arithmetic on slices of float64, element by element, on the path that package vec has chosen.
//
// Operands must be at least as long as dst, and may be dst itself. The paths agree to rounding.
package arith

import "fpsolve/internal/vec"

// kernels is the set of one path.
type kernels struct {
	add, sub, mul, div, min, max, less, atMost func(dst, a, b []float64)

	abs        func(dst, a []float64)
	choose     func(dst, condition, a, b []float64)
	affine     func(dst, a []float64, scale, offset float64)
	addSquares func(dst, a []float64, weight float64)
	stretch    func(dst, factor []float64, center, mirrorLow, mirrorHigh, low, high float64)
	moments    func(a []float64, about, scale float64) (sum, squares float64)
	dot        func(a, b []float64) float64
	bins       func(dst []int32, a []float64, start, perUnit float64) (least, greatest float64)
}

var byPath = [...]*kernels{vec.Portable: &portable, vec.AVX2: nil, vec.AVX512: nil}

func active() *kernels { return byPath[vec.Active()] }

// Add sets dst to a + b.
func Add(dst, a, b []float64) { active().add(dst, a[:len(dst)], b[:len(dst)]) }

// Sub sets dst to a − b.
func Sub(dst, a, b []float64) { active().sub(dst, a[:len(dst)], b[:len(dst)]) }

// Mul sets dst to a·b.
func Mul(dst, a, b []float64) { active().mul(dst, a[:len(dst)], b[:len(dst)]) }

// Div sets dst to a/b.
func Div(dst, a, b []float64) { active().div(dst, a[:len(dst)], b[:len(dst)]) }

// Min sets dst to the lesser of a and b, or to NaN where either is.
func Min(dst, a, b []float64) { active().min(dst, a[:len(dst)], b[:len(dst)]) }

// Max sets dst to the greater of a and b, or to NaN where either is.
func Max(dst, a, b []float64) { active().max(dst, a[:len(dst)], b[:len(dst)]) }

// Less sets dst to 1 where a < b, and to 0 elsewhere.
func Less(dst, a, b []float64) { active().less(dst, a[:len(dst)], b[:len(dst)]) }

// AtMost sets dst to 1 where a ≤ b, and to 0 elsewhere.
func AtMost(dst, a, b []float64) { active().atMost(dst, a[:len(dst)], b[:len(dst)]) }

// Abs sets dst to |a|.
func Abs(dst, a []float64) { active().abs(dst, a[:len(dst)]) }

// Choose sets dst to b where the condition is 0, to NaN where it is NaN, and to a elsewhere.
func Choose(dst, condition, a, b []float64) {
	active().choose(dst, condition[:len(dst)], a[:len(dst)], b[:len(dst)])
}

// Affine sets dst to a·scale + offset.
func Affine(dst, a []float64, scale, offset float64) {
	active().affine(dst, a[:len(dst)], scale, offset)
}

// AddSquares adds weight·a² to dst.
func AddSquares(dst, a []float64, weight float64) { active().addSquares(dst, a[:len(dst)], weight) }

// Walls confine a number: it is mirrored at each of Mirrors in turn, if it lies beyond, and then cut to Limits.
// No mirror lies strictly between the limits.
type Walls struct{ Mirrors, Limits [2]float64 }

// Stretch multiplies the distance of dst from center by factor, and confines the result.
func Stretch(dst, factor []float64, center float64, w Walls) {
	active().stretch(dst, factor[:len(dst)], center, 2*w.Mirrors[0], 2*w.Mirrors[1], w.Limits[0], w.Limits[1])
}

// Moments returns the sums of y and of y², where y = (a − about)·scale.
func Moments(a []float64, about, scale float64) (sum, squares float64) {
	return active().moments(a, about, scale)
}

// Dot returns the sum of a·b.
func Dot(a, b []float64) float64 { return active().dot(a, b[:len(a)]) }

// Bins sets dst to the whole part of (a − start)·perUnit, and returns the least and the greatest of those products.
// Where one is out of the range of an int32, its dst is arbitrary.
func Bins(dst []int32, a []float64, start, perUnit float64) (least, greatest float64) {
	whole := len(dst) &^ 7 // the vector kernels take whole registers only
	least, greatest = active().bins(dst[:whole], a[:whole], start, perUnit)
	restLeast, restGreatest := portable.bins(dst[whole:], a[whole:], start, perUnit)
	return min(least, restLeast), max(greatest, restGreatest)
}
