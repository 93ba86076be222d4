// Package landscape finds the density without flux for any fixed drift b and coefficients H and K.
//
// Put u = |H|^n f, with n = 2, 1 or 0 for the noise of Itô, Stratonovich or Fick, Φ′ = −b/(D H²) and κ = β K |H|^(−nα).
// Then w = u^(−α) obeys the linear equation w′ = αΦ′ (w + κ), so w = A e^(αΦ) + J, where J is the solution whose least
// value is 0 and the mass fixes A ≥ 0. A = 0 is the critical profile.
//
// The density can be singular, and barely integrable, where b or H vanishes. So the domain is cut at such landmarks,
// the coefficients beside each are fitted by a power of the distance s, and all integrals are taken in τ = ln s.
// J is summed outward from its minima, in terms of one sign. Sizes are kept as logarithms.
package landscape

import (
	"fmt"
	"math"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
)

// Function sets dst[i] to a value at the position x[i], which lies y[i] from the centre.
type Function = func(dst, x, y []float64)

// Equation is a valid equation between reflecting walls.
type Equation struct {
	Drift, H, K Function // nil is 1
	Diffusion   float64  // D
	Alpha, Beta float64
	NoisePower  float64 // n
	Radial      int     // the dimension, or 0 on a line
	Center      float64
	Left, Right float64 // may be infinite

	Breaks   []float64      // declared features, of unknown width
	Features feature.Finder // nil for functions that can only be sampled
}

// The coefficients, in the order in which they are kept.
const (
	drift = iota
	noise
	crowding
	coefficients
)

var names = [coefficients]string{"drift", "H", "K"}

// linear returns the equation with β = 0 and α = 1 that e amounts to, if there is one.
func (e Equation) linear() Equation {
	if b, k, beta := e.Drift, e.K, e.Beta; e.Alpha == 0 && beta != 0 {
		e.Drift = func(dst, x, y []float64) {
			weight := make([]float64, len(dst))
			evaluate(b, dst, x, y)
			evaluate(k, weight, x, y)
			for i := range dst {
				dst[i] *= 1 + beta*weight[i]
			}
		}
	}
	if e.Alpha == 0 || e.Beta == 0 {
		e.Alpha, e.Beta, e.K = 1, 0, nil
	}
	return e
}

func evaluate(f Function, dst, x, y []float64) {
	if f != nil {
		f(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = 1
	}
}

func (e *Equation) function(which int) Function { return [...]Function{e.Drift, e.H, e.K}[which] }

// values sets dst to b, |H| or K. What is about to underflow counts as 0, since its digits are going.
func (e *Equation) values(which int, dst, x, y []float64) {
	evaluate(e.function(which), dst, x, y)
	for i, v := range dst {
		if math.Abs(v) < 1e-290 {
			dst[i] = 0
		} else if which == noise {
			dst[i] = math.Abs(v)
		}
	}
}

// beside returns a coefficient at x + offset. About the centre the offset is not rounded.
func (e *Equation) beside(which int, x, offset float64) float64 {
	v := [3]float64{0, x + offset, x - e.Center + offset}
	e.values(which, v[:1], v[1:2], v[2:])
	return v[0]
}

func checkValue(which int, x, v float64) error {
	want := "must be finite inside the domain"
	switch {
	case !check.IsFinite(v):
	case which == crowding && v < 0:
		want = "must not be negative"
	case which == noise && v == 0:
		want = "must not vanish over a stretch; without noise there is no steady profile, so " + advice
	default:
		return nil
	}
	return &check.Error{Name: names[which], Value: fmt.Sprintf("%.6g at x = %.6g", v, x), Want: want}
}

const advice = "use solve with a long time"

func (f *flank) noProfile() error {
	return f.singular("the mass collects there, and leaves no steady profile;")
}

func (f *flank) parted() error { return f.singular("it parts the domain; put a wall there, or") }

func (f *flank) singular(effect string) error {
	name, how := "H", "vanishes"
	switch {
	case f.laws[noise].Power > 0:
	case f.laws[drift].Power < 0:
		name, how = "drift", "grows"
	default:
		name, how = "K", "grows"
	}
	return &check.Error{Name: name, Want: fmt.Sprintf("%s so fast toward x = %.6g that %s %s", how, f.origin, effect, advice)}
}

func unresolved(x float64) error {
	return fmt.Errorf("the drift, H or K is too rough or too singular near x = %.6g for a steady state; narrow the domain, or %s", x, advice)
}
