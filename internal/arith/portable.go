package arith

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

var portable = kernels{
	add: func(dst, a, b []float64) { floats.AddTo(dst, a, b) },
	sub: func(dst, a, b []float64) { floats.SubTo(dst, a, b) },
	mul: func(dst, a, b []float64) { floats.MulTo(dst, a, b) },
	div: func(dst, a, b []float64) { floats.DivTo(dst, a, b) },
	dot: floats.Dot,
	bins: func(dst []int32, a []float64, start, perUnit float64) (least, greatest float64) {
		least, greatest = math.Inf(1), math.Inf(-1)
		for i := range dst {
			place := (a[i] - start) * perUnit
			dst[i], least, greatest = int32(place), min(least, place), max(greatest, place)
		}
		return least, greatest
	},
	min: func(dst, a, b []float64) {
		for i := range dst {
			dst[i] = min(a[i], b[i])
		}
	},
	max: func(dst, a, b []float64) {
		for i := range dst {
			dst[i] = max(a[i], b[i])
		}
	},
	less: func(dst, a, b []float64) {
		for i := range dst {
			dst[i] = Truth(a[i] < b[i])
		}
	},
	atMost: func(dst, a, b []float64) {
		for i := range dst {
			dst[i] = Truth(a[i] <= b[i])
		}
	},
	abs: func(dst, a []float64) {
		for i := range dst {
			dst[i] = math.Abs(a[i])
		}
	},
	affine: func(dst, a []float64, scale, offset float64) {
		for i := range dst {
			dst[i] = a[i]*scale + offset
		}
	},
	addSquares: func(dst, a []float64, weight float64) {
		for i := range dst {
			dst[i] += weight * a[i] * a[i]
		}
	},
	choose:  choosePortable,
	stretch: stretchPortable,
	moments: momentsPortable,
}

// Truth is 1 for true and 0 for false.
func Truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func choosePortable(dst, condition, a, b []float64) {
	for i, c := range condition {
		switch {
		case c == 0:
			dst[i] = b[i]
		case math.IsNaN(c):
			dst[i] = c
		default:
			dst[i] = a[i]
		}
	}
}

func stretchPortable(dst, factor []float64, center, mirrorLow, mirrorHigh, low, high float64) {
	for i, x := range dst {
		x = (x-center)*factor[i] + center
		if x < low || x > high {
			x = max(x, mirrorLow-x)
			x = min(high, max(low, min(x, mirrorHigh-x)))
		}
		dst[i] = x
	}
}

func momentsPortable(a []float64, about, scale float64) (sum, squares float64) {
	for _, x := range a {
		y := (x - about) * scale
		sum += y
		squares += y * y
	}
	return sum, squares
}
