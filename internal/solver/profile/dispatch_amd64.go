//go:build !purego

package profile

var correlateByPath = [...]func(dst, v []float64, weights *[width]float64){correlate, correlateAVX2, correlateAVX512}
