package claim

import (
	"math"
	"testing"

	"fpsolve/internal/estimate"
)

// With α = 0 the density drops out and SL-CBO is the control, which contracts faster than CBO.
func TestControlMatchesWhenTheDensityDropsOut(t *testing.T) {
	d := Paper()
	d.Objectives, d.Particles, d.Dim = []string{"sphere"}, []int{50}, 3
	d.Settings.Alpha, d.Settings.Sigma2, d.Settings.Runs = 0, 4, 100
	table, err := Measure(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	if c := table.ControlSaving; table.Rows[0].Control.Lambda != 2 || !(math.Abs(c.Value) < c.High-c.Low && table.Saving.Low > 0.2) {
		t.Errorf("%+v", table)
	}
}

func TestFewSuccessesGiveNoSaving(t *testing.T) {
	few := Outcome{Successes: MinSuccesses - 1, SuccessfulIterations: estimate.Mean([]float64{1, 2, 3, 4})}
	if e := saving(few, few); !math.IsNaN(e.Value) {
		t.Errorf("got %v", e)
	}
}
