//go:build !purego

package random

import "fpsolve/internal/vec"

func (s *Stream) normals(dst []float64) {
	switch vec.Active() {
	case vec.AVX512:
		normalsAVX512(&s.state, dst)
	case vec.AVX2:
		normalsAVX2(&s.state, dst)
	default:
		s.normalsPortable(dst)
	}
}
