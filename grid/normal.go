package grid

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// normal is a Gaussian of mass 1, cut at left and right.
type normal struct{ mean, sd, left, right float64 }

func (n normal) standard(x float64) float64 { return (x - n.mean) / n.sd }

func bell(z float64) float64 { return math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi) }

func upperTail(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }

func (n normal) at(x float64) float64 { return bell(n.standard(x)) / n.sd }

func (n normal) between(a, b float64) float64 {
	za, zb := n.standard(a), n.standard(b)
	width, z := (b-a)/n.sd, (za+zb)/2
	switch {
	case width*(1+math.Abs(z)) < 0.03: // a difference of tails would cancel: integrate the Taylor series
		z2, w2 := z*z, width*width
		return bell(z) * width * (1 + w2*((z2-1)/24+w2*(z2*(z2-6)+3)/1920))
	case z > 0:
		return upperTail(za) - upperTail(zb)
	default:
		return upperTail(-zb) - upperTail(-za)
	}
}

func (n normal) quantile(mass float64) float64 {
	z := n.standard(n.left)
	if z > 0 {
		return n.mean - n.sd*mathext.NormalQuantile(max(upperTail(z)-mass, 0))
	}
	return n.mean + n.sd*mathext.NormalQuantile(min(max(upperTail(-z)+mass, 0), 1))
}

func (n normal) max() float64 { return n.at(min(max(n.mean, n.left), n.right)) }

func (n normal) flat() shape { return n }

func (n normal) jumps() []float64 { return nil }

func (n normal) outside() float64 {
	return upperTail(-n.standard(n.left)) + upperTail(n.standard(n.right))
}
