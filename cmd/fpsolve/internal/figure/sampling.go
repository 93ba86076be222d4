package figure

import (
	"math"

	"fpsolve/internal/check"
)

// visible returns the least change in y that is a given share of its range, and more than a solver's noise.
func visible(y []float64, share float64) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range y {
		if check.IsFinite(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	return max(share*(high-low), 1e-4*max(high, -low))
}

// Bends returns the points at which straight lines would miss a curve: those that lie well off the line between their
// neighbours, by more than their errors.
func Bends(x, y, errors []float64) (points []int) {
	allowed := visible(y, 0.015)
	for i := 1; i < len(x)-1; i++ {
		off := math.Abs(y[i-1] + (y[i+1]-y[i-1])*(x[i]-x[i-1])/(x[i+1]-x[i-1]) - y[i])
		if off > allowed && check.IsFinite(off) && !(off < 2*errors[i]) {
			points = append(points, i)
		}
	}
	return points
}

// Turns counts how often a curve visibly changes from rising to falling, or back.
func Turns(y []float64) (turns int) {
	least, way := visible(y, 0.03), 0.0
	extreme := math.NaN()
	for _, v := range y {
		switch change := v - extreme; {
		case !check.IsFinite(v):
		case math.IsNaN(change) || way*change > 0:
			extreme = v
		case math.Abs(change) > least:
			if way != 0 {
				turns++
			}
			extreme, way = v, math.Copysign(1, change)
		}
	}
	return turns
}
