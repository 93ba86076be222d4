package vec

import "math"

// kernel names a function of one argument. A switch on it, unlike a function value, lets slices stay on the stack.
type kernel int

const (
	expKernel kernel = iota
	expm1Kernel
	logKernel
	log1pKernel
	sinKernel
	cosKernel
	sqrtKernel
	powHalfKernel
)

var scalar = [...]func(float64) float64{
	expKernel:     scalarExp,
	expm1Kernel:   math.Expm1,
	logKernel:     scalarLog,
	log1pKernel:   math.Log1p,
	sinKernel:     math.Sin,
	cosKernel:     math.Cos,
	sqrtKernel:    math.Sqrt,
	powHalfKernel: func(x float64) float64 { return math.Pow(x, 0.5) },
}

// scalarExp avoids math.Exp just below overflow, where on amd64 it gives +Inf too early.
func scalarExp(x float64) float64 {
	if x > 709 {
		return math.Exp(x-1) * math.E
	}
	return math.Exp(x)
}

// scalarLog avoids math.Log for denormal numbers, which on amd64 it takes for normal ones.
func scalarLog(x float64) float64 {
	if x < 0x1p-1022 {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

func runPortable(k kernel, dst, src []float64) {
	f := scalar[k]
	for i, x := range src {
		dst[i] = f(x)
	}
}

func powWholePortable(dst, src []float64, exponent int) {
	for i, x := range src {
		product := x
		for range exponent - 1 {
			product *= x
		}
		dst[i] = product
	}
}

func powPortable(dst, src []float64, exponent float64) {
	for i, x := range src {
		if x > 0 && x < 0x1p-1022 && math.Abs(exponent) < 2 { // see scalarLog
			dst[i] = math.Pow(x*0x1p64, exponent) * math.Exp2(-64*exponent)
		} else {
			dst[i] = math.Pow(x, exponent)
		}
	}
}
