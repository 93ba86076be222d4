//go:build !purego

package particle

import (
	"unsafe"

	"fpsolve/internal/vec"
)

func (b *block) advance(m *motion) (low, high float64) {
	whole := len(b.x) &^ 7
	x, array := b.x[:whole], (*[unsafe.Sizeof(*m) / 8]float64)(unsafe.Pointer(m))
	switch path := vec.Active(); {
	case path == vec.Portable:
		return b.advancePortable(0, m)
	case path == vec.AVX512 && m.graded():
		low, high = advanceGradedAVX512(x, b.slots, b.lookup, b.noise, &b.moves[0].keep, b.counts, array)
	case path == vec.AVX512:
		low, high = advanceEvenAVX512(x, b.slots, b.lookup, b.noise, &b.moves[0].keep, b.counts, array)
	case m.graded():
		low, high = advanceGradedAVX2(x, b.slots, b.lookup, b.noise, &b.moves[0].keep, b.counts, array)
	default:
		low, high = advanceEvenAVX2(x, b.slots, b.lookup, b.noise, &b.moves[0].keep, b.counts, array)
	}
	restLow, restHigh := b.advancePortable(whole, m)
	return min(low, restLow), max(high, restHigh)
}

func weigh(x, values []float64, gamma, about float64) (w weights) {
	switch vec.Active() {
	case vec.AVX512:
		w.least, w.sum, w.moment, w.squares = weighAVX512(x, values, gamma, about)
	case vec.AVX2:
		w.least, w.sum, w.moment, w.squares = weighAVX2(x, values, gamma, about)
	}
	if w.sum == 0 { // the portable path, or no finite least value
		return weighPortable(x, values, gamma, about)
	}
	return w
}

func moments(x []float64, about float64) (first, second, fourth float64) {
	switch vec.Active() {
	case vec.AVX512:
		return momentsAVX512(x, about)
	case vec.AVX2:
		return momentsAVX2(x, about)
	}
	return momentsPortable(x, about)
}
