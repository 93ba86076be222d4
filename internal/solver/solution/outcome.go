// Package solution makes the results of a model from two runs: it says which quantities they have, what each one's errors are
// relative to, and which errors the runs share.
package solution

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/estimate"
	"fpsolve/internal/solver/observe"
)

// Estimate is a value with its absolute error.
type Estimate = estimate.Estimate

// Outcome is the results for one model.
type Outcome struct {
	Rows           []Row
	Blowup         *Estimate // nil if there is none
	Snapshots      []Snapshot
	L1Error        float64
	Converged      bool
	Lump           *Lump      // nil if there is none
	Occupied       [2]float64 // the range of x that the mass has taken up
	ObservedScales []float64  // the least that each held observable's errors are relative to
	Cells          int
	Steps          int
}

// Row holds the diagnostics at one time. Those without an error are NaN unless the runs agree on them to 1%.
type Row struct {
	Center, V, Condensate, Min, Max     Estimate
	Mass, U, L2, L2Weighted, FreeEnergy float64
	Absorbed, Outflow                   [2]Estimate
	Parts                               []Part // the condensates, unless the drift is −λy
	Observed                            []Estimate
}

// Lump is the mass within Radius of a moving centre, and its root mean square distance from that.
type Lump struct {
	Radius      float64
	Mass, Width Estimate
}

// Part is the condensate at the point X.
type Part struct {
	X    float64
	Mass Estimate
}

// Snapshot is the density at one time.
type Snapshot struct {
	Row           int
	Origin        float64
	Edges, Masses []float64  // at distances from Origin; the condensate is in the cells there
	At            []Estimate // f at the job's Points; NaN where it is infinite
}

// addInitialError adds the relative error of the initial data to all others, times what an interaction has amplified it by.
func (o *Outcome) addInitialError(initial float64, e *analysis.Epoch, samples []observe.Sample) {
	if initial == 0 {
		return
	}
	shareAt := func(row int) float64 { return initial * max(samples[row].Growth, 1) }
	m, share := e.Model, shareAt(len(o.Rows)-1)
	o.L1Error += share * m.Mass
	if o.Blowup != nil {
		o.Blowup.Error += share * o.Blowup.Value
	}
	for i := range o.Rows {
		r, share := &o.Rows[i], shareAt(i)
		ofCondensate := func(mass *Estimate) {
			if mass.Value > 0 {
				mass.Error += share * m.Mass
			}
		}
		for _, e := range [...]*Estimate{&r.V, &r.Max, &r.Absorbed[0], &r.Absorbed[1], &r.Outflow[0], &r.Outflow[1]} {
			e.Error += share * e.Value
		}
		if e.Weight != nil {
			r.Center.Error += share * math.Sqrt(o.Rows[0].V.Value/m.Mass)
		}
		ofCondensate(&r.Condensate)
		for k := range r.Parts {
			ofCondensate(&r.Parts[k].Mass)
		}
		for k := range r.Observed {
			r.Observed[k].Error += share * samples[i].Observed[k].Size
		}
	}
	for _, s := range o.Snapshots {
		for k, f := range s.At {
			s.At[k].Error += shareAt(s.Row) * max(f.Value, m.Mass/m.Domain.Volume())
		}
	}
}
