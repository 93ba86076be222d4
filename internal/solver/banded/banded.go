// Package banded solves the linear systems of conservative implicit steps,
//
//	x[i] = source[i] + T[i+1] − T[i],      T[j] = transfer[j] + scale · Σₖ band[k][j] · x[j+k−half],
//
// where T[j] passes from unknown j to unknown j−1, T[0] = T[n] = 0, and half is 1 or 4.
//
// The elimination carries T itself, and forms no pivot as a difference of large terms. So x keeps its sum, and its small
// entries their relative accuracy, even where T is 1e20 times x.
package banded

import (
	"math"

	"fpsolve/internal/solver/slab"
)

// Half is the most unknowns on each side of a transfer that it depends on.
const Half = 4

// Factors is an eliminated system. The zero value is ready for Factor.
type Factors struct {
	rows []row
	wide []reach // empty for half = 1
}

// row is what is left of one equation: x[i] = y[i] + next·x[i+1], but for the terms in its reach.
type row struct {
	perPivot     float64
	kept, passed float64 // the pivot's shares from the unknowns up to this one, and from the transfer beyond it
	next         float64
}

type reach struct{ before, after [Half - 1]float64 }

// Factor eliminates the system of the given band, whose 2 or 8 slices have one entry more than there are unknowns.
// Entries that belong to no unknown, and those of the two ends, must be 0.
func (f *Factors) Factor(band [][]float64, scale float64) {
	n := len(band[0]) - 1
	f.rows = slab.Fit(f.rows, n)
	if len(band) == 2 {
		f.wide = f.wide[:0]
		f.factorNarrow(band[0][1:], band[1][1:], scale)
		return
	}
	f.wide = slab.Fit(f.wide, n)
	f.factorWide(band, scale)
}

func (f *Factors) factorNarrow(own, next []float64, scale float64) {
	capacity := 1.0
	for i := range f.rows {
		outflow, inflow := -scale*own[i], scale*next[i]
		per := 1 / (capacity + outflow)
		f.rows[i] = row{per, capacity * per, outflow * per, inflow * per}
		capacity = 1 + capacity*per*inflow
	}
}

func (f *Factors) factorWide(band [][]float64, scale float64) {
	rows := f.rows
	n := len(rows)
	wide := f.wide[:n]
	a0, a1, a2, a3 := band[0][1:][:n], band[1][1:][:n], band[2][1:][:n], band[3][1:][:n]
	a4, a5, a6, a7 := band[4][1:][:n], band[5][1:][:n], band[6][1:][:n], band[7][1:][:n]
	var t0, t1, t2, t3 float64 // T[i] by x[i] to x[i+3]
	// x[i−3], x[i−2] and x[i−1] by the four unknowns after each.
	var p0, p1, p2, p3, q0, q1, q2, q3, r0, r1, r2, r3 float64
	for i := range rows {
		l0 := scale * a0[i]
		l1 := scale*a1[i] + l0*p0
		l2 := scale*a2[i] + l0*p1 + l1*q0
		outflow := -(scale*a3[i] + l0*p2 + l1*q1) - l2*r0
		e1 := scale*a4[i] + l0*p3 + l1*q2 + l2*r1
		e2 := scale*a5[i] + l1*q3 + l2*r2
		e3 := scale*a6[i] + l2*r3
		e4 := scale * a7[i]
		per := 1 / (1 + t0 + outflow)
		kept, passed := (1+t0)*per, outflow*per
		p0, p1, p2, p3, q0, q1, q2, q3 = q0, q1, q2, q3, r0, r1, r2, r3
		r0, r1, r2, r3 = (e1-t1)*per, (e2-t2)*per, (e3-t3)*per, e4*per
		t0, t1, t2, t3 = kept*e1+passed*t1, kept*e2+passed*t2, kept*e3+passed*t3, kept*e4
		row, reach := &rows[i], &wide[i]
		row.perPivot, row.kept, row.passed, row.next = per, kept, passed, r0
		reach.before[0], reach.before[1], reach.before[2] = l0, l1, l2
		reach.after[0], reach.after[1], reach.after[2] = r1, r2, r3
	}
}

// Solve replaces the source in x by the solution, for the given transfers times scale.
func (f *Factors) Solve(x, transfer []float64, scale float64) {
	var lack float64
	var largest int
	if len(f.wide) == 0 {
		lack, largest = f.solveNarrow(x, transfer[1:], scale)
	} else {
		lack, largest = f.solveWide(x, transfer[1:], scale)
	}
	// Back substitution rounds most where its terms are largest, as at an unknown that takes in great transfers. That one
	// follows from the sum of all instead.
	x[largest] += lack
}

func (f *Factors) solveNarrow(x, transfer []float64, scale float64) (lack float64, largest int) {
	rows := f.rows
	x, transfer = x[:len(rows)], transfer[:len(rows)]
	var carried, peak float64
	for i := range rows {
		r, held, gain := &rows[i], x[i]-carried, scale*transfer[i]
		lack += x[i]
		y := (held + gain) * r.perPivot
		x[i], carried = y, r.kept*gain-r.passed*held
	}
	next := 0.0
	for i := len(rows) - 1; i >= 0; i-- {
		next = x[i] + rows[i].next*next
		if size := math.Abs(x[i]) + math.Abs(next); size > peak {
			peak, largest = size, i
		}
		x[i], lack = next, lack-next
	}
	return lack, largest
}

func (f *Factors) solveWide(x, transfer []float64, scale float64) (lack float64, largest int) {
	rows := f.rows
	x, transfer, wide := x[:len(rows)], transfer[:len(rows)], f.wide[:len(rows)]
	var carried, peak, y1, y2, y3 float64
	for i := range rows {
		r, l, held := &rows[i], &wide[i].before, x[i]-carried
		lack += x[i]
		gain := scale*transfer[i] + l[0]*y3 + l[1]*y2 + l[2]*y1
		y1, y2, y3 = (held+gain)*r.perPivot, y1, y2
		x[i], carried = y1, r.kept*gain-r.passed*held
	}
	var x1, x2, x3, x4 float64
	for i := len(rows) - 1; i >= 0; i-- {
		u := &wide[i].after
		x1, x2, x3, x4 = x[i]+u[2]*x4+u[1]*x3+u[0]*x2+rows[i].next*x1, x1, x2, x3
		if size := math.Abs(x[i]) + math.Abs(x1); size > peak {
			peak, largest = size, i
		}
		x[i], lack = x1, lack-x1
	}
	return lack, largest
}
