// Package limit gives a function its limit where it evaluates to NaN or ±Inf at an isolated point, as sin(x)/x does at 0.
package limit

import (
	"math"

	"fpsolve/internal/arith"
	"fpsolve/internal/check"
)

// Field sets dst[i] to a value at the position x[i], which lies y[i] from the centre, and at the time t.
type Field = func(dst, x, y []float64, t float64)

// Box is where a function is used: between Left and Right, which may be infinite, and from the time 0 to Final.
type Box struct{ Left, Right, Final float64 }

// Extend returns f with its removable singularities filled.
func (b Box) Extend(f Field) Field {
	return func(dst, x, y []float64, t float64) {
		f(dst, x, y, t)
		b.Fill(f, dst, x, y, t)
	}
}

// Fill replaces each of the values of f in dst that is not finite by its limit in t, or else in x, if that exists. At an end
// of the box the limit is one-sided.
func (b Box) Fill(f Field, dst, x, y []float64, t float64) {
	if !surelyFinite(dst) {
		fill(dst, timeAxis{f, x, y, t, b.Final})
		fill(dst, spaceAxis{f, x, y, t, b.Left, b.Right})
	}
}

// FillFixed is [Box.Fill] for a function that does not depend on time.
func (b Box) FillFixed(f func(dst, x, y []float64), dst, x, y []float64) {
	if !surelyFinite(dst) {
		fill(dst, spaceAxis{func(dst, x, y []float64, _ float64) { f(dst, x, y) }, x, y, 0, b.Left, b.Right})
	}
}

// surelyFinite is a test that costs ordinary functions next to nothing.
func surelyFinite(values []float64) bool { return check.IsFinite(arith.Dot(values, values)) }

// axis is a direction in which given points are approached.
type axis interface {
	length() float64
	// room is the distance from point i to the end of the axis, on the side −1 or 1.
	room(i int, side float64) float64
	// coordinate is the number whose rounding bounds how near to point i one can come.
	coordinate(i int) float64
	// beside returns the function's values at an offset from the points, or at the end of the axis if that is nearer.
	beside(points []int, offset float64) []float64
}

type timeAxis struct {
	f        Field
	x, y     []float64
	t, final float64
}

func (a timeAxis) length() float64                  { return a.final }
func (a timeAxis) room(_ int, side float64) float64 { return room(a.t, 0, a.final, side) }
func (a timeAxis) coordinate(int) float64           { return a.t }

func (a timeAxis) beside(points []int, offset float64) []float64 {
	n := len(points)
	values, x, y := make([]float64, n), make([]float64, n), make([]float64, n)
	for k, i := range points {
		x[k], y[k] = a.x[i], a.y[i]
	}
	a.f(values, x, y, min(max(a.t+offset, 0), a.final))
	return values
}

type spaceAxis struct {
	f              Field
	x, y           []float64
	t, left, right float64
}

func (a spaceAxis) length() float64 {
	if math.IsInf(a.right-a.left, 1) {
		return 1
	}
	return a.right - a.left
}

func (a spaceAxis) room(i int, side float64) float64 { return room(a.x[i], a.left, a.right, side) }
func (a spaceAxis) coordinate(i int) float64         { return min(math.Abs(a.x[i]), math.Abs(a.y[i])) }

func (a spaceAxis) beside(points []int, offset float64) []float64 {
	n := len(points)
	values, x, y := make([]float64, n), make([]float64, n), make([]float64, n)
	for k, i := range points {
		shift := min(max(offset, a.left-a.x[i]), a.right-a.x[i])
		x[k], y[k] = a.x[i]+shift, a.y[i]+shift
	}
	a.f(values, x, y, a.t)
	return values
}

func room(at, low, high, side float64) float64 {
	if side < 0 {
		return at - low
	}
	return high - at
}
