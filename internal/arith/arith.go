// Package arith does arithmetic on slices of float64, element by element.
package arith

import "math"

// Add sets dst to a + b.
func Add(dst, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

// Sub sets dst to a − b.
func Sub(dst, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

// Mul sets dst to a·b.
func Mul(dst, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

// Abs sets dst to |a|.
func Abs(dst, a []float64) {
	for i := range dst {
		dst[i] = math.Abs(a[i])
	}
}

// Affine sets dst to a·scale + offset.
func Affine(dst, a []float64, scale, offset float64) {
	for i := range dst {
		dst[i] = a[i]*scale + offset
	}
}

// AddSquares adds weight·a² to dst.
func AddSquares(dst, a []float64, weight float64) {
	for i := range dst {
		dst[i] += weight * a[i] * a[i]
	}
}
