package limit

import (
	"math"
	"slices"

	"fpsolve/internal/check"
)

// A point is approached from the distances farthest·length/ratio^k. The ratio is no power of 2, at which rounding is untypical.
const (
	farthest = 0.11
	ratio    = 3.7
	probes   = 64
	isolated = 5    // the probe, 1.6e-4 of the length away, at which a function must be finite again
	atEnd    = 1e-7 // the share of the length within which a point counts as an end
	batch    = 256
)

func distance(a axis, probe int) float64 {
	return farthest * a.length() * math.Pow(ratio, -float64(probe))
}

// fill replaces the values that are not finite by their limits along an axis, where those exist.
func fill(dst []float64, a axis) {
	var points []int
	for i, v := range dst {
		if !check.IsFinite(v) {
			points = append(points, i)
		}
	}
	for _, side := range [...]float64{-1, 1} {
		points = finiteBeside(a, points, side)
	}
	for points := range slices.Chunk(points, batch) {
		below, above := limitsFrom(a, points, -1), limitsFrom(a, points, 1)
		for k, i := range points {
			found := below[k].meet(above[k])
			if isEnd(a, i, -1) {
				found = above[k]
			} else if isEnd(a, i, 1) {
				found = below[k]
			}
			if found.exists() {
				dst[i] = found.value
			}
		}
	}
}

func isEnd(a axis, i int, side float64) bool { return a.room(i, side) < atEnd*a.length() }

// finiteBeside drops the points that lie in a whole range of undefined values.
func finiteBeside(a axis, points []int, side float64) (kept []int) {
	if len(points) == 0 {
		return nil
	}
	for k, v := range a.beside(points, side*distance(a, isolated)) {
		if check.IsFinite(v) || isEnd(a, points[k], side) {
			kept = append(kept, points[k])
		}
	}
	return kept
}

// limitsFrom returns the one-sided limits at some points.
func limitsFrom(a axis, points []int, side float64) []estimate {
	const resolved = 0x1p-48
	sequences := make([][]float64, len(points))
	for probe := range probes {
		h := distance(a, probe)
		usable := func(i int) bool { return !isEnd(a, i, side) && h < a.room(i, side) && h > resolved*a.coordinate(i) }
		if !slices.ContainsFunc(points, usable) {
			continue
		}
		for k, v := range a.beside(points, side*h) {
			if usable(points[k]) {
				sequences[k] = append(sequences[k], v)
			}
		}
	}
	limits := make([]estimate, len(points))
	for k, sequence := range sequences {
		limits[k] = limitOf(sequence)
	}
	return limits
}
