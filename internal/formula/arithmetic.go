package formula

import "math"

func addSlices(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

func subtractSlices(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

func multiplySlices(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func divideSlices(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = a[i] / b[i]
	}
}

func lessSlices(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = truth(a[i] < b[i])
	}
}

func atMostSlices(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = truth(a[i] <= b[i])
	}
}

func minSlices(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = min(a[i], b[i])
	}
}

func maxSlices(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = max(a[i], b[i])
	}
}

func absSlice(dst, a, _, _ []float64) {
	for i := range dst {
		dst[i] = math.Abs(a[i])
	}
}

func chooseSlices(dst, condition, a, b []float64) {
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
