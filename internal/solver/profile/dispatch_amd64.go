//go:build !purego

package profile

var (
	correlateByPath = [...]func(dst, v []float64, weights *[width]float64){correlate, correlateAVX2, correlateAVX512}
	fadeByPath      = [...]func(dst, masses, capacity, blending []float64, weight float64){fade, fadeAVX2, fadeAVX512}
	tallyByPath     = [...]func(integral, moment, size, err, y, mass, values []float64){tally, tallyAVX2, tallyAVX512}
)
