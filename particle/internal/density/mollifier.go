package density

import "math"

// gaussianTaps is the share of a normal density, with a standard deviation of one bin, in the bins about its mean.
var gaussianTaps = func() (taps [9]float64) {
	reach := float64(len(taps)) / 2
	for i := range taps {
		edge := float64(i) - reach
		taps[i] = (math.Erf((edge+1)/math.Sqrt2) - math.Erf(edge/math.Sqrt2)) / (2 * math.Erf(reach/math.Sqrt2))
	}
	return taps
}()

// Mollifier is the weights that a bin gives to those around it, itself in the middle. They add up to 1.
type Mollifier []float64

// The mollifiers. Box leaves the histogram as it is.
var (
	Box      = Mollifier{1}
	Gaussian = Mollifier(gaussianTaps[:])
)

// Apply sets dst to src averaged with the weights. The ends are mirrors, so the sum is kept.
func (m Mollifier) Apply(dst, src []float64) {
	if len(m) == 1 {
		copy(dst, src)
		return
	}
	n, reach := len(src), len(m)/2
	for i := range dst {
		sum := 0.0
		for t, tap := range m {
			j := i + t - reach
			for j < 0 || j >= n {
				j = -1 - j
				if j < 0 {
					j += 2 * n
				}
			}
			sum += tap * src[j]
		}
		dst[i] = sum
	}
}
