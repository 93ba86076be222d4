package claim

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestIntervalsAgainstTables(t *testing.T) {
	// t(0.975, 4) = 2.7764, and Wilson's interval for 8 of 10 is 0.4902 to 0.9433.
	m, p := mean([]float64{1, 2, 3, 4, 5}), proportion(8, 10)
	for k, pair := range [][2]float64{{m.High, 3 + 2.7764*math.Sqrt(0.5)}, {p.Low, 0.4902}, {p.High, 0.9433}} {
		if !(math.Abs(pair[0]-pair[1]) < 1e-4) {
			t.Errorf("%d: got %v, want %v", k, pair[0], pair[1])
		}
	}
	if e := average([]Estimate{saving(Outcome{Successes: 4}, Outcome{Successes: 200}), mean(nil)}); !math.IsNaN(e.Value) {
		t.Errorf("too few successes gave %v", e)
	}
}

func TestIntervalOfTheMeanSavingCoversTheTruth(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	outcome := func(runs int, center float64) Outcome {
		samples := make([]float64, runs)
		for i := range samples {
			samples[i] = center * (1 + 0.2*source.NormFloat64())
		}
		return Outcome{Successes: runs, SuccessfulIterations: mean(samples)}
	}
	covered := 0
	for range 2000 {
		e := average([]Estimate{saving(outcome(8, 70), outcome(30, 100)), unknown, saving(outcome(20, 900), outcome(10, 1000))})
		if e.Low < 0.2 && 0.2 < e.High {
			covered++
		}
	}
	if covered < 1860 || covered > 1940 {
		t.Errorf("covered %d of 2000", covered)
	}
}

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
