//go:build !amd64 || purego

package random

func (s *Stream) normals(dst []float64) { s.normalsPortable(dst) }
