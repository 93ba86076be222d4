package report

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/stat"

	"fpsolve/compare"
)

// ComparisonLayout is the row of a comparison in a sweep.
var ComparisonLayout = Layout{
	outline:  comparisonRow{},
	leading:  strings.Fields("verdict t V V_error V_difference V_difference_error wasserstein wasserstein_error"),
	headline: strings.Fields("verdict V V_difference wasserstein center_difference particle_blowup"),
	sparse:   strings.Fields("center_difference particle_blowup"),
}

// comparisonRow has the values of the final time. A difference is the particles' mean less the equation's value, and the
// distance is the mean of the single swarms'. Their errors are standard errors.
type comparisonRow struct {
	Verdict               string  `json:"verdict"`
	T                     float64 `json:"t"`
	V                     float64 `json:"V"` // the equation's, like the blow-up time
	VError                float64 `json:"V_error"`
	VDifference           float64 `json:"V_difference"`
	VDifferenceError      float64 `json:"V_difference_error"`
	Wasserstein           float64 `json:"wasserstein"`
	WassersteinError      float64 `json:"wasserstein_error"`
	CenterDifference      float64 `json:"center_difference"`
	CenterDifferenceError float64 `json:"center_difference_error"`
	Blowup                float64 `json:"blowup_time"`
	BlowupError           float64 `json:"blowup_time_error"`
	ParticleBlowup        float64 `json:"particle_blowup"`
	ParticleBlowupError   float64 `json:"particle_blowup_error"`
	Particles             int     `json:"particles"`
}

func comparisonRowOf(result *compare.Result, study Study) comparisonRow {
	nan, last := math.NaN(), result.PDE.Series[len(result.PDE.Series)-1]
	difference := func(name compare.Quantity) (value, standardError float64) {
		for _, c := range result.Checks {
			if c.Name == name && c.T == last.T {
				return c.Particles - c.PDE, c.StandardError
			}
		}
		return nan, nan
	}
	row := comparisonRow{
		Verdict: string(result.Verdict), T: last.T, V: last.V, VError: last.VError, Particles: result.Particles,
		Blowup: nan, BlowupError: nan, ParticleBlowup: nan, ParticleBlowupError: nan,
	}
	row.VDifference, row.VDifferenceError = difference(compare.Variance)
	distance, deviation := stat.MeanStdDev(result.Distances, nil)
	row.Wasserstein, row.WassersteinError = distance, deviation/math.Sqrt(float64(len(result.Distances)))
	row.CenterDifference, row.CenterDifferenceError = difference(compare.Center)
	if b := result.PDE.Blowup; b != nil {
		row.Blowup, row.BlowupError = b.Time, b.Error
	}
	if b := study.Blowup; b != nil {
		row.ParticleBlowup, row.ParticleBlowupError = b.Time, b.Error
	}
	return row
}
