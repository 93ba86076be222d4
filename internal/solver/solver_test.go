package solver_test

import (
	"math"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/solver"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/driver"
	"fpsolve/internal/solver/solvertest"
)

// At the centre of cbo the density obeys f′ = (λ + 2D) f + λ f², which gives the blow-up time.
func TestBlowupTimeLiesWithinItsError(t *testing.T) {
	m := solvertest.Model(t, solvertest.Powers(1, 0), solvertest.Superlinear(1, 2), solvertest.Initial(t, grid.Normal(0, 0.5)))
	job := driver.Job{Models: []*analysis.Analysis{solvertest.Analyze(t, m)}, Tol: 1e-5, Times: []float64{0, 1}}
	outcomes, err := solver.Solve(t.Context(), solver.Request{Job: job, Initial: []float64{0}, Threads: 2})
	if err != nil {
		t.Fatal(err)
	}
	blowup, peak := outcomes[0].Blowup, 2*math.Sqrt(2/math.Pi)
	solvertest.Within(t, "T*", blowup.Value, math.Log1p(2/peak)/2, min(blowup.Error, 1e-5))
}
