package fp

import "fpsolve/grid"

// Result is what [Solve] found. A number that is infinite, undefined or not resolved by the mesh is NaN.
// So are all errors after a single run on a mesh of the caller's choice. In JSON, NaN is null.
type Result struct {
	Series    []Row      `json:"series"`
	Blowup    *Blowup    `json:"blowup"`   // nil when no condensate appears by the final time
	L1Error   float64    `json:"L1_error"` // summed error of the cells' masses, in the worst snapshot
	Converged bool       `json:"converged"`
	Cells     int        `json:"cells"`     // the most in any mesh of the last run
	Steps     int        `json:"steps"`     // taken in the last run
	Minimizer float64    `json:"minimizer"` // x* in V and U
	Lump      *Lump      `json:"lump"`      // nil unless there is one at the final time
	Snapshots []Snapshot `json:"-"`
	Balls     []Ball     `json:"-"` // one for each of Settings.Radii
	Observed  []Observed `json:"-"` // one for each of Settings.Observables
	Profiles  []Profile  `json:"-"` // one for each snapshot, if Settings.Points has any
	Warnings  []string   `json:"-"`
	Sinks     []Sink     `json:"-"` // the fixed places that can hold a condensate, from left to right; nil if that is the centre
	// Moving holds the condensates of each row that are at none of those places, because their sinks move. It is nil if no row has one.
	Moving [][]Condensate `json:"-"`
}

// Row holds the diagnostics at one time. Errors are absolute.
type Row struct {
	T               float64 `json:"t"`
	Mass            float64 `json:"mass"` // inside the walls, condensates included
	Min             float64 `json:"min"`
	Max             float64 `json:"max"`
	Center          float64 `json:"center"`
	CenterError     float64 `json:"center_error"`
	V               float64 `json:"V"` // ∫ (x−x*)² f
	VError          float64 `json:"V_error"`
	Condensate      float64 `json:"condensate"`
	CondensateError float64 `json:"condensate_error"`
	U               float64 `json:"U"`           // ∫ (x−x*)² H² f
	L2              float64 `json:"L2"`          // (∫ f²)^½
	L2Weighted      float64 `json:"L2_weighted"` // (∫ H² f²)^½
	FreeEnergy      float64 `json:"free_energy"` // for KQ with noise and a fixed centre
	MinError        float64 `json:"min_error"`
	MaxError        float64 `json:"max_error"`

	AbsorbedLeft       float64 `json:"absorbed_left"` // the mass that has left through that wall
	AbsorbedLeftError  float64 `json:"absorbed_left_error"`
	AbsorbedRight      float64 `json:"absorbed_right"`
	AbsorbedRightError float64 `json:"absorbed_right_error"`
	OutflowLeft        float64 `json:"outflow_left"` // the rate at which it leaves: the first-passage density
	OutflowLeftError   float64 `json:"outflow_left_error"`
	OutflowRight       float64 `json:"outflow_right"`
	OutflowRightError  float64 `json:"outflow_right_error"`
}

// Sink is a place X that can hold a condensate, and the mass of that at each row of the series.
type Sink struct {
	X     float64
	Mass  []float64
	Error []float64
}

// Condensate is a point mass at X, with the absolute error of that mass.
type Condensate struct{ X, Mass, Error float64 }

// Blowup is the first appearance of a condensate. A value or bound that theory does not give is NaN.
type Blowup struct {
	Time       float64 `json:"time"` // measured, never taken from a formula
	Error      float64 `json:"error"`
	Exact      float64 `json:"exact"`
	LowerBound float64 `json:"lower_bound"`
	UpperBound float64 `json:"upper_bound"`
}

// Lump is a narrow but finite peak that trails a moving centre, where CBO with α ≤ 1 has no condensate. Errors are absolute.
type Lump struct {
	Radius     float64 `json:"radius"`
	Mass       float64 `json:"mass"` // within Radius of the centre
	MassError  float64 `json:"mass_error"`
	Width      float64 `json:"width"` // the root mean square distance of that mass from the centre
	WidthError float64 `json:"width_error"`
}

// Snapshot is the density at one time, as averages over cells that tile the domain; in a radial problem, over shells.
type Snapshot struct {
	T          float64
	Edges      []float64 // increasing; one more than F
	F          []float64 // the condensate left out
	Center     float64
	Condensate float64 // a point mass at Center, unless Condensates lists its parts
	// Condensates are the point masses of a problem whose sinks are not its centre, from left to right.
	Condensates []grid.PointMass
}

// Ball is the mass within Radius of the centre, condensate included, at each row of the series.
type Ball struct {
	Radius float64
	Mass   []float64
	Error  []float64
}

// Observed is ∫ φ f for one [Observable], condensate included, at each row of the series.
type Observed struct {
	Value []float64
	Error []float64
}

// Profile is the density at one time and at Settings.Points. F is NaN where the density is infinite, or at
// a centre whose peak is too sharp for the mesh.
type Profile struct {
	T      float64   `json:"t"`
	X      []float64 `json:"x"`
	F      []float64 `json:"f"`
	FError []float64 `json:"f_error"`
}
