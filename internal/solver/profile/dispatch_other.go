//go:build !amd64 || purego

package profile

var (
	correlateByPath = [...]func(dst, v []float64, weights *[width]float64){correlate}
	fadeByPath      = [...]func(dst, masses, capacity, blending []float64, weight float64){fade}
	tallyByPath     = [...]func(integral, moment, size, err, y, mass, values []float64){tally}
)
