package analysis

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/arith"
	"fpsolve/internal/check"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/survey"

	"gonum.org/v1/gonum/floats"
)

// breakResolution is the share of the domain's length to which sampling can place a kink.
const breakResolution = 1e-6

// indistinct reports whether two points are too close to be two breakpoints of a mesh.
func indistinct(d model.Domain, a, b float64) bool { return math.Abs(a-b) < breakResolution*d.Length() }

// driftAt returns the drift as a function of x, without the interaction's part. The solver reports invalid values where it
// needs them.
func driftAt(m *model.Model, center, t float64) survey.Function {
	var y []float64
	return func(dst, x []float64) {
		y = slab.Fit(y, len(x))
		arith.Affine(y, x, 1, m.YAt(center)-center)
		_ = m.Drift(dst, x, y, t)
	}
}

// sumOfCoefficients returns a sum of the drift, H² and K that breaks where any of them does, short of a coincidence that π
// rules out.
func sumOfCoefficients(m *model.Model) func(dst, x []float64, center, t float64) {
	var work, y []float64
	return func(dst, x []float64, center, t float64) {
		work, y = slab.Fit(work, len(x)), slab.Fit(y, len(x))
		arith.Affine(y, x, 1, m.YAt(center)-center)
		clear(dst)
		if m.Powers == nil {
			_ = m.Coefficients(dst, work, x, y, t)
			floats.AddScaled(dst, math.Pi, work)
		}
		if m.Drift != nil {
			_ = m.Drift(work, x, y, t)
			floats.AddScaled(dst, 1/math.Pi, work)
		}
	}
}

// probePoints are a few that are spread over the domain.
func probePoints(d model.Domain) []float64 {
	const count = 32
	x := make([]float64, count)
	for i := range x {
		x[i] = d.Left + d.Length()*(float64(i)+1/math.Phi)/count
	}
	return x
}

// driftRate compares the median drift with the size of the domain. For −λy about its middle that gives λ.
func driftRate(e *Epoch, times []float64) float64 {
	m := e.Model
	if m.Drift == nil {
		return m.Lambda
	}
	x := probePoints(m.Domain)
	b, speed := make([]float64, len(x)), 0.0
	for _, t := range times {
		driftAt(m, e.Center, t)(b, x)
		for i := range b {
			b[i] = math.Abs(b[i])
		}
		slices.Sort(b)
		speed = max(speed, b[len(b)/2])
	}
	if e.Kernel != nil {
		speed += m.Mass * e.Kernel.Size / 4
	}
	if !check.IsFinite(speed) {
		return 1 / m.Final
	}
	return max(1/m.Final, 4*speed/m.Domain.Length())
}

// findBreaks returns the breakpoints that stay in their place, and reports whether others move, with the centre or in time.
func findBreaks(e *Epoch, times []float64) (fixed []float64, moving bool) {
	const most = 64
	m, d, sum := e.Model, e.Model.Domain, sumOfCoefficients(e.Model)
	at := func(center, t float64) []float64 {
		return survey.Of(func(dst, x []float64) { sum(dst, x, center, t) }, d.Left, d.Right).Breaks(most)
	}
	for _, t := range times {
		found, center, later := at(e.Center, t), e.Center, t
		if e.Weight != nil {
			center += 1e-3 * d.Length()
		}
		if m.Varies {
			later += 1e-3 * m.Final
		}
		if len(found) > 0 && (center != e.Center || later != t) {
			others, all := at(center, later), len(found)
			found = slices.DeleteFunc(found, func(x float64) bool {
				return !slices.ContainsFunc(others, func(other float64) bool { return indistinct(d, x, other) })
			})
			moving = moving || len(found) < all
		}
		fixed = append(fixed, found...)
	}
	slices.Sort(fixed)
	return slices.CompactFunc(fixed, func(a, b float64) bool { return indistinct(d, a, b) }), moving
}

// snapBreaks puts each on a singular point that it cannot be told from, so that all later code can ask for the same point. One
// on a singular centre goes with that.
func snapBreaks(e *Epoch) {
	d := e.Model.Domain
	e.Breaks = slices.DeleteFunc(e.Breaks, func(x float64) bool { return e.Central.Singular() && indistinct(d, x, e.Center) })
	for k, x := range e.Breaks {
		for _, p := range e.Points {
			if indistinct(d, x, p.x) {
				e.Breaks[k] = p.x
			}
		}
	}
}

// checkPoles returns an error for a breakpoint toward which the drift grows without bound.
func checkPoles(e *Epoch, t float64) error {
	m := e.Model
	for _, x := range e.Breaks {
		for _, near := range [2]float64{-1e-10, 1e-10} {
			size := func(times float64) float64 {
				return math.Abs(m.At(e.Center, x-e.Center+times*near*m.Domain.Length(), t).Advection)
			}
			if size(1) > 1.1*size(100) && size(100) > 1.1*size(1e4) {
				if m.Domain.Same(x, 0) {
					x = 0
				}
				return &check.Error{Name: "drift", Value: fmt.Sprintf("unbounded at x = %.6g", x), Want: "must be finite inside the domain"}
			}
		}
	}
	return nil
}
