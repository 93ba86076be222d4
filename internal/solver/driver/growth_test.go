package driver_test

import (
	"math"
	"testing"

	"fpsolve/internal/solver/driver"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"
)

// Kuramoto's first mode has the rate K/2 − D H². It stays far below the tolerance here, so that only the watch sees it.
func TestAmplificationIsTheIntegralOfTheGrowthRate(t *testing.T) {
	cooling := func(_, t float64) float64 { return math.Sqrt(8 - t/10) } // the rate is t/20 − 2, and positive from t = 40 on
	for name, c := range map[string]struct {
		h            solvertest.Field
		final, folds float64
	}{
		"unstable":       {solvertest.One, 6, 9},
		"stable":         {func(_, _ float64) float64 { return 3 }, 6, 0},
		"unstable later": {cooling, 60, 10},
	} {
		j := job(t, solvertest.Kuramoto(t, 4, 1e-11), solvertest.Coefficients(c.h, solvertest.One), func(m *model.Model) {
			m.Final, m.Varies = c.final, c.h(0, 0) != c.h(0, 1)
		})
		j.Tol, j.Times = 1e-5, []float64{0, c.final}
		result := new(driver.Workspace).Run(t.Context(), j)
		if result.Err != nil {
			t.Fatal(result.Err)
		}
		solvertest.Within(t, name, math.Log(result.Traces[0].Samples[1].Amplification), c.folds, 0.5)
	}
}
