//go:build !purego

package kernel

import (
	"unsafe"

	"fpsolve/internal/vec"
)

// Advance moves and counts the particles, and returns the range of their new positions.
func (b *Block) Advance(m *Motion) (low, high float64) {
	whole := len(b.X) &^ 7
	x, array := b.X[:whole], (*[unsafe.Sizeof(*m) / 8]float64)(unsafe.Pointer(m))
	switch path := vec.Active(); {
	case path == vec.Portable:
		return b.advancePortable(0, m)
	case path == vec.AVX512 && m.Bins.Graded():
		low, high = advanceGradedAVX512(x, b.Slots, b.Lookup, b.Normals, &b.Moves[0].Stretch, b.Counts, array)
	case path == vec.AVX512:
		low, high = advanceEvenAVX512(x, b.Slots, b.Lookup, b.Normals, &b.Moves[0].Stretch, b.Counts, array)
	case m.Bins.Graded():
		low, high = advanceGradedAVX2(x, b.Slots, b.Lookup, b.Normals, &b.Moves[0].Stretch, b.Counts, array)
	default:
		low, high = advanceEvenAVX2(x, b.Slots, b.Lookup, b.Normals, &b.Moves[0].Stretch, b.Counts, array)
	}
	restLow, restHigh := b.advancePortable(whole, m)
	return min(low, restLow), max(high, restHigh)
}

// Weigh sums the Gibbs weights of the particles at x, where the objective has the given values.
func Weigh(x, values []float64, gamma, about float64) (w Weights) {
	switch vec.Active() {
	case vec.AVX512:
		w.Least, w.Sum, w.Moment, w.Squares = weighAVX512(x, values, gamma, about)
	case vec.AVX2:
		w.Least, w.Sum, w.Moment, w.Squares = weighAVX2(x, values, gamma, about)
	}
	if w.Sum == 0 { // the portable path, or no finite least value
		return weighPortable(x, values, gamma, about)
	}
	return w
}

// Moments sums powers of x − about.
func Moments(x []float64, about float64) (first, second, fourth float64) {
	switch vec.Active() {
	case vec.AVX512:
		return momentsAVX512(x, about)
	case vec.AVX2:
		return momentsAVX2(x, about)
	}
	return momentsPortable(x, about)
}
