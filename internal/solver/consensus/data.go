package consensus

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/grid"
)

// OfData returns the consensus point of initial data, however far down their tails it lies, and the root mean square distance
// of the weighted mass from it. The points must show where the data and F vary. It is NaN if no mass has a weight.
func (w *Weight) OfData(data *grid.Measure, gamma float64, points []float64, finest float64) (center, width float64) {
	points = slices.Concat(points, w.cuts, data.Jumps(), []float64{w.left, w.right})
	for _, x := range data.Jumps() {
		points = append(points, x-finest, x+finest)
	}
	slices.Sort(points)
	points = slices.Compact(slices.DeleteFunc(points, func(x float64) bool { return x < w.left || x > w.right }))
	least := w.Least()
	logWeight := func(dst, x []float64) {
		w.Objective(dst, x)
		exponents(dst, gamma, least)
	}
	var q peaks
	q.add(func(dst, x []float64) {
		logWeight(dst, x)
		for i, x := range x {
			dst[i] += min(data.LogAt(x), 700)
		}
	}, points, finest)
	for _, atom := range data.PointMasses() {
		value := []float64{0}
		logWeight(value, []float64{atom.X})
		q.X, q.Log = append(q.X, atom.X), append(q.Log, value[0]+math.Log(atom.Mass))
	}
	if math.IsInf(q.normalize(), -1) {
		return math.NaN(), math.NaN()
	}
	top, offset, square := q.X[floats.MaxIdx(q.Log)], 0.0, 0.0
	for k, x := range q.X {
		offset, square = offset+q.Log[k]*(x-top), square+q.Log[k]*(x-top)*(x-top)
	}
	return top + offset, math.Sqrt(max(square-offset*offset, 0))
}

// exponents turns values of F into −γ·(F − least), and into −Inf where they have no weight.
func exponents(values []float64, gamma, least float64) {
	for i, v := range values {
		if values[i] = math.Inf(-1); v < math.Inf(1) {
			values[i] = -gamma * (v - least)
		}
	}
}

// Least is F in its deepest well.
func (w *Weight) Least() float64 {
	if len(w.Wells) == 0 {
		return 0
	}
	return w.depths[0]
}

// LeastBetween is that of F at two points and in the wells between them.
func (w *Weight) LeastBetween(from, to float64) float64 {
	least := w.WellBetween(from, to)
	for _, end := range [2]float64{from, to} {
		if value := w.At(end); value < least {
			least = value
		}
	}
	return least
}

// WellBetween is F in the deepest well between two points, or +Inf.
func (w *Weight) WellBetween(a, b float64) float64 {
	if k := slices.IndexFunc(w.Wells, func(x float64) bool { return (x-a)*(x-b) <= 0 }); k >= 0 {
		return w.depths[k]
	}
	return math.Inf(1)
}
