package fp

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/refine"
)

// standingSinks lists those that can hold a condensate, with room for so many rows.
func (e *prepared) standingSinks(rows int) (sinks []Sink) {
	q := e.equation
	if q.Drift == nil || q.Weight != nil {
		return nil
	}
	for _, site := range q.Sites {
		for _, x := range []float64{q.Center + site.At, q.Center - site.At}[:int(q.Copies())] {
			if (site.Regime != equation.Bounded || site.KeepsPointMass()) && e.sinkAt(sinks, x) < 0 {
				sinks = append(sinks, Sink{e.place(x), make([]float64, rows), make([]float64, rows)})
			}
		}
	}
	slices.SortFunc(sinks, func(a, b Sink) int { return cmp.Compare(a.X, b.X) })
	return sinks
}

// placeCondensates gives each to its standing sink, or else lists it as moving.
func (e *prepared) placeCondensates(r *Result, rows []refine.Row) {
	for i, row := range rows {
		for _, part := range row.Parts {
			if k := e.sinkAt(r.Sinks, part.X); k >= 0 {
				r.Sinks[k].Mass[i], r.Sinks[k].Error[i] = r.Sinks[k].Mass[i]+part.Value, r.Sinks[k].Error[i]+part.Error
			} else if part.Value > 0 {
				if r.Moving == nil {
					r.Moving = make([][]Condensate, len(rows))
				}
				r.Moving[i] = append(r.Moving[i], Condensate{e.place(part.X), part.Value, part.Error})
				slices.SortFunc(r.Moving[i], func(a, b Condensate) int { return cmp.Compare(a.X, b.X) })
			}
		}
	}
}

// sinkAt returns the index of the sink at x, or −1.
func (e *prepared) sinkAt(sinks []Sink, x float64) int {
	return slices.IndexFunc(sinks, func(s Sink) bool { return e.coincide(s.X, e.place(x)) })
}

// place keeps a point within the walls. The seam of a ring is at the left one.
func (e *prepared) place(x float64) float64 {
	if e.equation.Ring && e.coincide(x, e.Domain[1]) {
		return e.Domain[0]
	}
	return min(max(x, e.Domain[0]), e.Domain[1])
}

func (e *prepared) coincide(a, b float64) bool {
	return math.Abs(a-b) <= 1e-12*(e.Domain[1]-e.Domain[0])
}
