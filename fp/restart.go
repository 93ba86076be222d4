package fp

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/check"
	"fpsolve/internal/quadrature"
	"fpsolve/internal/solver/analysis"
)

// Restart holds those errors of a saved state that [Problem.InitialError] does not cover. They matter shortly before blow-up.
// The zero value is exact data.
type Restart struct {
	// TimeError is the absolute error of the time that the state stands for. It is one of T* too, however little time is left.
	TimeError float64
	// PeakError is the relative error of the greatest density in the run that saved it, and 1 if that run did not resolve it.
	PeakError float64
	// PeakMisfit is the relative distance of the initial data's greatest density from that run's.
	PeakMisfit float64
}

func (r Restart) validate() error {
	return cmp.Or(check.NonNegative("time error", r.TimeError), check.NonNegative("peak error", r.PeakError), check.NonNegative("peak misfit", r.PeakMisfit))
}

func (r Restart) peakUnresolved() bool { return r.PeakError >= 1 }

// addRestartErrors widens the errors of a result whose initial data are a saved state.
func (e *prepared) addRestartErrors(r *Result) {
	saved := e.problem.Restart
	if saved == (Restart{}) {
		return
	}
	e.widenMaxima(r.Series, r.Blowup)
	if b := r.Blowup; b != nil && b.Time > 0 {
		b.Error += e.timeShift(r.Series)
		if e.collapsesByDrift() { // T* then goes like the peak to the power −α
			b.Error += min(max(e.problem.Alpha, 1)*(saved.PeakError+saved.PeakMisfit), 1) * b.Time
		}
	}
	e.widenCondensates(r)
	if e.collapsesByDrift() && saved.peakUnresolved() && r.Series[0].Condensate == 0 {
		r.Warnings = append(r.Warnings, "the saved state does not resolve its peak, so blow-up may come at any time before it does here; go on from an earlier state")
	}
}

// collapsesByDrift reports whether the noise is too weak at a sink to smooth an error of the peak away before blow-up.
func (e *prepared) collapsesByDrift() bool {
	return slices.ContainsFunc(e.epoch.Points, func(p *analysis.SingularPoint) bool { return p.Regime == analysis.Advective })
}

// timeShift is the saved state's error in time, as far as that shows. A state that has nearly settled hardly depends on the
// time, so the shift is bounded by the time in which this run changes V by a multiple of the state's error.
func (e *prepared) timeShift(rows []Row) float64 {
	const multiple = 100
	shift := e.problem.Restart.TimeError
	if len(rows) < 2 || e.problem.InitialError == 0 || rows[1].V == rows[0].V {
		return shift
	}
	return min(shift, multiple*e.problem.InitialError*rows[0].V*rows[1].T/math.Abs(rows[1].V-rows[0].V))
}

// widenMaxima lets the error of the peak grow as f′ ∼ f^(1+α) makes it.
func (e *prepared) widenMaxima(rows []Row, b *Blowup) {
	saved, given := e.problem.Restart, slices.Clone(rows)
	first, shift, ofPeak := given[0].Max, e.timeShift(given), saved.PeakError
	if b != nil && b.Time > 0 { // the peak grows like (T* − t)^(−1/α)
		ofPeak = max(ofPeak, shift/(e.problem.Alpha*b.Time))
	}
	for i := range rows {
		row, relative := &rows[i], ofPeak
		if i > 0 && saved.peakUnresolved() && !e.collapsesByDrift() { // the noise has smoothed the peak, and left a shift in time
			relative = shift * rateOfMax(given[i-1], given[i])
		}
		if i == 0 || e.collapsesByDrift() || e.problem.Sigma2 == 0 {
			relative += saved.PeakMisfit
		}
		if e.model.Superlinear() && row.Max > first {
			relative *= math.Pow(row.Max/first, e.problem.Alpha)
		}
		row.MaxError += relative * row.Max
		if relative > 0.1 {
			row.Max, row.MaxError = math.NaN(), math.NaN()
		}
	}
}

// rateOfMax estimates |d ln max/dt| at a row, from the one before and from the power law by which a sharp peak decays.
func rateOfMax(before, row Row) float64 {
	secant := math.Abs(math.Log(row.Max/before.Max)) / (row.T - before.T)
	if math.IsNaN(secant) {
		secant = 0
	}
	return secant + 1/row.T
}

// widenCondensates allows for one that may have formed earlier.
func (e *prepared) widenCondensates(r *Result) {
	misplaced, earliest := 0.0, math.Inf(1)
	if r.Blowup != nil {
		earliest = r.Blowup.Time - r.Blowup.Error
	}
	if e.collapsesByDrift() && e.problem.Restart.peakUnresolved() {
		misplaced, earliest = e.massInPeaks(r.Series[0]), 0
	}
	for i := range r.Series {
		row := &r.Series[i]
		if row.T <= earliest {
			continue
		}
		row.CondensateError += misplaced
		if row.Condensate == 0 { // any other has this part already
			row.CondensateError += e.problem.InitialError * e.problem.Mass
		}
	}
}

// massInPeaks is that of the initial density so near the sinks that a saved state holds only its sum.
func (e *prepared) massInPeaks(first Row) (mass float64) {
	initial, radius := e.model.Initial.Measure, e.problem.InitialError*math.Sqrt(first.V/first.Mass)
	for _, p := range e.epoch.Points {
		at := e.epoch.Center + p.At
		left, right := max(at-radius, e.problem.Domain[0]), min(at+radius, e.problem.Domain[1])
		inside, _ := quadrature.Piecewise(initial.At, []float64{left, at, right}, 1e-2)
		mass += e.problem.Mass * inside
	}
	return mass
}
