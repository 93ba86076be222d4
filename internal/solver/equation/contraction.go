package equation

import "math"

// Without noise, the drift −λy only shrinks the density about the centre. A mesh that shrinks with it keeps jumps and point
// masses in their cells, and has only the nonlinear drift left to follow.

// CanContract reports whether that holds, and whether all mass stays on such a mesh.
func (e *Equation) CanContract() bool {
	const longest = 200 // λt, at which the cells are still far above underflow
	return e.Diffusion == 0 && e.Drift == nil && e.PowerLaws && e.Beta >= 0 && e.Weight == nil && e.Radial == 0 &&
		!e.Ring && !e.Leaks() && e.linearRate()*e.Final < longest
}

// linearRate is that of the part of the drift −λy that is linear in f, where K is 1.
func (e *Equation) linearRate() float64 {
	if e.Alpha == 0 {
		return e.Lambda * (1 + e.Beta)
	}
	return e.Lambda
}

// Shrinkage is the factor by which the mesh shrinks in the given time.
func (e *Equation) Shrinkage(time float64) float64 {
	if !e.Contracts {
		return 1
	}
	return math.Exp(-e.linearRate() * time)
}

// Extent returns the ends of the mesh at the time t, as distances from the given centre. One that contracts starts on the
// initial data's support.
func (e *Equation) Extent(center, t float64) (left, right float64) {
	if left, right = e.Span(center); !e.Contracts {
		return left, right
	}
	for _, x := range e.Initial.Jumps() {
		if y := x - center; y > 0 && e.Initial.Between(x, e.Right) == 0 {
			right = min(right, y)
		} else if y < 0 && e.Initial.Between(e.Left, x) == 0 {
			left = max(left, y)
		}
	}
	return left * e.Shrinkage(t), right * e.Shrinkage(t)
}
