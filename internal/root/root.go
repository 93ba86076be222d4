// Package root finds a zero of a function of one variable.
package root

import (
	"errors"
	"fmt"
	"math"
)

// ErrNoBracket is wrapped by the error for a function that has the same sign at both ends.
var ErrNoBracket = errors.New("no sign change")

const (
	epsilon = 0x1p-52
	// Bisection crosses the whole range of float64 in about 2100 steps.
	maxSteps = 10_000
)

type point struct{ x, f float64 }

// Find returns a zero of f between a and b, where f must have opposite signs, by Brent's method. The result is within
// absTol, plus a few units in its last place, of a sign change. f may be infinite; a NaN is an error.
func Find(f func(float64) float64, a, b, absTol float64) (float64, error) {
	return refine(f, point{a, f(a)}, point{b, f(b)}, absTol)
}

// FindIncreasing returns the zero of an increasing f. It walks from start in growing steps until the sign changes,
// and goes on as [Find].
func FindIncreasing(f func(float64) float64, start, step, absTol float64) (float64, error) {
	near := point{start, f(start)}
	if near.f > 0 {
		step = -step
	}
	for ; step != 0 && math.Abs(near.x+step) <= math.MaxFloat64; step *= 4 {
		far := point{near.x + step, f(near.x + step)}
		if !sameSign(near.f, far.f) {
			return refine(f, near, far, absTol)
		}
		near = far
	}
	return math.NaN(), fmt.Errorf("root: %w from %v to %v", ErrNoBracket, start, near.x)
}

func sameSign(a, b float64) bool { return a > 0 && b > 0 || a < 0 && b < 0 }

// refine keeps the zero between best and other; last is the previous best.
func refine(f func(float64) float64, other, best point, absTol float64) (float64, error) {
	if sameSign(other.f, best.f) {
		return math.NaN(), fmt.Errorf("root: %w from %v to %v", ErrNoBracket, other.x, best.x)
	}
	last := other
	step := best.x - other.x
	earlier := step
	for range maxSteps {
		if math.IsNaN(best.f) || math.IsNaN(other.f) {
			return math.NaN(), fmt.Errorf("root: the function is NaN at %v or %v", other.x, best.x)
		}
		if math.Abs(other.f) < math.Abs(best.f) {
			last, best, other = best, other, best
		}
		tol := max(epsilon*math.Abs(best.x)+absTol/2, math.SmallestNonzeroFloat64)
		half := other.x/2 - best.x/2
		if best.f == 0 || math.Abs(half) <= tol {
			return best.x, nil
		}
		// An interpolated step must stay well inside the bracket and shrink faster than bisection would.
		guess := interpolate(last, best, other)
		if share := guess / half; share >= 0 && share < 1.5 && math.Abs(earlier) >= tol && math.Abs(guess) < math.Abs(earlier)/2 {
			earlier, step = step, guess
		} else {
			earlier, step = half, half
		}
		x := best.x + math.Copysign(max(math.Abs(step), tol), half)
		last, best = best, point{x, f(x)}
		if sameSign(best.f, other.f) {
			other = last
			earlier, step = best.x-last.x, best.x-last.x
		}
	}
	return math.NaN(), fmt.Errorf("root: no convergence between %v and %v", other.x, best.x)
}

// interpolate returns the step from best to the zero of the inverse parabola through the three points, or of the
// secant when two coincide. It is NaN where that cannot be trusted.
func interpolate(last, best, other point) float64 {
	if math.Abs(last.f) <= math.Abs(best.f) || math.IsInf(last.f, 0) || math.IsInf(other.f, 0) {
		return math.NaN()
	}
	toLast := (last.x - best.x) * (best.f / (best.f - last.f))
	if last.x == other.x {
		return toLast
	}
	toOther := (other.x - best.x) * (best.f / (best.f - other.f))
	weight := other.f / (other.f - last.f)
	return weight*toLast + (1-weight)*toOther
}
