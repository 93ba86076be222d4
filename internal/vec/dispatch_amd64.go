//go:build !purego

package vec

import (
	"math"

	"golang.org/x/sys/cpu"
)

func supported() Path {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return Portable
	case !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ || !cpu.X86.HasAVX512VL:
		return AVX2
	}
	return AVX512
}

func run(k kernel, dst, src []float64) {
	var skipped float64
	switch active {
	case AVX512:
		skipped = runAVX512(k, dst, src)
	case AVX2:
		skipped = runAVX2(k, dst, src)
	default:
		runPortable(k, dst, src)
	}
	if skipped > 0 { // Sin or Cos has copied huge arguments, which no result can be mistaken for
		for i, x := range dst {
			if math.Abs(x) > 1 {
				dst[i] = scalar[k](x)
			}
		}
	}
}

func runAVX2(k kernel, dst, src []float64) (skipped float64) {
	switch k {
	case expKernel:
		expAVX2(dst, src)
	case expm1Kernel:
		expm1AVX2(dst, src)
	case logKernel:
		logAVX2(dst, src)
	case log1pKernel:
		log1pAVX2(dst, src)
	case sinKernel:
		return sinAVX2(dst, src)
	case cosKernel:
		return cosAVX2(dst, src)
	case sqrtKernel:
		sqrtAVX2(dst, src)
	case powHalfKernel:
		powHalfAVX2(dst, src)
	}
	return 0
}

func runAVX512(k kernel, dst, src []float64) (skipped float64) {
	switch k {
	case expKernel:
		expAVX512(dst, src)
	case expm1Kernel:
		expm1AVX512(dst, src)
	case logKernel:
		logAVX512(dst, src)
	case log1pKernel:
		log1pAVX512(dst, src)
	case sinKernel:
		return sinAVX512(dst, src)
	case cosKernel:
		return cosAVX512(dst, src)
	case sqrtKernel:
		sqrtAVX512(dst, src)
	case powHalfKernel:
		powHalfAVX512(dst, src)
	}
	return 0
}

func powWhole(dst, src []float64, exponent int) {
	switch active {
	case AVX512:
		powWholeAVX512(dst, src, exponent)
	case AVX2:
		powWholeAVX2(dst, src, exponent)
	default:
		powWholePortable(dst, src, exponent)
	}
}

func pow(dst, src []float64, exponent float64) {
	if size := math.Abs(exponent); active == Portable || !(size >= 1e-100 && size <= 1e10) {
		powPortable(dst, src, exponent)
		return
	}
	// A negative base has whole powers only, and passes its sign to the odd ones.
	baseMask, signMask := uint64(math.MaxUint64), uint64(0)
	if whole := int64(exponent); float64(whole) == exponent {
		baseMask, signMask = math.MaxInt64, uint64(whole)<<63
	}
	if active == AVX512 {
		powAVX512(dst, src, exponent, baseMask, signMask)
	} else {
		powAVX2(dst, src, exponent, baseMask, signMask)
	}
}
