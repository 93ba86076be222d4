package grid

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fpsolve/internal/check"
)

// bandwidth returns a kernel's deviation for sorted values that are not all equal, by the two-stage direct plug-in rule.
// Unlike a rule of thumb, it does not blur separate peaks into one.
func bandwidth(x []float64) float64 {
	n := float64(len(x))
	scale := stat.StdDev(x, nil)
	if quartiles := x[len(x)*3/4] - x[len(x)/4]; quartiles > 0 {
		scale = min(scale, quartiles/1.349)
	}
	gaps := newGaps(x, scale)
	// ψ(r) = ∫ f f⁽ʳ⁾ in units of the scale: ψ(8) from a Gaussian, and each gives the best width for the next.
	psi := 105 / (32 * math.SqrtPi)
	psi = gaps.functional(math.Pow(30*bell(0)/(psi*n), 1.0/9), 6)
	psi = gaps.functional(math.Pow(-6*bell(0)/(psi*n), 1.0/7), 4)
	if width := math.Pow(1/(2*math.SqrtPi*psi*n), 0.2); width > 0 && check.IsFinite(width) {
		return scale * width
	}
	return scale * math.Pow(n, -0.2)
}

// gaps holds the share of all ordered pairs of values that lie each whole number of steps apart.
type gaps []float64

const gapStep = 1.0 / 200 // in units of the scale

func newGaps(x []float64, scale float64) gaps {
	const bins = 4000 // about the median; the far tails add little to a derivative
	shares := make([]float64, bins)
	for _, v := range x {
		if place := (v-x[len(x)/2])/scale/gapStep + bins/2; place >= 0 && place < bins {
			shares[int(place)] += 1 / float64(len(x))
		}
	}
	g := make(gaps, bins)
	for steps := range g {
		g[steps] = float64(min(steps, 1)+1) * floats.Dot(shares[steps:], shares[:bins-steps])
	}
	return g
}

// functional estimates ψ of an even order, with a kernel of the given width.
func (g gaps) functional(width float64, order int) (sum float64) {
	for steps, share := range g {
		z := float64(steps) * gapStep / width
		before, hermite := 1.0, z
		for k := 1; k < order; k++ {
			before, hermite = hermite, z*hermite-float64(k)*before
		}
		sum += share * hermite * bell(z)
	}
	return sum / math.Pow(width, float64(order+1))
}
