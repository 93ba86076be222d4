// Package vec applies elementary functions to slices of float64, with AVX2 or AVX-512 where the machine has them.
//
// Slices may have any length, dst must be at least as long as src and may be src itself, and nothing is allocated.
// Special values are those of package math, and other results are within about 2 ulp. The environment variable
// FPSOLVE_KERNELS (portable, avx2 or avx512) caps the path, and the build tag purego leaves the assembly out.
package vec

import "math"

// Exp sets dst[i] to e**src[i].
func Exp(dst, src []float64) { run(expKernel, dst[:len(src)], src) }

// Expm1 sets dst[i] to e**src[i] - 1.
func Expm1(dst, src []float64) { run(expm1Kernel, dst[:len(src)], src) }

// Log sets dst[i] to the natural logarithm of src[i].
func Log(dst, src []float64) { run(logKernel, dst[:len(src)], src) }

// Log1p sets dst[i] to the natural logarithm of 1 + src[i].
func Log1p(dst, src []float64) { run(log1pKernel, dst[:len(src)], src) }

// Sin sets dst[i] to the sine of src[i].
func Sin(dst, src []float64) { run(sinKernel, dst[:len(src)], src) }

// Cos sets dst[i] to the cosine of src[i].
func Cos(dst, src []float64) { run(cosKernel, dst[:len(src)], src) }

// Sqrt sets dst[i] to the square root of src[i].
func Sqrt(dst, src []float64) { run(sqrtKernel, dst[:len(src)], src) }

// Pow sets dst[i] to src[i]**exponent. Whole exponents up to 8 are multiplied out, at half an ulp a factor.
func Pow(dst, src []float64, exponent float64) {
	dst = dst[:len(src)]
	switch {
	case exponent == 0:
		for i := range dst {
			dst[i] = 1
		}
	case exponent == 1:
		copy(dst, src)
	case exponent == 0.5:
		run(powHalfKernel, dst, src)
	case exponent >= 2 && exponent <= 8 && exponent == math.Trunc(exponent):
		powWhole(dst, src, int(exponent))
	default:
		pow(dst, src, exponent)
	}
}
