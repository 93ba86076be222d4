package solution_test

import (
	"math"
	"testing"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/driver"
	"fpsolve/internal/solver/estimate"
	"fpsolve/internal/solver/observe"
	"fpsolve/internal/solver/solution"
	"fpsolve/internal/solver/solvertest"
)

// run has V = 1 at first and then the given one, with a blow-up time.
func run(tol, v, blowup float64) *solution.Run {
	trace := &driver.Trace{Samples: []observe.Sample{{V: 1, Mass: 1}, {V: v, Mass: 1}}, Blowup: condensate.Blowup{Time: blowup}}
	return &solution.Run{Tol: tol, Reach: 2, Result: driver.Result{Traces: []*driver.Trace{trace}}}
}

func compare(t *testing.T, initial float64, coarse, fine *solution.Run) estimate.Verdict[[]*solution.Outcome] {
	t.Helper()
	job := &driver.Job{Models: []*analysis.Analysis{solvertest.Analyze(t, solvertest.Model(t))}, Tol: 1e-4, Times: []float64{0, 1}}
	return solution.Compare(solution.Request{Job: job, Initial: []float64{initial}}, nil, coarse, fine)
}

func TestErrorsComeFromTheDifference(t *testing.T) {
	none := math.NaN()
	for name, c := range map[string]struct {
		coarse, initial, want float64
		converged             bool
	}{
		"runs that differ":   {2.01, 0, 0.01, false},
		"runs that agree":    {2, 0, 2e-5, true}, // the floor of ten tolerances
		"data with an error": {2, 0.01, 0.02002, true},
	} {
		o := compare(t, c.initial, run(8e-6, c.coarse, none), run(1e-6, 2, none)).Outcome[0]
		solvertest.Within(t, name, o.Rows[1].V.Error, c.want, 1e-3*c.want)
		if o.Converged != c.converged || o.Rows[1].V.Value != 2 {
			t.Errorf("%s: got %+v", name, o)
		}
	}
}

func TestOneRunHasNoErrors(t *testing.T) {
	o := compare(t, 0, nil, run(1e-6, 2, 0.5)).Outcome[0]
	if o.Converged || !math.IsNaN(o.Rows[1].V.Error) || !math.IsNaN(o.Blowup.Error) || o.Blowup.Value != 0.5 {
		t.Errorf("got %+v", o)
	}
}

func TestBlowupInOneRunAloneIsAShortfall(t *testing.T) {
	for _, times := range [][2]float64{{0.5, math.NaN()}, {math.NaN(), 0.5}} {
		if got := compare(t, 0, run(8e-6, 2, times[0]), run(1e-6, 2, times[1])).Worst; got.What != "the blow-up time" || got.Ratio <= 1 {
			t.Errorf("%v gave %+v", times, got)
		}
	}
}
