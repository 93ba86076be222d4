package particle

import "fpsolve/fp"

// Result is what [Simulate] found.
type Result struct {
	Series    []Row   `json:"series"`
	Steps     int     `json:"steps"`
	Minimizer float64 `json:"minimizer"` // x* in V

	// Snapshots are histograms. A swarm has no point mass: a condensate shows in the bins at the centre.
	Snapshots []fp.Snapshot `json:"-"`
	// Balls has one entry for each of Settings.Radii. Its errors are standard errors, like Row.VError.
	Balls    []fp.Ball  `json:"-"`
	Observed []Observed `json:"-"` // one for each of Settings.Observables
	Warnings []string   `json:"-"`
}

// Observed is (ρ/N) Σ φ(X) for one [fp.Observable], at each row of the series.
type Observed struct {
	Value         []float64
	StandardError []float64 // like Row.VError
}

// Row holds the diagnostics at one time.
type Row struct {
	T      float64 `json:"t"`
	Mass   float64 `json:"mass"` // of the particles counted in the bins
	Center float64 `json:"center"`
	Mean   float64 `json:"mean"` // of the positions
	V      float64 `json:"V"`    // (ρ/N) Σ (X−x*)²
	// VError is the standard error that V would have if the particles were independent.
	// It leaves out the bias of the scheme and the noise of a moving centre.
	VError float64 `json:"V_standard_error"`
	Steps  int     `json:"steps"` // taken so far
}
