//go:build !amd64 || purego

package vec

func supported() Path { return Portable }

func run(k kernel, dst, src []float64)          { runPortable(k, dst, src) }
func powWhole(dst, src []float64, exponent int) { powWholePortable(dst, src, exponent) }
func pow(dst, src []float64, exponent float64)  { powPortable(dst, src, exponent) }
