package marginal

import (
	"slices"

	"fpsolve/fp"
	"fpsolve/internal/nulljson"
)

// Method is how the equations were coupled.
type Method string

const (
	Separable       Method = "separable"
	Tensor          Method = "tensor"
	QuasiMonteCarlo Method = "quasi-monte-carlo"
)

// Result is what [Solve] found. As in package fp, an undefined number is NaN.
type Result struct {
	Series    []Row        `json:"series"`
	Blowup    []*fp.Blowup `json:"blowup"` // of each coordinate; nil for one that has no condensate by the final time
	Lump      []*fp.Lump   `json:"lump"`   // of each coordinate; nil for one that has none at the final time
	Minimizer []float64    `json:"minimizer"`
	Method    Method       `json:"method"`
	// Samples and SamplingError belong to QuasiMonteCarlo, and are 0 otherwise. The error is the largest relative one
	// that sampling adds to a centre, V, condensate or blow-up time; it is part of their errors.
	Samples       int     `json:"samples"`
	SamplingError float64 `json:"sampling_error"`
	Converged     bool    `json:"converged"`

	Coordinates []*fp.Result `json:"-"` // each coordinate's own result, with its densities
	Warnings    []string     `json:"-"`
}

// Row holds the diagnostics at one time, with one entry for each coordinate. Errors are absolute.
type Row struct {
	T               float64   `json:"t"`
	Center          []float64 `json:"center"`
	CenterError     []float64 `json:"center_error"`
	V               []float64 `json:"V"`
	VError          []float64 `json:"V_error"`
	Condensate      []float64 `json:"condensate"`
	CondensateError []float64 `json:"condensate_error"`
}

// collect gathers the coordinates' results, as far in time as all have come.
func collect(coordinates []*fp.Result, method Method) *Result {
	r := &Result{Method: method, Coordinates: coordinates, Converged: true}
	rows := len(coordinates[0].Series)
	for _, c := range coordinates {
		rows, r.Converged = min(rows, len(c.Series)), r.Converged && c.Converged
		r.Blowup, r.Minimizer = append(r.Blowup, c.Blowup), append(r.Minimizer, c.Minimizer)
		r.Lump = append(r.Lump, c.Lump)
		for _, warning := range c.Warnings {
			if !slices.Contains(r.Warnings, warning) {
				r.Warnings = append(r.Warnings, warning)
			}
		}
	}
	r.Series = make([]Row, rows)
	for i := range r.Series {
		row := &r.Series[i]
		for _, c := range coordinates {
			one := c.Series[i]
			row.T = one.T
			row.Center, row.CenterError = append(row.Center, one.Center), append(row.CenterError, one.CenterError)
			row.V, row.VError = append(row.V, one.V), append(row.VError, one.VError)
			row.Condensate = append(row.Condensate, one.Condensate)
			row.CondensateError = append(row.CondensateError, one.CondensateError)
		}
	}
	return r
}

// MarshalJSON writes null for NaN.
func (r Result) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for NaN.
func (r Row) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }
