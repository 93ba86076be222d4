// Package vec applies elementary functions to slices of float64.
package vec

import "math"

func apply(dst, src []float64, f func(float64) float64) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] = f(x)
	}
}

// Exp sets dst[i] to e**src[i].
func Exp(dst, src []float64) { apply(dst, src, math.Exp) }

// Expm1 sets dst[i] to e**src[i] - 1.
func Expm1(dst, src []float64) { apply(dst, src, math.Expm1) }

// Log sets dst[i] to the natural logarithm of src[i].
func Log(dst, src []float64) { apply(dst, src, math.Log) }

// Log1p sets dst[i] to the natural logarithm of 1 + src[i].
func Log1p(dst, src []float64) { apply(dst, src, math.Log1p) }

// Sin sets dst[i] to the sine of src[i].
func Sin(dst, src []float64) { apply(dst, src, math.Sin) }

// Cos sets dst[i] to the cosine of src[i].
func Cos(dst, src []float64) { apply(dst, src, math.Cos) }

// Sqrt sets dst[i] to the square root of src[i].
func Sqrt(dst, src []float64) { apply(dst, src, math.Sqrt) }

// Pow sets dst[i] to src[i]**exponent.
func Pow(dst, src []float64, exponent float64) {
	apply(dst, src, func(x float64) float64 { return math.Pow(x, exponent) })
}
