package fp

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/solution"
)

// result puts an outcome in the caller's terms.
func (e *prepared) result(o *solution.Outcome, s Settings) *Result {
	r := &Result{
		L1Error: o.L1Error, Converged: o.Converged, Cells: o.Cells, Steps: o.Steps, Minimizer: e.model.Minimizer,
		Series: make([]Row, len(o.Rows)),
	}
	for i, row := range o.Rows {
		r.Series[i] = Row{
			T: s.Times[i], Mass: row.Mass, Min: row.Min.Value, MinError: row.Min.Error, Max: row.Max.Value, MaxError: row.Max.Error,
			Center: row.Center.Value, CenterError: row.Center.Error, V: row.V.Value, VError: row.V.Error,
			Condensate: row.Condensate.Value, CondensateError: row.Condensate.Error,
			U: row.U, L2: row.L2, L2Weighted: row.L2Weighted, FreeEnergy: row.FreeEnergy,
			AbsorbedLeft: row.Absorbed[0].Value, AbsorbedLeftError: row.Absorbed[0].Error,
			AbsorbedRight: row.Absorbed[1].Value, AbsorbedRightError: row.Absorbed[1].Error,
			OutflowLeft: row.Outflow[0].Value, OutflowLeftError: row.Outflow[0].Error,
			OutflowRight: row.Outflow[1].Value, OutflowRightError: row.Outflow[1].Error,
		}
	}
	r.Sinks = e.standingSinks(len(o.Rows))
	e.placeCondensates(r, o.Rows)
	e.correctFirstRow(&r.Series[0])
	if o.Blowup != nil {
		b := e.bounds()
		b.Time, b.Error, r.Blowup = o.Blowup.Value, o.Blowup.Error, &b
	}
	if l := o.Lump; l != nil {
		r.Lump = &Lump{Radius: l.Radius, Mass: l.Mass.Value, MassError: l.Mass.Error, Width: l.Width.Value, WidthError: l.Width.Error}
	}
	for k := range s.Observables {
		r.Observed = append(r.Observed, observed(o.Rows, k))
	}
	for k, radius := range s.Radii {
		mass := observed(o.Rows, len(s.Observables)+k)
		r.Balls = append(r.Balls, Ball{radius, mass.Value, mass.Error})
	}
	for _, snapshot := range o.Snapshots {
		row := &r.Series[snapshot.Row]
		if !s.DiscardSnapshots {
			r.Snapshots = append(r.Snapshots, e.snapshot(snapshot, row, o.Rows[snapshot.Row].Parts))
		}
		if len(s.Points) > 0 {
			r.Profiles = append(r.Profiles, profileOf(snapshot, row.T, s.Points))
		}
	}
	r.Warnings = slices.Concat(e.warnings, e.warningsOf(o, s, r.Blowup))
	return r
}

func observed(rows []solution.Row, k int) (o Observed) {
	for _, row := range rows {
		o.Value, o.Error = append(o.Value, row.Observed[k].Value), append(o.Error, row.Observed[k].Error)
	}
	return o
}

// correctFirstRow puts in what is known exactly of the initial data.
func (e *prepared) correctFirstRow(r *Row) {
	initial := e.model.Initial.Measure
	if r.Max, r.MaxError = e.problem.Mass*initial.Peak(), 0*r.VError; math.IsInf(r.Max, 1) {
		r.Max, r.MaxError, r.L2 = math.NaN(), math.NaN(), math.NaN()
	}
	if len(initial.PointMasses()) > 0 {
		r.L2Weighted = math.NaN()
		if e.problem.Beta == 0 || e.problem.Alpha == 0 {
			r.FreeEnergy = math.NaN()
		}
	}
}

func (e *prepared) warningsOf(o *solution.Outcome, s Settings, b *Blowup) (warnings []string) {
	for _, x := range e.epoch.Traps() {
		warnings = append(warnings, fmt.Sprintf("mass that reaches x = %.6g stays there, and is not counted as a condensate; observe a small ball about it", x))
	}
	switch {
	case !s.SingleRun():
	case e.epoch.MovingSinks && e.model.Superlinear() && e.problem.Alpha > 1:
		warnings = append(warnings, "a single run does not look for blow-up at a sink that moves")
	case s.Mesh == Uniform && b != nil:
		warnings = append(warnings, "equal cells cannot resolve blow-up: its time and the condensate are rough")
	case s.Mesh == Uniform && e.epoch.Central.Regime == analysis.Advective && !(e.bounds().LowerBound > 1.01*e.problem.Time):
		warnings = append(warnings, "equal cells cannot resolve blow-up, and may have missed one")
	case b != nil && (b.Time < 0.99*b.LowerBound || b.Time > 1.01*b.UpperBound):
		warnings = append(warnings, "the blow-up time is outside the bounds of theory; use more cells or shorter steps")
	}
	return warnings
}
