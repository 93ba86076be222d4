package estimate

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestIntervalsAgainstTables(t *testing.T) {
	// t(0.975, 4) = 2.7764, and Wilson's interval for 8 of 10 is 0.4902 to 0.9433.
	m, p := Mean([]float64{1, 2, 3, 4, 5}), Proportion(8, 10)
	for k, pair := range [][2]float64{{m.High, 3 + 2.7764*math.Sqrt(0.5)}, {p.Low, 0.4902}, {p.High, 0.9433}} {
		if !(math.Abs(pair[0]-pair[1]) < 1e-4) {
			t.Errorf("%d: got %v, want %v", k, pair[0], pair[1])
		}
	}
	if e := Average([]Estimate{Unknown, Mean(nil)}); !math.IsNaN(e.Value) {
		t.Errorf("no samples gave %v", e)
	}
}

func TestIntervalOfTheMeanSavingCoversTheTruth(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	outcome := func(runs int, center float64) Estimate {
		samples := make([]float64, runs)
		for i := range samples {
			samples[i] = center * (1 + 0.2*source.NormFloat64())
		}
		return Mean(samples)
	}
	covered := 0
	for range 2000 {
		e := Average([]Estimate{Saving(outcome(8, 70), outcome(30, 100)), Unknown, Saving(outcome(20, 900), outcome(10, 1000))})
		if e.Low < 0.2 && 0.2 < e.High {
			covered++
		}
	}
	if covered < 1860 || covered > 1940 {
		t.Errorf("covered %d of 2000", covered)
	}
}
