// Package estimate repeats a computation at tighter and tighter tolerances, until two runs in a row agree. The later one gives
// the values, and their difference the errors. It knows no model.
package estimate

import (
	"fmt"
	"math"
	"slices"
)

// Estimate is a value with its absolute error, which is NaN when there is nothing to compare.
type Estimate struct{ Value, Error float64 }

// Unknown is that of a value which is infinite or not resolved.
func Unknown() Estimate { return Estimate{math.NaN(), math.NaN()} }

// Quantity is one number from two runs.
type Quantity struct {
	Value, Coarse float64 // from the finer run, and from the other
	Scale         float64 // that its errors are relative to
	Systematic    float64 // an error that the two runs share
}

// Comparison estimates the errors of two runs' quantities, and keeps the worst of those that must meet a tolerance.
type Comparison struct {
	Tol float64
	// Floor is the relative error that the finer run may have where the two agree by chance. It is NaN if there is only one
	// run, and so makes every error NaN.
	Floor float64
	Worst Shortfall
}

// Estimate returns the finer value, with an error of its distance from the coarser one, the floor and the systematic part.
func (c *Comparison) Estimate(q Quantity) Estimate {
	return Estimate{q.Value, math.Hypot(q.Value-q.Coarse, c.Floor*q.Scale) + q.Systematic}
}

// Exact returns a value without an error, unless there is only one run.
func (c *Comparison) Exact(value float64) Estimate {
	return c.Estimate(Quantity{Value: value, Coarse: value})
}

// Require notes an error at the time t that must stay below Tol times its scale.
func (c *Comparison) Require(what string, t, err, scale float64) {
	if err == 0 || math.IsNaN(c.Floor) {
		return
	}
	relative := err / scale
	if math.IsNaN(relative) {
		relative = math.Inf(1)
	}
	if relative/c.Tol > c.Worst.Ratio {
		c.Worst = Shortfall{what, t, relative, relative / c.Tol}
	}
}

// Floor returns the usual size of the relative errors of a run with the given tolerance. That is some times the tolerance, or
// more where its relative differences from the run before show that errors add up. It sorts those.
func Floor(tol float64, differences []float64) float64 {
	const perTol, rounding = 10, 1e-14
	floor := perTol*tol + rounding
	if len(differences) == 0 {
		return floor
	}
	slices.Sort(differences)
	return max(floor, differences[3*len(differences)/4]/tightening)
}

// Shortfall is one error, relative to its scale and over the tolerance.
type Shortfall struct {
	What               string
	T, Relative, Ratio float64
}

func (s Shortfall) String() string {
	if math.IsInf(s.Relative, 1) {
		return fmt.Sprintf("the error of %s at t = %.6g is unknown", s.What, s.T)
	}
	digits := 2
	if s.Ratio > 1 && s.Ratio < 2 { // enough to show it above the tolerance
		digits = int(2 - math.Log10(s.Ratio-1))
	}
	return fmt.Sprintf("the relative error of %s at t = %.6g is %.*g", s.What, s.T, digits, s.Relative)
}
