// Package slab keeps a solver's arrays as its meshes come and go. On a small problem, touching new memory costs more than
// the arithmetic.
package slab

// roomFor is the length to allocate for one that will grow. What is not used is not touched.
func roomFor(n int) int {
	if n > 1<<14 {
		return n
	}
	return max(2*n, 400)
}

// Fit returns a slice of length n with any contents, in the memory of s if it has enough.
func Fit[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, roomFor(n))
	}
	return s[:n]
}

// Slab is one array for many slices. The zero value is ready.
type Slab []float64

// Cut makes each of the slices n zeros. Slices from the last call lose their meaning.
func (s *Slab) Cut(n int, slices ...*[]float64) {
	const line = 8 // float64 values in a cache line
	stride := (n + line - 1) / line * line
	if size := stride * len(slices); size > cap(*s) {
		*s = make(Slab, size, roomFor(stride)*len(slices))
	} else {
		clear((*s)[:size])
	}
	for k, slice := range slices {
		*slice = (*s)[k*stride : k*stride+n : k*stride+n]
	}
}
