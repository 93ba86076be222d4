package fp

import (
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/solution"
	"fpsolve/internal/sorted"
)

// standingSinks lists those that can hold a condensate, with room for so many rows.
func (e *prepared) standingSinks(rows int) (sinks []Sink) {
	q := e.epoch
	if e.model.Drift == nil || q.Weight != nil {
		return nil
	}
	for k, p := range q.Points {
		holds := slices.ContainsFunc(e.analysis.Epochs, func(epoch *analysis.Epoch) bool {
			return epoch.Points[k].Regime != analysis.Bounded || epoch.KeepsPointMass(epoch.Points[k])
		})
		for _, x := range []float64{q.Center + p.At, q.Center - p.At}[:int(q.Region.Copies())] {
			if holds && e.sinkAt(sinks, x) < 0 {
				sinks = append(sinks, Sink{e.place(x), make([]float64, rows), make([]float64, rows)})
			}
		}
	}
	sorted.By(sinks, func(a Sink) float64 { return a.X })
	return sinks
}

// placeCondensates gives each to its standing sink, or else lists it as moving.
func (e *prepared) placeCondensates(r *Result, rows []solution.Row) {
	for i, row := range rows {
		for _, part := range row.Parts {
			if k := e.sinkAt(r.Sinks, part.X); k >= 0 {
				r.Sinks[k].Mass[i], r.Sinks[k].Error[i] = r.Sinks[k].Mass[i]+part.Mass.Value, r.Sinks[k].Error[i]+part.Mass.Error
			} else if part.Mass.Value > 0 {
				if r.Moving == nil {
					r.Moving = make([][]Condensate, len(rows))
				}
				r.Moving[i] = append(r.Moving[i], Condensate{e.place(part.X), part.Mass.Value, part.Mass.Error})
				sorted.By(r.Moving[i], func(a Condensate) float64 { return a.X })
			}
		}
	}
}

// sinkAt returns the index of the sink at x, or −1.
func (e *prepared) sinkAt(sinks []Sink, x float64) int {
	return slices.IndexFunc(sinks, func(s Sink) bool { return e.model.Domain.Same(s.X, e.place(x)) })
}

// place keeps a point within the walls. Periodic walls are one point, which is taken as the left one.
func (e *prepared) place(x float64) float64 {
	if e.model.Domain.Periodic && e.model.Domain.Same(x, e.problem.Domain[1]) {
		return e.problem.Domain[0]
	}
	return e.model.Domain.Clamp(x)
}
