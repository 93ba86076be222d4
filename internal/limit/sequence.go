package limit

import (
	"math"

	"fpsolve/internal/check"
)

// accuracy is the relative error up to which a limit is accepted. Cancellation of order 3 still leaves that many digits.
const accuracy = 1e-6

// estimate is a limit, or NaN if there is none. Its error is relative to scale.
type estimate struct{ value, scale float64 }

func none() estimate { return estimate{value: math.NaN()} }

func (e estimate) exists() bool { return !math.IsNaN(e.value) }

// meet returns the two-sided limit, given the one from the other side.
func (e estimate) meet(other estimate) estimate {
	scale := max(e.scale, other.scale)
	if !(math.Abs(e.value-other.value) <= 2*accuracy*scale) {
		return none()
	}
	return estimate{(e.value + other.value) / 2, scale}
}

// limitOf returns that of a function's values at geometrically falling distances from a point. The last of them may be ruined by
// cancellation, as those of (eˣ − 1)/x are, and the first may not have reached a narrow feature. So it goes by the last stretch
// over which they converge.
func limitOf(v []float64) estimate {
	const leastStretch, contraction = 4, 0.9
	found, end := none(), 0
	stretch, scale := 0, 0.0
	for k := 2; k < len(v); k++ {
		step, before := v[k]-v[k-1], v[k-1]-v[k-2]
		if !check.IsFinite(before) || !(math.Abs(step) < contraction*math.Abs(before)) {
			stretch, scale = 0, 0
			continue
		}
		stretch++
		scale = max(scale, math.Abs(v[k-2]), math.Abs(v[k]))
		rest := step * (step / (before - step)) // of the geometric series: Aitken's Δ² process
		if stretch < leastStretch || max(math.Abs(step), math.Abs(rest)) > accuracy*scale {
			continue
		}
		found, end = estimate{v[k] + rest, scale}, k
		if math.Abs(found.value) <= math.Abs(step) { // a coefficient that vanishes must do so exactly
			found.value = 0
		}
	}
	switch {
	case !found.exists():
		return constant(v)
	case diverges(v[end:]):
		return none()
	}
	return found
}

// constant is the limit of values that are all the same but for rounding, the first few apart.
func constant(v []float64) estimate {
	if len(v) <= 2*isolated {
		return none()
	}
	value := v[isolated]
	for _, other := range v[isolated:] {
		if !(math.Abs(other-value) <= 1e-12*math.Abs(value)) {
			return none()
		}
	}
	return estimate{value, math.Abs(value)}
}

// diverges reports whether values that had seemed to settle go on to grow like a power of the distance, as at a weak pole.
// Rounding errors grow too, but erratically.
func diverges(v []float64) bool {
	const leastSteps = 3
	steady, before := 0, 0.0
	for k := 2; k < len(v) && steady < leastSteps; k++ {
		growth := (v[k] - v[k-1]) / (v[k-1] - v[k-2])
		steady++
		if !(growth > 0.9 && math.Abs(growth/before-1) < 0.05) {
			steady = 0
		}
		before = growth
	}
	return steady == leastSteps
}
