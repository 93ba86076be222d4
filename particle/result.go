package particle

import (
	"fpsolve/fp"
	"fpsolve/internal/nulljson"
)

// Result is what [Simulate] found. With several runs each value is their mean, and each standard error comes from their
// scatter, so that it includes the noise of a moving centre or an interaction.
type Result struct {
	Series    []Row   `json:"series"`
	Steps     int     `json:"steps"`
	Minimizer float64 `json:"minimizer"` // x* in V

	// Snapshots are histograms. A swarm has no point mass: a condensate shows in the bins at its sink.
	Snapshots []fp.Snapshot `json:"-"`
	// Balls has one entry for each of Settings.Radii. Its errors are standard errors, like Row.VError.
	Balls    []fp.Ball  `json:"-"`
	Observed []Observed `json:"-"` // one for each of Settings.Observables
	Warnings []string   `json:"-"`

	// These are nil for a single run.
	Runs                   []*Result `json:"-"` // each swarm's own result
	CenterError, MeanError []float64 `json:"-"` // the standard errors of Row.Center and Row.Mean
}

// Observed is (ρ/N) Σ φ(X) for one [fp.Observable], at each row of the series.
type Observed struct {
	Value         []float64
	StandardError []float64 // like Row.VError
}

// Row holds the diagnostics at one time.
type Row struct {
	T      float64 `json:"t"`
	Mass   float64 `json:"mass"` // of the particles that no wall has absorbed
	Center float64 `json:"center"`
	Mean   float64 `json:"mean"` // of their positions; NaN when none is left
	V      float64 `json:"V"`    // (ρ/N) Σ (X−x*)²
	// VError is the standard error that V would have if the particles were independent.
	// It leaves out the bias of the scheme and the noise of a moving centre or an interaction.
	VError float64 `json:"V_standard_error"`
	Steps  int     `json:"steps"` // taken so far

	// The mass that has left through each wall. The errors are standard errors, like VError.
	AbsorbedLeft       float64 `json:"absorbed_left"`
	AbsorbedLeftError  float64 `json:"absorbed_left_error"`
	AbsorbedRight      float64 `json:"absorbed_right"`
	AbsorbedRightError float64 `json:"absorbed_right_error"`
	// The rate at which it leaves, as a mean over about the last 2% of the time so far, or since the row before if
	// that is less. At time 0 it is NaN for a wall that absorbs.
	OutflowLeft       float64 `json:"outflow_left"`
	OutflowLeftError  float64 `json:"outflow_left_error"`
	OutflowRight      float64 `json:"outflow_right"`
	OutflowRightError float64 `json:"outflow_right_error"`
}

// MarshalJSON writes null for a number that is not finite.
func (r Result) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for a number that is not finite.
func (r Row) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for a number that is not finite.
func (o Observed) MarshalJSON() ([]byte, error) { return nulljson.Marshal(o) }
